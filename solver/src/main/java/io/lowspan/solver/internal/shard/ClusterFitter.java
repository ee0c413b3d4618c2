package io.lowspan.solver.internal.shard;

import io.lowspan.solver.Fit;
import io.lowspan.solver.Trainer;
import java.lang.invoke.MethodHandles;

/** Fits a trainer's model on a cluster. It is the way in for a module that implements one. */
public interface ClusterFitter {
  /**
   * Fits by the refine method, with a built-in loss and no kernel, class weights or map but
   * Fourier's. The caller closes the cluster's slots afterwards.
   *
   * @param roundToF32 whether rows and their mapped features are held in F32 even if digits are
   *     lost
   */
  Fit fit(Trainer trainer, Cluster cluster, boolean roundToF32);

  /** Finds the implementation. It lies in the exported package, and so must not be public. */
  static ClusterFitter get() {
    try {
      MethodHandles.Lookup inside =
          MethodHandles.privateLookupIn(Trainer.class, MethodHandles.lookup());
      Class<?> owner = inside.findClass("io.lowspan.solver.ShardedTraining");
      return (ClusterFitter) inside.findStaticVarHandle(owner, "FITTER", ClusterFitter.class).get();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the solver's jar is incomplete", e);
    }
  }
}
