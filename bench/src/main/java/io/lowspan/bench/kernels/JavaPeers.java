package io.lowspan.bench.kernels;

import dev.ludovic.netlib.blas.JavaBLAS;
import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.FMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_FDRM;
import org.ejml.dense.row.CommonOps_MT_DDRM;
import org.ejml.dense.row.CommonOps_MT_FDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_FDRM;
import org.ejml.dense.row.factory.DecompositionFactory_MT_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_MT_FDRM;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.PhysicalStore;
import org.ojalgo.matrix.store.R032Store;
import org.ojalgo.matrix.store.R064Store;

/**
 * netlib's VectorBLAS, ojAlgo and EJML on square matrices, each in its own types, made beforehand.
 * netlib has one thread and no vectorised LAPACK; ojAlgo factors in f64 only.
 */
final class JavaPeers {
  static final List<String> NAMES = List.of("netlib", "ojAlgo", "EJML");

  private JavaPeers() {}

  static List<Contender> gemm(MatrixView a, MatrixView b, int threads) {
    int n = a.rows();
    var netlib = JavaBLAS.getInstance();
    if (!netlib.getClass().getSimpleName().equals("VectorBLAS")) {
      throw new IllegalStateException("netlib chose " + netlib.getClass() + ", not VectorBLAS");
    }
    List<Contender> all = new ArrayList<>();
    if (a.precision() == Precision.F32) {
      FMatrixRMaj left = floats(a);
      FMatrixRMaj right = floats(b);
      FMatrixRMaj c = new FMatrixRMaj(n, n);
      all.add(
          new Contender(
              "netlib",
              () -> netlib.sgemm("N", "N", n, n, n, 1, right.data, n, left.data, n, 0, c.data, n),
              c::get));
      all.add(new Contender("EJML", () -> CommonOps_FDRM.mult(left, right, c), c::get));
      if (threads > 1) {
        all.add(new Contender("EJML", () -> CommonOps_MT_FDRM.mult(left, right, c), c::get));
      }
    } else {
      DMatrixRMaj left = doubles(a);
      DMatrixRMaj right = doubles(b);
      DMatrixRMaj c = new DMatrixRMaj(n, n);
      all.add(
          new Contender(
              "netlib",
              () -> netlib.dgemm("N", "N", n, n, n, 1, right.data, n, left.data, n, 0, c.data, n),
              c::get));
      all.add(new Contender("EJML", () -> CommonOps_DDRM.mult(left, right, c), c::get));
      if (threads > 1) {
        all.add(new Contender("EJML", () -> CommonOps_MT_DDRM.mult(left, right, c), c::get));
      }
    }
    PhysicalStore<Double> left = store(a, a.precision());
    PhysicalStore<Double> right = store(b, a.precision());
    PhysicalStore<Double> c = store(a, a.precision());
    all.add(new Contender("ojAlgo", () -> c.fillByMultiplying(left, right), c::doubleValue));
    return all;
  }

  static List<Contender> cholesky(MatrixView a, int threads) {
    int n = a.rows();
    List<Contender> all = new ArrayList<>();
    for (boolean parallel : threads > 1 ? List.of(false, true) : List.of(false)) {
      if (a.precision() == Precision.F32) {
        FMatrixRMaj input = floats(a);
        FMatrixRMaj work = input.copy();
        FMatrixRMaj factor = input.copy();
        var ejml =
            parallel
                ? DecompositionFactory_MT_FDRM.chol(n, true)
                : DecompositionFactory_FDRM.chol(n, true);
        Runnable call =
            () -> {
              work.setTo(input);
              ejml.decompose(work);
            };
        all.add(new Contender("EJML", call, Rows.lower((i, j) -> ejml.getT(factor).get(i, j))));
      } else {
        DMatrixRMaj input = doubles(a);
        DMatrixRMaj work = input.copy();
        DMatrixRMaj factor = input.copy();
        var ejml =
            parallel
                ? DecompositionFactory_MT_DDRM.chol(n, true)
                : DecompositionFactory_DDRM.chol(n, true);
        Runnable call =
            () -> {
              work.setTo(input);
              ejml.decompose(work);
            };
        all.add(new Contender("EJML", call, Rows.lower((i, j) -> ejml.getT(factor).get(i, j))));
      }
    }
    PhysicalStore<Double> input = store(a, Precision.F64);
    Cholesky<Double> ojAlgo = Cholesky.R064.make(input);
    all.add(
        new Contender(
            "ojAlgo",
            () -> ojAlgo.decompose(input),
            Rows.lower((i, j) -> ojAlgo.getL().doubleValue(i, j))));
    return all;
  }

  static List<Contender> eigen(MatrixView a) {
    int n = a.rows();
    List<Contender> all = new ArrayList<>();
    if (a.precision() == Precision.F32) {
      FMatrixRMaj input = floats(a);
      var ejml = DecompositionFactory_FDRM.eig(n, true, true);
      all.add(
          new Contender(
              "EJML",
              () -> ejml.decompose(input.copy()),
              ascending(n, i -> ejml.getEigenvalue(i).real)));
    } else {
      DMatrixRMaj input = doubles(a);
      var ejml = DecompositionFactory_DDRM.eig(n, true, true);
      all.add(
          new Contender(
              "EJML",
              () -> ejml.decompose(input.copy()),
              ascending(n, i -> ejml.getEigenvalue(i).real)));
    }
    PhysicalStore<Double> input = store(a, Precision.F64);
    Eigenvalue<Double> ojAlgo = Eigenvalue.R064.make(input, true);
    all.add(
        new Contender(
            "ojAlgo",
            () -> ojAlgo.decompose(input),
            ascending(n, i -> ojAlgo.getD().doubleValue(i, i))));
    return all;
  }

  private static Contender.Entries ascending(int count, IntToDoubleFunction values) {
    return (i, _) -> IntStream.range(0, count).mapToDouble(values).sorted().toArray()[i];
  }

  private static DMatrixRMaj doubles(MatrixView a) {
    DMatrixRMaj copy = new DMatrixRMaj(a.rows(), a.columns());
    Blas.copy(a, MatrixView.of(copy.data, a.rows(), a.columns()));
    return copy;
  }

  private static FMatrixRMaj floats(MatrixView a) {
    FMatrixRMaj copy = new FMatrixRMaj(a.rows(), a.columns());
    Blas.copy(a, MatrixView.of(copy.data, a.rows(), a.columns()));
    return copy;
  }

  private static PhysicalStore<Double> store(MatrixView a, Precision precision) {
    PhysicalStore<Double> copy =
        precision == Precision.F32
            ? R032Store.FACTORY.make(a.rows(), a.columns())
            : R064Store.FACTORY.make(a.rows(), a.columns());
    for (int j = 0; j < a.columns(); j++) {
      for (int i = 0; i < a.rows(); i++) {
        copy.set(i, j, a.get(i, j));
      }
    }
    return copy;
  }
}
