package io.lowspan.bench.cold;

import static io.lowspan.bench.Kalman.matrix;
import static io.lowspan.bench.Kalman.positiveDefinite;

import io.lowspan.bench.Kalman;
import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Cholesky;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.SymmetricEigen;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The first call of a kernel, or of its peer, on one thread. Filling the operands is not timed. */
final class FirstCalls {
  private static final int GEMM = 1000;
  private static final int CHOLESKY = 1000;
  private static final int EIGEN = 300;
  private static final int STATES = 12;

  private FirstCalls() {}

  static Runnable gemm() {
    Matrix a = matrix(GEMM);
    Matrix b = matrix(GEMM);
    Matrix c = matrix(GEMM);
    return () -> Blas.gemm(1, a, b, 0, c);
  }

  static Runnable tripleLoop() {
    double[][] a = new double[GEMM][GEMM];
    double[][] b = new double[GEMM][GEMM];
    double[][] c = new double[GEMM][GEMM];
    double[] values = positiveDefinite(GEMM);
    for (int i = 0; i < GEMM; i++) {
      System.arraycopy(values, i * GEMM, a[i], 0, GEMM);
      System.arraycopy(values, i * GEMM, b[i], 0, GEMM);
    }
    return () -> multiply(a, b, c);
  }

  private static void multiply(double[][] a, double[][] b, double[][] c) {
    for (int i = 0; i < GEMM; i++) {
      for (int k = 0; k < GEMM; k++) {
        addMultiple(a[i][k], b[k], c[i]);
      }
    }
  }

  /**
   * In a method of its own, the loop is vectorised; compiled in mid-run it is seven times slower.
   */
  private static void addMultiple(double factor, double[] row, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += factor * row[j];
    }
  }

  static Runnable cholesky() {
    Matrix a = matrix(CHOLESKY);
    return () -> Cholesky.factorInPlace(a);
  }

  static Runnable ejmlCholesky() {
    DMatrixRMaj a = DMatrixRMaj.wrap(CHOLESKY, CHOLESKY, positiveDefinite(CHOLESKY));
    return () -> require(DecompositionFactory_DDRM.chol(CHOLESKY, true).decompose(a));
  }

  static Runnable eigen() {
    Matrix a = matrix(EIGEN);
    Matrix vectors = matrix(EIGEN);
    MatrixView values = matrix(EIGEN).row(0);
    return () -> SymmetricEigen.decompose(a, values, vectors);
  }

  static Runnable ejmlEigen() {
    DMatrixRMaj a = DMatrixRMaj.wrap(EIGEN, EIGEN, positiveDefinite(EIGEN));
    return () -> require(DecompositionFactory_DDRM.eig(EIGEN, true, true).decompose(a));
  }

  static void require(boolean decomposed) {
    if (!decomposed) {
      throw new IllegalStateException("EJML refused the matrix");
    }
  }

  static Runnable kalmanStep() {
    return Kalman.step(matrix(STATES), Context.of(1));
  }
}
