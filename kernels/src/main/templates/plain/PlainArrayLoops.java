// #variants F32 F64
// #include scalar.inc

import org.jspecify.annotations.Nullable;

/** Inner products on arrays, with sums that are split as the lanes split them. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PPlainArrayLoops extends ArrayLoops implements Gate.Leaf {
  private static final int LANES = $LANES;
  private static final Class<? extends MemorySegment> OF_ARRAY =
      MemorySegment.ofArray(new $type[0]).getClass();

  private final Gate single = new Gate(this, 0.6);
  private final Gate several = new Gate(this, 0.6);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    // #if $type == float
    float[] values = Stage.FLOATS;
    // #else
    double[] values = Stage.DOUBLES;
    // #end
    if (gate == single) {
      $TwinArrayLoops.dot(size * LANES, values, 0, values, 0);
    } else {
      $TwinArrayLoops.dotSix(ROWS - 1, size * LANES, values, 0, 0, values, 0, values);
    }
  }

  @Override
  public @Nullable Object arrayOf(MemorySegment memory) {
    return memory.getClass() == OF_ARRAY && memory.address() % $BYTES == 0
        ? memory.heapBase().orElse(null)
        : null;
  }

  @Override
  public double dot(int count, Object x, int xAt, Object y, int yAt) {
    $type[] left = ($type[]) x;
    $type[] right = ($type[]) y;
    double result =
        single.admits(count)
            ? $TwinArrayLoops.dot(count, left, xAt, right, yAt)
            : dotByLoops(count, left, xAt, right, yAt, 4);
    for (int j = count & -LANES; j < count; j++) {
      result += (double) left[xAt + j] * right[yAt + j];
    }
    return result;
  }

  /** Sums the whole vectors, with one vector of sums or with four. */
  private static $type dotByLoops(int count, $type[] x, int xAt, $type[] y, int yAt, int vectors) {
    // #include apart.inc
    $type[] sums = Buffers.ofThread().$types(2, 4 * LANES);
    java.util.Arrays.fill(sums, 0, 4 * LANES, 0);
    int grouped = count & -(vectors * LANES);
    $PPlainLoops.addProducts(grouped, x, xAt, y, yAt, sums, vectors * LANES);
    if (vectors == 4) {
      $PPlainLoops.foldFour(sums);
      $PPlainLoops.addProducts(
          (count & -LANES) - grouped, x, xAt + grouped, y, yAt + grouped, sums, LANES);
    }
    return $PPlainLoops.total(sums, 0);
  }

  @Override
  public void multiply(
      int rows,
      int columns,
      double alpha,
      Object a,
      int aAt,
      int aRow,
      Object x,
      int xAt,
      double beta,
      Object y,
      int yAt,
      @Nullable Object room) {
    $type[] matrix = ($type[]) a;
    $type[] vector = ($type[]) x;
    $type[] results = ($type[]) y;
    $type[] sums = room == null ? Buffers.ofThread().$types(3, ROWS) : ($type[]) room;
    int whole = columns & -LANES;
    // Rows that are taken together lie far apart, so that each is part of a long stream.
    int span = Math.ceilDiv(rows, ROWS);
    for (int top = 0; top < span; top++) {
      int count = Math.ceilDiv(rows - top, span);
      boolean vectors = whole > 0 && several.admits((long) count * whole);
      if (vectors) {
        $TwinArrayLoops.dotSix(
            count - 1, whole, matrix, aAt + top * aRow, span * aRow, vector, xAt, sums);
      }
      for (int i = 0; i < count; i++) {
        int row = aAt + (top + i * span) * aRow;
        $type sum =
            vectors ? sums[i] : whole == 0 ? 0 : dotByLoops(whole, matrix, row, vector, xAt, 1);
        for (int j = whole; j < columns; j++) {
          sum = $fma(matrix[row + j], vector[xAt + j], sum);
        }
        $type old = beta == 0 ? 0 : ($type) beta * results[yAt + top + i * span];
        results[yAt + top + i * span] = $fma(($type) alpha, sum, old);
      }
    }
  }
}
