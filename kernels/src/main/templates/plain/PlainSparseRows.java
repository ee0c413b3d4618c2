// #variants F64 Mixed
// #include scalar.inc
// #include sparse.inc

/** Products of compressed sparse rows with f64 operands. One column gains nothing from vectors. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PPlainSparseRows extends SparseRows implements Gate.Leaf {
  /** Rows with fewer entries do not repay the start of a loop that C2 unrolls. */
  private static final long SHORT = 24;

  private final Gate combining = new Gate(this, 1.5);
  private final Gate spreading = new Gate(this, 2);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    int width = size == 0 ? 0 : $LANES;
    if (gate == combining) {
      $TwinSparseRows.combine(0, size, memory, memory, width, memory, 0, 0, memory, Stage.OUT);
    } else {
      $TwinSparseRows.spread(0, size, memory, memory, width, memory, 0, memory, Stage.OUT, 0);
    }
  }

  @Override
  public void gather(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment x,
      long xAt,
      long xRow,
      MemorySegment y,
      long yAt,
      long yRow) {
    if (width == 1 && $start(to) - $start(from) < SHORT * (to - from)) {
      gatherShort(from, to, starts, indices, values, x, xAt, y, yAt, yRow);
      return;
    }
    for (int i = from; i < to; i++, yAt += yRow) {
      if (width == 1) {
        $put(y, yAt, dot($start(i), $start(i + 1), indices, values, x, xAt));
      } else {
        combine($start(i), $start(i + 1), indices, values, width, x, xAt, xRow, y, yAt);
      }
    }
  }

  @Override
  public void scatter(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment g,
      long gAt,
      long gRow,
      MemorySegment y,
      long yAt,
      long yRow) {
    if (width == 1 && $start(to) - $start(from) < SHORT * (to - from)) {
      scatterShort(from, to, starts, indices, values, g, gAt, gRow, y, yAt);
      return;
    }
    for (int i = from; i < to; i++, gAt += gRow) {
      if (width == 1) {
        axpy($start(i), $start(i + 1), indices, values, $get(g, gAt), y, yAt);
      } else {
        spread($start(i), $start(i + 1), indices, values, width, g, gAt, y, yAt, yRow);
      }
    }
  }

  private static void gatherShort(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      MemorySegment x,
      long xAt,
      MemorySegment y,
      long yAt,
      long yRow) {
    $pin(starts);
    $pin(indices);
    $pin(values);
    $pin(x);
    $pin(y);
    long k = $start(from);
    for (int i = from; i < to; i++, yAt += yRow) {
      // The two sums change places, which gives the bits of the long rows' loop.
      double next = 0;
      double other = 0;
      for (long end = $start(i + 1); k != end; k++) {
        double sum = next + $value(k) * $get(x, xAt + $column(k) * 8L);
        next = other;
        other = sum;
      }
      $put(y, yAt, next + other);
    }
  }

  private static void scatterShort(
      int from,
      int to,
      MemorySegment starts,
      MemorySegment indices,
      MemorySegment values,
      MemorySegment g,
      long gAt,
      long gRow,
      MemorySegment y,
      long yAt) {
    $pin(starts);
    $pin(indices);
    $pin(values);
    $pin(g);
    $pin(y);
    long k = $start(from);
    for (int i = from; i < to; i++, gAt += gRow) {
      double factor = $get(g, gAt);
      for (long end = $start(i + 1); k != end; k++) {
        long at = yAt + $column(k) * 8L;
        $put(y, at, $get(y, at) + factor * $value(k));
      }
    }
  }

  private static double dot(
      long k, long end, MemorySegment indices, MemorySegment values, MemorySegment x, long xAt) {
    $pin(indices);
    $pin(values);
    $pin(x);
    double even = 0;
    double odd = 0;
    int count = (int) (end - k);
    long indexAt = 4 * k;
    long valueAt = $DATA_BYTES * k;
    for (int j = 0; j < count - 1; j += 2) {
      even += $valueOf(valueAt, j) * $get(x, xAt + $columnOf(indexAt, j) * 8L);
      odd += $valueOf(valueAt + $DATA_BYTES, j) * $get(x, xAt + $columnOf(indexAt + 4, j) * 8L);
    }
    if (count % 2 != 0) {
      even += $value(end - 1) * $get(x, xAt + $column(end - 1) * 8L);
    }
    return even + odd;
  }

  private static void axpy(
      long k,
      long end,
      MemorySegment indices,
      MemorySegment values,
      double factor,
      MemorySegment y,
      long yAt) {
    $pin(indices);
    $pin(values);
    $pin(y);
    long indexAt = 4 * k;
    long valueAt = $DATA_BYTES * k;
    for (int j = 0, count = (int) (end - k); j < count; j++) {
      long at = yAt + $columnOf(indexAt, j) * 8L;
      $put(y, at, $get(y, at) + factor * $valueOf(valueAt, j));
    }
  }

  private void combine(
      long first,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment x,
      long xAt,
      long xRow,
      MemorySegment y,
      long yAt) {
    if (combining.admits((end - first) * width)) {
      $TwinSparseRows.combine(first, end, indices, values, width, x, xAt, xRow, y, yAt);
    } else {
      combineByLoops(first, end, indices, values, width, x, xAt, xRow, y, yAt);
    }
  }

  private static void combineByLoops(
      long first,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment x,
      long xAt,
      long xRow,
      MemorySegment y,
      long yAt) {
    // #include apart.inc
    $pin(indices);
    $pin(values);
    $pin(x);
    double[] sums = Buffers.ofThread().doubles(0, width);
    java.util.Arrays.fill(sums, 0, width, 0);
    for (long k = first; k != end; k++) {
      long at = xAt + $column(k) * xRow;
      double factor = $value(k);
      for (int j = 0; j < width; j++) {
        sums[j] = $fma(factor, $get(x, at + 8L * j), sums[j]);
      }
    }
    $PrecisionLines.write(sums, 0, y, yAt, width);
  }

  private void spread(
      long first,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment g,
      long gAt,
      MemorySegment y,
      long yAt,
      long yRow) {
    if (spreading.admits((end - first) * width)) {
      $TwinSparseRows.spread(first, end, indices, values, width, g, gAt, y, yAt, yRow);
    } else {
      spreadByLoops(first, end, indices, values, width, g, gAt, y, yAt, yRow);
    }
  }

  private static void spreadByLoops(
      long first,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment g,
      long gAt,
      MemorySegment y,
      long yAt,
      long yRow) {
    // #include apart.inc
    $pin(indices);
    $pin(values);
    $pin(y);
    double[] row = Buffers.ofThread().doubles(0, width);
    $PrecisionLines.read(g, gAt, row, 0, width);
    for (long k = first; k != end; k++) {
      long at = yAt + $column(k) * yRow;
      double factor = $value(k);
      for (int j = 0; j < width; j++) {
        $put(y, at + 8L * j, $fma(factor, row[j], $get(y, at + 8L * j)));
      }
    }
  }
}
