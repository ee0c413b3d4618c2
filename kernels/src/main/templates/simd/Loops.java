// #variants F32 F64
// #include vector.inc

/** Arithmetic along contiguous rows. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PLoops {
  private $PLoops() {}

  private static final long WIDTH = $LANES * $BYTESL;

  public static void axpby(
      int count, double alpha, MemorySegment x, long xAt, double beta, MemorySegment y, long yAt) {
    Faults.survive();
    if (count == 0) {
      return;
    }
    $pin(x);
    $pin(y);
    $Vector alphas = $splat(($type) alpha);
    $Vector betas = $splat(($type) beta);
    $nonZero(readsY, betas);
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      $Vector old = $mul(betas, $load(y, yAt + j));
      $Vector addend = $load(x, xAt + j);
      $store($fma(addend, alphas, $choose(readsY, old, betas)), y, yAt + j);
    }
    for (; j != bytes; j += $BYTES) {
      $type old = ($type) beta * (($type) beta != 0 ? $get(y, yAt + j) : 1);
      $put(y, yAt + j, Platform.fma($get(x, xAt + j), ($type) alpha, old));
    }
  }

  public static double dot(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    Faults.survive();
    if (count == 0) {
      return 0;
    }
    $pin(x);
    $pin(y);
    // #for i 0..4
    $Vector s$i = $zero;
    // #end
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -(4 * WIDTH); j != whole; j += 4 * WIDTH) {
      // #for i 0..4
      $Vector x$i = $load(x, xAt + j + $i * WIDTH);
      s$i = $fma(x$i, $load(y, yAt + j + $i * WIDTH), s$i);
      // #end
    }
    $Vector total = $add($add(s0, s1), $add(s2, s3));
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      $Vector next = $load(x, xAt + j);
      total = $fma(next, $load(y, yAt + j), total);
    }
    // #set sum total
    // #include sum-lanes.inc
    double result = $first(total);
    for (; j != bytes; j += $BYTES) {
      result += (double) $get(x, xAt + j) * $get(y, yAt + j);
    }
    return result;
  }

  public static double maxAbs(int count, MemorySegment x, long xAt) {
    Faults.survive();
    if (count == 0) {
      return 0;
    }
    $pin(x);
    $Vector top = $zero;
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      top = $maxAbs(top, $load(x, xAt + j));
    }
    $type result = $exact(top).reduceLanes(VectorOperators.MAX);
    for (; j != bytes; j += $BYTES) {
      result = Math.max(result, Math.abs($get(x, xAt + j)));
    }
    return result;
  }

  public static double max(int count, MemorySegment x, long xAt) {
    Faults.survive();
    if (count == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    $pin(x);
    $Vector top = $splat($Box.NEGATIVE_INFINITY);
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      top = $load(x, xAt + j).max(top);
    }
    $type result = $exact(top).reduceLanes(VectorOperators.MAX);
    for (; j != bytes; j += $BYTES) {
      result = Math.max(result, $get(x, xAt + j));
    }
    return result;
  }

  public static void relu(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    Faults.survive();
    if (count == 0) {
      return;
    }
    $pin(x);
    $pin(y);
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      $store($load(x, xAt + j).max($zero), y, yAt + j);
    }
    for (; j != bytes; j += $BYTES) {
      $put(y, yAt + j, Math.max($get(x, xAt + j), 0));
    }
  }

  public static void swap(int count, MemorySegment memory, long xAt, long yAt) {
    Faults.survive();
    if (count == 0) {
      return;
    }
    $pin(memory);
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      $Vector x = $load(memory, xAt + j);
      $store($load(memory, yAt + j), memory, xAt + j);
      $store(x, memory, yAt + j);
    }
    for (; j != bytes; j += $BYTES) {
      $type x = $get(memory, xAt + j);
      $put(memory, xAt + j, $get(memory, yAt + j));
      $put(memory, yAt + j, x);
    }
  }

  public static void rotate(
      int count, double cosine, double sine, MemorySegment memory, long xAt, long yAt) {
    if (count == 0) {
      return;
    }
    $pin(memory);
    $Vector c = $splat(($type) cosine);
    $Vector s = $splat(($type) sine);
    long bytes = (long) count * $BYTES;
    long j = 0;
    for (long whole = bytes & -WIDTH; j != whole; j += WIDTH) {
      $Vector x = $load(memory, xAt + j);
      $Vector y = $load(memory, yAt + j);
      $store($add($mul(c, x), $mul(s, y)), memory, xAt + j);
      $store($sub($mul(c, y), $mul(s, x)), memory, yAt + j);
    }
    for (; j != bytes; j += $BYTES) {
      $type x = $get(memory, xAt + j);
      $type y = $get(memory, yAt + j);
      $put(memory, xAt + j, ($type) cosine * x + ($type) sine * y);
      $put(memory, yAt + j, ($type) cosine * y - ($type) sine * x);
    }
  }

  public static void solveStrip(
      int rows, int columns, double[] triangle, MemorySegment x, long xAt, long xRow) {
    if (columns == 0) {
      return;
    }
    $pin(x);
    // #for i 0..4
    long row$i = Math.min($i, rows - 1) * xRow;
    $Vector inverse$i = $splat(($type) triangle[5 * $i]);
    // #for k 0..$i
    $Vector minus$i$k = $splat(($type) - triangle[4 * $i + $k]);
    // #end
    // #end
    for (long end = xAt + (long) columns * $BYTES; xAt != end; xAt += WIDTH) {
      // #for i 0..4
      $Vector x$i = $load(x, xAt + row$i);
      // #for k 0..$i
      x$i = $fma(minus$i$k, x$k, x$i);
      // #end
      x$i = $mul(x$i, inverse$i);
      // #end
      // Missing rows repeat the last one, which is therefore stored after them.
      // #for i 3..-1
      $store(x$i, x, xAt + row$i);
      // #end
    }
  }

  // #include long-leaf.inc

  public static void symmetricStrip(
      int from,
      int mirrorFrom,
      int to,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment vectors,
      long vAt,
      long yAt,
      int row) {
    if (to < 0) {
      return;
    }
    $pin(a);
    $pin(vectors);
    // #include long-leaf-locals.inc
    // #for i 0..4
    $Vector s$i = $zero;
    $Vector v$i = $splat($get(vectors, vAt + (row + $iL) * $BYTES));
    // #end
    long j = (long) from * $BYTES;
    for (long end = (long) mirrorFrom * $BYTES; j != end; j += WIDTH) {
      $Vector v = $load(vectors, vAt + j);
      // #for i 0..4
      s$i = $fma(v, $load(a, aAt + j + $i * aRow), s$i);
      // #end
    }
    for (long end = (long) to * $BYTES; j != end; j += WIDTH) {
      $Vector v = $load(vectors, vAt + j);
      $Vector y = $load(vectors, yAt + j);
      // #for i 0..4
      $Vector a$i = $load(a, aAt + j + $i * aRow);
      s$i = $fma(a$i, v, s$i);
      y = $fma(a$i, v$i, y);
      // #end
      $store(y, vectors, yAt + j);
    }
    // #for i 0..4
    // #set sum s$i
    // #include sum-lanes.inc
    long at$i = yAt + (row + $iL) * $BYTES;
    $put(vectors, at$i, $get(vectors, at$i) + $first(s$i));
    // #end
  }
}
