// #variants F32 F64 Mixed
// #include vector.inc

/** Dot products of 3 or 4 rows, read where they lie, with up to 6 packed columns. */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // The ballast is dead code.
public final class $PDots {
  private $PDots() {}

  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  public static void accumulate(
      int rows,
      int columns,
      int steps,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment x,
      long xAt,
      int done,
      MemorySegment sums,
      long sumsAt,
      long sumsRow) {
    switch (10 * Dots.ROWS + columns) {
      // #for R 3 4
      // #for C 1..7
      // #if $R == 4 || $C < 5
      case $R$C -> dots$Rx$C(rows - 1, steps, a, aAt, aRow, x, xAt, done, sums, sumsAt, sumsRow);
      // #end
      // #end
      // #end
      default -> throw new AssertionError("no dot tile of " + columns + " columns");
    }
  }

  public static void addLanes(int count, MemorySegment sums, long sumsAt) {
    if (count == 0) {
      return;
    }
    $pin(sums);
    // Each pass adds lanes a distance apart and halves the data; reduceLanes has no fixed order.
    // #for distance 1 2 4 8
    if ($LANES > $distance) {
      long to = sumsAt;
      long end = sumsAt + Math.ceilDiv(count, 2 * $distance) * WIDTH;
      for (long from = sumsAt; to != end; from += 2 * WIDTH, to += WIDTH) {
        $Vector low = $load(sums, from);
        $Vector high = $load(sums, from + WIDTH);
        $Vector staying = low.blend(high, Species.$Precision_UPPER_$distance);
        $Vector moving = high.blend(low, Species.$Precision_UPPER_$distance);
        $store(moving.rearrange(Species.$Precision_SWAP_$distance).add(staying), sums, to);
      }
    }
    // #end
  }

  // #include long-leaf.inc

  // #for R 3 4
  // #for C 1..7
  // #if $R == 4 || $C < 5
  private static void dots$Rx$C(
      int lastRow,
      int steps,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment x,
      long xAt,
      int done,
      MemorySegment sums,
      long sumsAt,
      long sumsRow) {
    Faults.survive();
    if (steps == 0) {
      return;
    }
    $pin(a);
    $pin(x);
    $pin(sums);
    $Vector none = $typedZero;
    // #for i 0..$R
    long row$i = aAt + Math.min($i, lastRow) * aRow;
    // #for j 0..$C
    $Vector s$i$j = none;
    // #end
    // #end

    for (long k = 0, end = steps * DATA_WIDTH; k != end; k += DATA_WIDTH, xAt += $C * WIDTH) {
      // #include long-leaf-locals.inc
      // #for i 0..$R
      $Vector a$i = $loadData(a, row$i + k);
      // #end
      // #for j 0..$C
      $Vector x$j = $load(x, xAt + $j * WIDTH);
      // #for i 0..$R
      s$i$j = $fma(a$i, x$j, $exact(s$i$j));
      // #end
      // #end
    }

    // #include long-leaf-locals.inc
    $Vector stepsDone = $splat(($type) done);
    $nonZero(continues, stepsDone);
    // #for i 0..$R
    // #for j 0..$C
    long at$i$j = sumsAt + $i * sumsRow + $j * WIDTH;
    s$i$j = $add(s$i$j, $choose(continues, $load(sums, at$i$j), stepsDone));
    // #end
    // #end
    // #if $C == 2 || $C == 3
    // #set weighed stepsDone
    // #include ballast.inc
    // #end
    // #for i 0..$R
    // #for j 0..$C
    $store(s$i$j, sums, at$i$j);
    // #end
    // #end
  }

  // #end
  // #end
  // #end
}
