// #variants F32 F64 HalfF32 HalfF64
// #include vector.inc
// #if $P == HalfF32 || $P == HalfF64
// #set shapes 41 81 42 62
// #else
// #set shapes 41 81 42 62 82 43 24 44 64
// #end

/**
 * Tiles for any strides. They check every load, and so start at once. None has six sums, as C2's
 * limit on inlining can then fall among the stores.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // One signature for all.
public final class $PAnyTiles extends Tiles {
  // #include tile-choice.inc

  public $PAnyTiles() {
    super($twin, $LANES, Platform.REGISTERS == 32 ? 4 : 3, $BYTES, false, shapes());
  }

  /** A class apart, so that the Vector API loads only with the first rehearsal. */
  private static final class Code {
    // #include long-leaf.inc
    // #for shape $shapes
    /** Spare rows repeat the last one, and the last vector may overlap the one before it. */
    static void tile$shape(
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
      // #include tile-start.inc
      // #include tile-columns.inc
      // #for i 0..$lastI
      long a$iAt = $rowOf($i) * aRow;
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
      // #include tile-end.inc
    }
    // #end
  }
}
