// #variants F64 Mixed PlainF64 PlainMixed
// #include prelude.inc
// #if $DATA_BYTES == 4
// #define valueOf(at, j) (double) values.get(JAVA_FLOAT_UNALIGNED, at + j * 4L)
// #else
// #define valueOf(at, j) values.get(JAVA_DOUBLE_UNALIGNED, at + j * 8L)
// #end
// #define columnOf(at, j) indices.get(JAVA_INT_UNALIGNED, at + j * 4L)
// #define value(k) $valueOf(0, (k))
// #define column(k) $columnOf(0, (k))
// #define start(i) starts.get(JAVA_LONG_UNALIGNED, 8L * (i))

/** Products of compressed sparse rows with f64 operands. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PSparseRows extends SparseRows {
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
    for (int i = from; i < to; i++, yAt += yRow) {
      if (isColumn(width, xRow)) {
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
    for (int i = from; i < to; i++, gAt += gRow) {
      if (isColumn(width, yRow)) {
        axpy($start(i), $start(i + 1), indices, values, $get(g, gAt), y, yAt);
      } else {
        spread($start(i), $start(i + 1), indices, values, width, g, gAt, y, yAt, yRow);
      }
    }
  }

  /** Without vectors, a width of 1 may also be the last column of a wider operand. */
  private static boolean isColumn(int width, long rowStep) {
    return width == 1 && (Platform.SIMD || rowStep == Double.BYTES);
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

  private static void combine(
      long k,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment x,
      long xAt,
      long xRow,
      MemorySegment y,
      long yAt) {
    $pin(indices);
    $pin(values);
    $pin(x);
    $pin(y);
    long last = (width - $LANES) * 8L;
    $Vector head = $zero;
    $Vector tail = $zero;
    for (; k != end; k++) {
      long at = xAt + $column(k) * xRow;
      $Vector factor = $splat($value(k));
      head = $fma(factor, $load(x, at), head);
      tail = $fma(factor, $load(x, at + last), tail);
    }
    $store(head, y, yAt);
    $store(tail, y, yAt + last);
  }

  private static void spread(
      long k,
      long end,
      MemorySegment indices,
      MemorySegment values,
      int width,
      MemorySegment g,
      long gAt,
      MemorySegment y,
      long yAt,
      long yRow) {
    $pin(indices);
    $pin(values);
    $pin(g);
    $pin(y);
    long last = (width - $LANES) * 8L;
    $Vector gHead = $load(g, gAt);
    $Vector gTail = $load(g, gAt + last);
    for (; k != end; k++) {
      long at = yAt + $column(k) * yRow;
      $Vector factor = $splat($value(k));
      $Vector head = $fma(factor, gHead, $load(y, at));
      $Vector tail = $fma(factor, gTail, $load(y, at + last));
      $store(head, y, at);
      $store(tail, y, at + last);
    }
  }
}
