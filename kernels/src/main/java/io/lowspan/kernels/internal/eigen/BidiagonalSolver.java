package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;

/**
 * The SVD of an upper bidiagonal matrix. With vectors, it is Gu and Eisenstat's divide and conquer.
 */
@SuppressWarnings("NullAway.Init") // Every use begins by setting the fields.
final class BidiagonalSolver {
  private final BidiagonalQr iteration = new BidiagonalQr();
  private final RankOneMerge merger = new RankOneMerge();
  private double[] values;
  private double[] offDiagonal;
  private double negligible;
  private Block leftRows;
  private Block rightRows;

  /** Writes the values, ascending, each with nearly all the digits of the precision. */
  void values(
      double[] diagonal, double[] offDiagonal, int n, Precision precision, double[] values) {
    iteration.values(diagonal, offDiagonal, n, Math.max(0x1p-52, precision.epsilon() / 16), values);
    TridiagonalSolver.sort(values, n);
  }

  /**
   * Replaces the diagonal by the values, fills the rows with their vectors, and returns their
   * ascending order.
   */
  int[] solve(
      double[] diagonal, double[] offDiagonal, Block leftRows, Block rightRows, Engine engine) {
    int n = rightRows.rows;
    double largest = TridiagonalSolver.largest(diagonal, offDiagonal, n);
    double scale = Sweep.unitScale(largest, Precision.F64);
    for (int i = 0; i < n; i++) {
      diagonal[i] *= scale;
      offDiagonal[i] *= scale;
    }
    this.values = diagonal;
    this.offDiagonal = offDiagonal;
    this.leftRows = leftRows;
    this.rightRows = rightRows;
    negligible = 2 * rightRows.precision().epsilon();
    merger.begin(values, negligible, rightRows, leftRows);
    solve(0, n, engine);
    for (int i = 0; i < n; i++) {
      values[i] = largest == 0 ? 0 : values[i] / scale;
    }
    return merger.order;
  }

  /**
   * Any range but the last has one more column than rows, and so a right vector at its end that it
   * maps to 0.
   */
  private void solve(int first, int end, Engine engine) {
    boolean wide = end < rightRows.rows;
    int lastColumn = wide ? end + 1 : end;
    if (lastColumn - first <= SmallVectors.LARGEST) {
      iteration.solve(
          values, offDiagonal, first, end - first, wide, negligible / 8, leftRows, rightRows);
      merger.solved(first, end);
      return;
    }
    int joint = (first + lastColumn) / 2 - 1;
    solve(first, joint, engine);
    solve(joint + 1, end, engine);

    // In the halves' vectors the matrix is diagonal, but for the row that joins them.
    double[] z = merger.z;
    for (int i = first; i < lastColumn; i++) {
      z[i] =
          i <= joint
              ? values[joint] * rightRows.get(i, joint)
              : offDiagonal[joint] * rightRows.get(i, joint + 1);
    }
    if (wide && Math.abs(z[end]) > negligible / 8) {
      double length = Math.sqrt(z[joint] * z[joint] + z[end] * z[end]);
      Line.rotate(z[joint] / length, z[end] / length, rightRows, joint, end, first, lastColumn);
      z[joint] = length;
    }
    z[joint] = Math.copySign(Math.max(Math.abs(z[joint]), negligible / 2), z[joint]);
    double squares = 0;
    for (int i = first; i < end; i++) {
      squares += z[i] * z[i];
    }
    double strength = Math.sqrt(squares);
    for (int i = first; i < end; i++) {
      z[i] /= strength;
    }
    values[joint] = 0;
    leftRows.set(joint, joint, 1);
    System.arraycopy(merger.order, first, merger.order, first + 1, joint - first);
    merger.order[first] = joint;
    merger.merge(first, joint + 1, end, lastColumn, strength, engine);
  }
}
