// #variants F32 F64 Mixed PlainF32 PlainF64 PlainMixed
// #include prelude.inc
// #set counts 1 2 4 6 8 10

/** One loop along the rows for each number of sums. Eight vectors of B stay in registers. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PAxpys extends Axpys {
  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  private final Priming priming = new Priming();

  @Override
  public void accumulate(
      int sums,
      int steps,
      Object a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow) {
    for (int idle = priming.idleCalls(sums, steps); idle >= 0; idle--) {
      int count = idle == 0 ? steps : 0;
      switch (sums) {
        // #for S $counts
        case $S -> add$S(count, ($type[]) a, aAt, b, bAt, bRow, c, cAt, cRow);
        // #end
        default -> throw new AssertionError("no loop for " + sums + " sums");
      }
    }
  }

  // #include long-leaf.inc

  // #for S $counts
  private static void add$S(
      int steps,
      $type[] a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt,
      long cRow) {
    if (steps == 0) {
      return; // An idle call.
    }
    $pin(b);
    $pin(c);
    for (int step = 0; step < steps; step++) {
      // #include long-leaf-locals.inc
      // Always aAt. If C2 knew, it would hoist the factors, for which there are no registers.
      int first = aAt + (step >>> 30);
      // #for k 0..4
      // #for j 0 1
      $Vector b$k$j = $loadData(b, bAt + $k * bRow + $j * DATA_WIDTH + step * (2 * DATA_WIDTH));
      // #end
      // #end
      $Vector factor;
      // #for i 0..$S
      // #if $i > 0
      if (step == Tiles.NEVER - $i) {
        break;
      }
      // #end
      // #for j 0 1
      long at$i_$j = cAt + $i * cRow + $j * WIDTH + step * (2 * WIDTH);
      $Vector c$i_$j = $load(c, at$i_$j);
      // #end
      // #for k 0..4
      factor = $splat(a[first + ($k * $S + $i)]);
      // #for j 0 1
      c$i_$j = $fma(factor, b$k$j, c$i_$j);
      // #end
      // #end
      // #for j 0 1
      $store(c$i_$j, c, at$i_$j);
      // #end
      // #end
    }
  }
  // #end
}
