// #variants F64 Mixed PlainF64 PlainMixed
// #include prelude.inc
// #if $DATA_BYTES == 4
// #define value(k) (double) values.get(JAVA_FLOAT_UNALIGNED, 4 * (k))
// #else
// #define value(k) values.get(JAVA_DOUBLE_UNALIGNED, 8 * (k))
// #end
// #define column(k) indices.get(JAVA_INT_UNALIGNED, 4 * (k))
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
      if (width == 1) {
        $put(y, yAt, dot($start(i), $start(i + 1), indices, values, x, xAt, xRow));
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
      if (width == 1) {
        axpy($start(i), $start(i + 1), indices, values, $get(g, gAt), y, yAt, yRow);
      } else {
        spread($start(i), $start(i + 1), indices, values, width, g, gAt, y, yAt, yRow);
      }
    }
  }

  private static double dot(
      long k,
      long end,
      MemorySegment indices,
      MemorySegment values,
      MemorySegment x,
      long xAt,
      long xRow) {
    $pin(indices);
    $pin(values);
    $pin(x);
    double even = 0;
    double odd = 0;
    for (long pairs = end - ((end - k) & 1); k != pairs; k += 2) {
      even += $value(k) * $get(x, xAt + $column(k) * xRow);
      odd += $value(k + 1) * $get(x, xAt + $column(k + 1) * xRow);
    }
    if (k != end) {
      even += $value(k) * $get(x, xAt + $column(k) * xRow);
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
      long yAt,
      long yRow) {
    $pin(indices);
    $pin(values);
    $pin(y);
    for (; k != end; k++) {
      long at = yAt + $column(k) * yRow;
      $put(y, at, $get(y, at) + factor * $value(k));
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
