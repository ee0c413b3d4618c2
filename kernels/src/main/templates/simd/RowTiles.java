// #variants F32 F64 HalfF32
// #include vector.inc
// #if $P == HalfF32
// #set shapes 81 62
// #else
// #set shapes 81 42 62 82 23 43 63 24 44 64
// #end

/** Tiles for an A by rows, in memory that is not mapped. C2 checks A once, before their loop. */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // One signature for all.
public final class $PRowTiles extends Tiles {
  // #include tile-choice.inc

  public $PRowTiles() {
    super($twin, $LANES, Platform.REGISTERS == 32 ? 4 : 3, $BYTES, false, shapes());
  }

  /** A class apart, so that the Vector API loads only with the first rehearsal. */
  private static final class Code {
    // #include long-leaf.inc
    // #set A_ROW aRow
    // #set A_STEP $BYTESL
    // #set B_STEP bStep
    // #set from from
    // #include tile-sliced.inc
  }
}
