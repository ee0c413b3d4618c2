package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.StoppedException;
import io.lowspan.solver.internal.run.Vectors;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * A sketch of some features, kept for many fits: see {@link Trainer#sketch(MatrixView)}. It borrows
 * the features, and owns the sketch and any mapped features or kernel values in native memory. It
 * never changes, so several threads may fit on it at once.
 */
public final class Subspace implements AutoCloseable {
  private final Design design;
  private final MatrixView q;
  private final MatrixView b;
  private final Settings settings;
  private final Allocator memory;
  private volatile boolean closed;

  private Subspace(Sketched sketched, Settings settings, Allocator memory) {
    this.design = sketched.design();
    this.q = sketched.basis().columns();
    this.b = sketched.rows().projected();
    this.settings = settings;
    this.memory = memory;
  }

  static Subspace build(RowBlock features, Settings settings) {
    Dataset.requireNotEmpty(features);
    double[] weights = Vectors.filled(features.rows(), 1);
    double lambda = settings.lambdaFor(features.rows());
    try (Session session = new Session(settings, features, 1, true)) {
      Design design = Design.of(features, weights, lambda, settings, session.run());
      Sketched sketched =
          Sketched.draw(design, weights, lambda, 1, settings.needsF64(), settings, session);
      return new Subspace(sketched, settings, session.handOverMemory());
    } catch (StoppedException e) {
      throw cancelled(e);
    }
  }

  static CancellationException cancelled(StoppedException stop) {
    return new CancellationException(
        "the sketch was not finished: " + ModelFile.word(stop.reason()));
  }

  /** Returns the number of columns of the sketch, which is 0 if none would pay. */
  public int size() {
    return q.columns();
  }

  /** Frees the native memory. Later fits on it throw {@link IllegalStateException}. */
  @Override
  public synchronized void close() {
    closed = true;
    memory.close();
  }

  Design design() {
    return design;
  }

  MatrixView q() {
    return q;
  }

  MatrixView b() {
    return b;
  }

  /** Refuses a fit that this sketch would give a wrong answer to. */
  void requireSuits(RowBlock features, Settings other) {
    if (closed) {
      throw new IllegalStateException("the subspace is closed");
    }
    if (!design.input().isSameAs(features)) {
      throw new IllegalArgumentException("the subspace was sketched from another matrix");
    }
    if (other.scaling() != settings.scaling()
        || !Objects.equals(other.featureMap(), settings.featureMap())
        || !Objects.equals(other.kernel(), settings.kernel())) {
      throw new IllegalArgumentException(
          "the subspace was sketched with another scaling, feature map or kernel");
    }
    if (settings.intercept() && !other.intercept()) {
      throw new IllegalArgumentException(
          "the subspace is centred for an intercept; sketch again without one");
    }
  }
}
