// #variants F32 F64 Mixed PlainF32 PlainF64 PlainMixed
// #include prelude.inc
// #if $DATA_BYTES == 4
// #define getData(at) b.get(JAVA_FLOAT_UNALIGNED, at)
// #else
// #define getData(at) b.get(JAVA_DOUBLE_UNALIGNED, at)
// #end

/** One loop along the rows for each number of sums. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PAxpys extends Axpys {
  private final Priming priming = new Priming();

  @Override
  public void accumulate(
      int sums,
      int columns,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow) {
    int whole = columns & -$LANES;
    for (int idle = priming.idleCalls(sums, whole / $LANES); idle >= 0; idle--) {
      int count = idle == 0 ? whole : 0;
      switch (sums) {
        // #for S 1..5
        case $S -> add$S(count, a, aAt, aRow, b, bAt, bRow, c, cAt, cRow);
        // #end
        default -> throw new AssertionError("no loop for " + sums + " sums");
      }
    }
    $pin(a);
    $pin(b);
    $pin(c);
    for (long j = whole; j != columns; j++) {
      for (int i = 0; i < sums; i++) {
        long at = cAt + i * cRow + j * $BYTES;
        $type sum = $get(c, at);
        for (int k = 0; k < ROWS; k++) {
          $type factor = $get(a, aAt + i * aRow + k * $BYTESL);
          sum += factor * $getData(bAt + k * bRow + j * $DATA_BYTES);
        }
        $put(c, at, sum);
      }
    }
  }

  // #include long-leaf.inc

  // #for S 1..5
  private static void add$S(
      long columns,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow) {
    if (columns == 0) {
      return; // An idle call.
    }
    $pin(a);
    $pin(b);
    $pin(c);
    // #include long-leaf-locals.inc
    // #for i 0..$S
    // #for k 0..4
    $Vector a$i$k = $splat($get(a, aAt + $i * aRow + $k * $BYTESL));
    // #end
    // #end
    long end = bAt + columns * $DATA_BYTES;
    for (; bAt != end; bAt += $LANES * $DATA_BYTESL, cAt += $LANES * $BYTESL) {
      // #for k 0..4
      $Vector b$k = $loadData(b, bAt + $k * bRow);
      // #end
      // #for i 0..$S
      $Vector c$i = $load(c, cAt + $i * cRow);
      // #for k 0..4
      c$i = $fma(b$k, a$i$k, c$i);
      // #end
      $store(c$i, c, cAt + $i * cRow);
      // #end
    }
  }
  // #end
}
