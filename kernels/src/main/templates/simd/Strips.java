// #variants F32 F64
// #include vector.inc

/** Four rows against one vector. Missing rows repeat the last. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PStrips {
  private $PStrips() {}

  private static final long WIDTH = $LANES * $BYTESL;

  public static void dots(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] sums) {
    if (count == 0) {
      return;
    }
    $pin(a);
    $pin(v);
    // #for i 0..4
    long row$i = aAt + Math.min($i, rows - 1) * aRow;
    $Vector s$i = $zero;
    // #end
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector x = $load(v, vAt + j);
      // #for i 0..4
      s$i = $fma(x, $load(a, row$i + j), s$i);
      // #end
    }
    // #for i 0..4
    // #set sum s$i
    // #include sum-lanes.inc
    sums[$i] += $first(s$i);
    // #end
  }

  public static void addToRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    if (count == 0) {
      return;
    }
    $pin(a);
    $pin(v);
    // #for i 0..4
    long row$i = aAt + Math.min($i, rows - 1) * aRow;
    $Vector factor$i = $splat(($type) factors[$i]);
    // #end
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector x = $load(v, vAt + j);
      // #for i 0..4
      $Vector a$i = $fma(x, factor$i, $load(a, row$i + j));
      // #end
      // #for i 3..-1
      $store(a$i, a, row$i + j);
      // #end
    }
  }

  public static void addRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    if (count == 0) {
      return;
    }
    $pin(a);
    $pin(v);
    // #for i 0..4
    long row$i = aAt + Math.min($i, rows - 1) * aRow;
    $Vector factor$i = $splat(($type) factors[$i]);
    // #end
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector x = $load(v, vAt + j);
      // #for i 0..4
      x = $fma(factor$i, $load(a, row$i + j), x);
      // #end
      $store(x, v, vAt + j);
    }
  }
}
