package io.lowspan.bench.cold;

import io.lowspan.kernels.LeastSquares;
import io.lowspan.kernels.Lu;
import io.lowspan.kernels.Qr;
import io.lowspan.kernels.Svd;
import io.lowspan.memory.MatrixView;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The first call of a general factorisation, or of EJML's, on a random matrix. */
final class FirstFactors {
  static final List<String> NAMES = List.of("LU", "QR", "least squares", "SVD");

  private static final int SIDE = 500;

  private FirstFactors() {}

  static Runnable ours(String name) {
    MatrixView a = random(SIDE, SIDE);
    MatrixView tall = random(2 * SIDE, SIDE);
    MatrixView sides = random(2 * SIDE, 1);
    MatrixView left = random(SIDE, SIDE);
    MatrixView right = random(SIDE, SIDE);
    MatrixView vector = random(SIDE, 1);
    return switch (name) {
      case "LU" -> () -> Lu.factorInPlace(a, new int[SIDE]);
      case "QR" -> () -> Qr.decompose(a, left, right);
      case "least squares" -> () -> LeastSquares.solve(tall, sides, vector);
      default -> () -> Svd.decompose(a, vector, left, right);
    };
  }

  static Runnable ejml(String name) {
    DMatrixRMaj a = DMatrixRMaj.wrap(SIDE, SIDE, values(SIDE * SIDE));
    DMatrixRMaj tall = DMatrixRMaj.wrap(2 * SIDE, SIDE, values(2 * SIDE * SIDE));
    DMatrixRMaj sides = DMatrixRMaj.wrap(2 * SIDE, 1, values(2 * SIDE));
    DMatrixRMaj left = new DMatrixRMaj(SIDE, SIDE);
    DMatrixRMaj right = new DMatrixRMaj(SIDE, SIDE);
    return switch (name) {
      case "LU" -> () -> FirstCalls.require(DecompositionFactory_DDRM.lu(SIDE, SIDE).decompose(a));
      case "QR" ->
          () -> {
            var qr = DecompositionFactory_DDRM.qr(SIDE, SIDE);
            FirstCalls.require(qr.decompose(a));
            qr.getQ(left, true);
            qr.getR(right, true);
          };
      case "least squares" -> () -> FirstCalls.require(CommonOps_DDRM.solve(tall, sides, left));
      default ->
          () -> {
            var svd = DecompositionFactory_DDRM.svd(SIDE, SIDE, true, true, true);
            FirstCalls.require(svd.decompose(a));
            svd.getU(left, true);
            svd.getV(right, true);
          };
    };
  }

  private static MatrixView random(int rows, int columns) {
    return MatrixView.of(values(rows * columns), rows, columns);
  }

  private static double[] values(int count) {
    SplittableRandom random = new SplittableRandom(count);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextDouble() - 0.5;
    }
    return values;
  }
}
