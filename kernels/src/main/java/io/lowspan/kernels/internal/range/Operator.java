package io.lowspan.kernels.internal.range;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.SparseBlas;
import io.lowspan.kernels.internal.Checks;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;

/** A matrix that is known by its products. */
public abstract class Operator {
  final int rows;
  final int columns;

  private Operator(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Overwrites Y with {@code A X}, or with {@code A^T X}. */
  abstract void multiply(boolean transposed, MatrixView x, MatrixView y, Context context);

  /** Checks that an output can be written while this matrix is read. */
  void admit(MatrixView output, String name) {
    Checks.writable(output, name);
  }

  /**
   * Returns the norm of whatever is subtracted from the products, whose rounding then stays in
   * them.
   */
  double cancelled() {
    return 0;
  }

  public static Operator of(MatrixView a) {
    return new Operator(a.rows(), a.columns()) {
      @Override
      void multiply(boolean transposed, MatrixView x, MatrixView y, Context context) {
        Blas.gemm(1, transposed ? a.transposed() : a, x, 0, y, context);
      }

      @Override
      void admit(MatrixView output, String name) {
        Checks.output(output, name, a, "A");
      }
    };
  }

  public static Operator of(CsrView a) {
    return new Operator(a.rows(), a.columns()) {
      @Override
      void multiply(boolean transposed, MatrixView x, MatrixView y, Context context) {
        if (transposed) {
          SparseBlas.multiplyTransposed(1, a, x, 0, y, context);
        } else {
          SparseBlas.multiply(1, a, x, 0, y, context);
        }
      }
    };
  }

  /** Returns this matrix less {@code left right^T}, for two columns. */
  Operator less(MatrixView left, MatrixView right, double norm) {
    Operator whole = this;
    return new Operator(rows, columns) {
      @Override
      void multiply(boolean transposed, MatrixView x, MatrixView y, Context context) {
        whole.multiply(transposed, x, y, context);
        MatrixView along = MatrixView.of(new double[x.columns()], 1, x.columns());
        Blas.gemm(1, (transposed ? left : right).transposed(), x, 0, along, context);
        Blas.gemm(-1, transposed ? right : left, along, 1, y, context);
      }

      @Override
      double cancelled() {
        return norm;
      }
    };
  }
}
