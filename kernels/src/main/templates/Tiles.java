// #variants F32 F64 Mixed HalfF32 HalfF64 PlainF32 PlainF64 PlainMixed
// #include prelude.inc

/**
 * Register tiles of 2 to 8 rows by 1 to 4 vectors, where nearly every flop of the library is spent.
 *
 * <p>Strides are arguments on purpose. C2 then keeps a bounds check before each load, and those
 * checks stop it from issuing all broadcasts first, which would spill an accumulator. They run on
 * the integer units, which are otherwise idle. A tile has no branch on its data, so it is never
 * deoptimised.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PTiles extends Tiles {
  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  private final Priming priming = new Priming();

  // #include long-leaf.inc

  public $PTiles() {
    super($LANES, $BYTES, $DATA_BYTES);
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
    int shape = 10 * ((rows + 1) & ~1) + (columns + $LANES - 1) / $LANES;
    for (int idle = priming.idleCalls(shape, depth); idle >= 0; idle--) {
      int steps = idle == 0 ? depth : 0;
      switch (shape) {
        // #for R 2 4 6 8
        // #for V 1..5
        // #if $R < 8 || $V < 3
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

  // #for R 2 4 6 8
  // #for V 1..5
  // #if $R < 8 || $V < 3
  // #set lastI $R - 1
  // #set lastJ $V - 1
  /** With an odd row count the last row repeats; the last vector may overlap the one before it. */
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
    // #for i 0..$lastI
    long a$iAt = $i * aRow;
    // #end
    long a$lastIAt = lastRow * aRow;
    // #for i 0..$R
    // #for j 0..$V
    $Vector c$i$j = $zero;
    // #end
    // #end
    long bLast = lastColumn * $DATA_BYTES;

    for (long end = bAt + depth * bStep; bAt != end; aAt += aStep, bAt += bStep) {
      // #for j 0..$lastJ
      $Vector b$j = $loadData(b, bAt + $j * DATA_WIDTH);
      // #end
      $Vector b$lastJ = $loadData(b, bAt + bLast);
      // #for i 0..$R
      $Vector a$i = $splat($get(a, aAt + a$iAt));
      // #for j 0..$V
      c$i$j = $fma(a$i, b$j, c$i$j);
      // #end
      // #end
    }

    // Every load of C comes before any store, so elements that are covered twice stay right.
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
    // #for i 0..$R
    // #for j 0..$V
    $store(c$i$j, c, row$i + column$j);
    // #end
    // #end
  }
  // #end
  // #end
  // #end
}
