// #variants F32 F64 HalfF32 HalfF64 PlainF32 PlainF64 PlainMixed
// #variants RowF32 RowF64 RowMixed PanelF32 PanelF64
// #include prelude.inc
// #if $P == RowF32 || $P == RowF64 || $P == RowMixed || $P == PanelF32 || $P == PanelF64
// #set byRows true
// #set heights 2 4 5 6 8
// #else
// #set byRows false
// #set heights 2 4 6 8
// #end

/**
 * Register tiles of 2 to 8 rows by 1 to 4 vectors, where nearly every flop of the library is spent.
 *
 * <p>The bounds checks that stay in the loop also keep C2 from issuing all loads first, which would
 * spill an accumulator. The general tiles take any A and check every load. The row tiles take A by
 * rows in a counted loop, which lets C2 check A once beforehand: they start more slowly, and then
 * need little more than half the instructions. The panel tiles also know the stride of B, and have
 * no check in the loop. No tile branches on its data, so none deoptimises.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // One signature for all.
public final class $PTiles extends Tiles {
  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  // #if $P == PanelF32 || $P == PanelF64
  private static final long PANEL_STEP = 4 * WIDTH;
  // #end

  private final Priming priming = new Priming();

  // #include long-leaf.inc

  public $PTiles() {
    super($LANES, $BYTES, $DATA_BYTES, $byRows);
  }

  @Override
  public void multiply(
      int rows,
      int columns,
      int depth,
      double alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      double beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    int shape = 10 * height(rows) + (columns + $LANES - 1) / $LANES;
    for (int idle = priming.idleCalls(shape, depth); idle >= 0; idle--) {
      int steps = idle == 0 ? depth : 0;
      switch (shape) {
        // #for R $heights
        // #for V 1..5
        // #if $R == 2 || $R == 4 || $R == 6 || $V < 3
        case $R$V ->
            tile$Rx$V(
                rows - 1,
                columns - $LANES,
                steps,
                ($type) alpha,
                a,
                aAt,
                aRow,
                aStep,
                b,
                bAt,
                bStep,
                ($type) beta,
                c,
                cAt,
                cRow);
        // #end
        // #end
        // #end
        default -> throw new AssertionError("no tile of " + rows + " x " + columns);
      }
    }
  }

  // #for R $heights
  // #for V 1..5
  // #if $R == 2 || $R == 4 || $R == 6 || $V < 3
  // #set lastI $R - 1
  // #set lastJ $V - 1
  /** The last row may be a spare one, and the last vector may overlap the one before it. */
  private static void tile$Rx$V(
      long lastRow,
      long lastColumn,
      int depth,
      $type alpha,
      MemorySegment a,
      long aAt,
      long aRow,
      long aStep,
      MemorySegment b,
      long bAt,
      long bStep,
      $type beta,
      MemorySegment c,
      long cAt,
      long cRow) {
    if (depth == 0) {
      return; // An idle call.
    }
    $pin(a);
    $pin(b);
    $pin(c);
    // #include long-leaf-locals.inc
    // #for i 0..$R
    // #for j 0..$V
    $Vector c$i$j = $zero;
    // #end
    // #end
    // #for j 0..$lastJ
    long b$jAt = $j * DATA_WIDTH;
    // #end
    long b$lastJAt = lastColumn * $DATA_BYTES;
    // #if $byRows == true
    // #for i 0..$lastI
    long a$iAt = aAt + $i * aRow;
    // #end
    long a$lastIAt = aAt + lastRow * aRow;
    for (int k = 0; k < depth; k++) {
      // #if $P == PanelF32 || $P == PanelF64
      long from = bAt + k * PANEL_STEP;
      // #else
      long from = bAt + k * bStep;
      // #end
      // #for i 0..$R
      $Vector a$i = $splat($get(a, a$iAt + k * $BYTESL));
      // #end
      // #for j 0..$V
      $Vector b$j = $loadData(b, from + b$jAt);
      // #for i 0..$R
      c$i$j = $fma(a$i, b$j, c$i$j);
      // #end
      // #end
    }
    // #else
    // #for i 0..$lastI
    long a$iAt = $i * aRow;
    // #end
    long a$lastIAt = lastRow * aRow;
    for (long end = bAt + depth * bStep; bAt != end; aAt += aStep, bAt += bStep) {
      // #for j 0..$V
      $Vector b$j = $loadData(b, bAt + b$jAt);
      // #end
      // #for i 0..$R
      $Vector a$i = $splat($get(a, aAt + a$iAt));
      // #for j 0..$V
      c$i$j = $fma(a$i, b$j, c$i$j);
      // #end
      // #end
    }
    // #end

    // Every load of C comes before any store, and a spare row is stored before the real one.
    $Vector alphas = $splat(alpha);
    $Vector betas = $splat(beta);
    $nonZero(readsC, betas);
    // #for j 0..$lastJ
    long column$j = $j * WIDTH;
    // #end
    long column$lastJ = lastColumn * $BYTES;
    // #for i 0..$lastI
    long row$i = cAt + $i * cRow;
    // #end
    long row$lastI = cAt + lastRow * cRow;
    $Vector old;
    // #for i 0..$R
    // #for j 0..$V
    old = $mul(betas, $load(c, row$i + column$j));
    c$i$j = $fma(alphas, c$i$j, $choose(readsC, old, betas));
    // #end
    // #end
    // #for i $lastI..-1
    // #for j 0..$V
    $store(c$i$j, c, row$i + column$j);
    // #end
    // #end
  }
  // #end
  // #end
  // #end
}
