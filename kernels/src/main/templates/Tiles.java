// #variants F32 F64 HalfF32 HalfF64 PlainF32 PlainF64 PlainMixed
// #variants RowF32 RowF64 RowMixed PanelF32 PanelF64 PairF32 PairF64 StripF32 StripF64
// #include prelude.inc
// #set vectors 4
// #if $P == RowF32 || $P == RowF64 || $P == RowMixed
// #set kind row
// #else
// #set kind general
// #end
// #if $P == PanelF32 || $P == PanelF64
// #set kind packed
// #end
// #if $P == PairF32 || $P == PairF64
// #set kind packed
// #set vectors 2
// #end
// #set shapes 21 22 23 24 41 42 43 44 61 62 63 64 81 82
// #if $kind == row
// #set shapes $shapes 34
// #end
// #if $kind == packed
// #set shapes 34 43 44 61 62 63 64 81 82
// #end
// #if $P == StripF32 || $P == StripF64
// #set kind strip
// #set shapes 21 22 23 24 41 42 43 44
// #end
// #if $vectors == 2
// #set shapes 62 81 82
// #end
// #if $kind == packed
// #define rowOf(n) Math.min(n, lastRow)
// #else
// #define rowOf(n) n
// #end

/**
 * Register tiles of 2 to 8 rows by 1 to 4 vectors, where nearly every flop of the library is spent.
 *
 * <p>The general tiles take any A and check every load. The row tiles take A by rows in a counted
 * loop, which lets C2 check A once beforehand: they start more slowly, and then need little more
 * than half the instructions. The panel and pair tiles also know the stride of B, four or two
 * vectors, and have no check in the loop. Nor have the strip tiles, which serve factorisations:
 * their A is by columns, and it and B have one fixed stride. No tile branches on its data, so none
 * deoptimises.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // One signature for all.
public final class $PTiles extends Tiles {
  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  private final Priming priming = new Priming();

  // #include long-leaf.inc

  public $PTiles() {
    // #if $kind == general || $kind == strip
    super($LANES, Platform.REGISTERS == 32 ? 4 : 3, $BYTES, $DATA_BYTES);
    // #else
    super($LANES, $vectors, $BYTES, $DATA_BYTES);
    // #end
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
    int vectors = (columns + $LANES - 1) / $LANES;
    // #if $kind == packed
    // Short strips are rare here, and spare rows cost them less than compiling tiles of their own.
    // #if $vectors == 2
    int shape = shape(Math.max(rows, tallest(vectors)), vectors);
    // #else
    int shape = shape(Math.max(rows, Math.min(6, tallest(vectors))), vectors);
    // #end
    // #else
    int shape = shape(rows, vectors);
    // #end
    for (int idle = priming.idleCalls(shape, depth); idle >= 0; idle--) {
      int steps = idle == 0 ? depth : 0;
      switch (shape) {
        // #for shape $shapes
        // #set R $shape / 10
        // #set V $shape % 10
        case $shape ->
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
        default -> throw new AssertionError("no tile of " + rows + " x " + columns);
      }
    }
  }

  // #for shape $shapes
  // #set R $shape / 10
  // #set V $shape % 10
  // #set sums $R * $V
  // #set lastI $R - 1
  // #set lastJ $V - 1
  /** Spare rows repeat the last one, and the last vector may overlap the one before it. */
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
    $Vector none = $typedZero;
    // #for i 0..$R
    // #for j 0..$V
    $Vector c$i$j = none;
    // #end
    // #end
    // #if $kind == packed || $kind == strip
    // #for j 0..$V
    long b$jAt = bAt + $j * DATA_WIDTH;
    // #end
    // #else
    // #for j 0..$lastJ
    long b$jAt = $j * DATA_WIDTH;
    // #end
    long b$lastJAt = lastColumn * $DATA_BYTES;
    // #end
    // #if $kind != general
    // #if $kind == strip
    // #define elementOfA(n) $get(a, aAt + n * $BYTESL + k * STRIP_STEP_$Precision)
    // #else
    // #for i 0..$lastI
    long a$iAt = aAt + $rowOf($i) * aRow;
    // #end
    long a$lastIAt = aAt + lastRow * aRow;
    // #define elementOfA(n) $get(a, a$iAt + k * $BYTESL)
    // #end
    for (int k = 0; k < depth; k++) {
      // #include long-leaf-locals.inc
      // #if $kind == packed
      long from = k * ($vectors * WIDTH);
      // #end
      // #if $kind == strip
      long from = k * STRIP_STEP_$Precision;
      // #end
      // #if $kind == row
      long from = bAt + k * bStep;
      // #end
      // #if $V == 4 || $sums > 12
      // #for i 0..$R
      $Vector a$i = $splat($elementOfA($i));
      // #end
      // #for j 0..$V
      // #if $kind$shape == packed34
      // #if $j > 0
      if (k == NEVER - $j) {
        break;
      }
      // #end
      // #end
      $Vector b$j = $loadData(b, from + b$jAt);
      // #for i 0..$R
      c$i$j = $fma(a$i, b$j, $exact(c$i$j));
      // #end
      // #end
      // #else
      // #for j 0..$V
      $Vector b$j = $loadData(b, from + b$jAt);
      // #end
      // #for i 0..$R
      // #set place $shape:$i
      // #if $place == 43:1 || $place == 43:2 || $place == 43:3 || $place == 62:2 || $place == 62:4
      if (Platform.REGISTERS < 32 && k == NEVER - $i) {
        break;
      }
      // #end
      $Vector a$i = $splat($elementOfA($i));
      // #for j 0..$V
      c$i$j = $fma(a$i, b$j, $exact(c$i$j));
      // #end
      // #end
      // #end
    }
    // #else
    // #for i 0..$lastI
    long a$iAt = $i * aRow;
    // #end
    long a$lastIAt = lastRow * aRow;
    for (long end = bAt + depth * bStep; bAt != end; aAt += aStep, bAt += bStep) {
      // #include long-leaf-locals.inc
      // #for j 0..$V
      $Vector b$j = $loadData(b, bAt + b$jAt);
      // #end
      // #for i 0..$R
      $Vector a$i = $splat($get(a, aAt + a$iAt));
      // #for j 0..$V
      c$i$j = $fma(a$i, b$j, $exact(c$i$j));
      // #end
      // #end
    }
    // #end

    // Every load of C comes before any store, and a spare row is stored before the real one.
    // #include long-leaf-locals.inc
    $Vector alphas = $splat(alpha);
    $Vector betas = $splat(beta);
    $nonZero(readsC, betas);
    // #for j 0..$lastJ
    long column$j = $j * WIDTH;
    // #end
    long column$lastJ = lastColumn * $BYTES;
    // #for i 0..$lastI
    long row$i = cAt + $rowOf($i) * cRow;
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
}
