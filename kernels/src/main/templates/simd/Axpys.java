// #variants F32 F64 Mixed
// #include vector.inc

/** Two vectors of each row of B stay in registers while every sum passes by. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PAxpys {
  private $PAxpys() {}

  private static final long WIDTH = $LANES * $BYTESL;
  private static final long DATA_WIDTH = $LANES * $DATA_BYTESL;

  // #include long-leaf.inc

  // #for R 4 8
  public static void add$R(
      int sums,
      int steps,
      $type[] a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt) {
    Faults.survive();
    if (steps == 0) {
      return;
    }
    $pin(b);
    $pin(c);
    for (long last = bAt + steps * (2 * DATA_WIDTH); bAt != last; bAt += 2 * DATA_WIDTH) {
      // #include axpy-rows.inc
      int first = aAt;
      long end = cAt + sums * (2 * WIDTH);
      while (true) {
        // #define factorOfRow(n) a[first + $k]
        // #include axpy-sum.inc
        first += Axpys.DEPTH;
        cAt += 2 * WIDTH;
        if (cAt == end) {
          break;
        }
      }
    }
  }

  /** The same for one sum. With no loop inside, C2 checks the memory's owner only once. */
  public static void addToOne$R(
      int steps,
      $type[] a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt) {
    Faults.survive();
    if (steps == 0) {
      return;
    }
    $pin(b);
    $pin(c);
    // #for k 0..$R
    $type a$k = a[aAt + $k];
    // #end
    for (long last = bAt + steps * (2 * DATA_WIDTH); bAt != last; bAt += 2 * DATA_WIDTH) {
      // #include axpy-rows.inc
      // #define factorOfRow(n) a$k
      // #include axpy-sum.inc
      cAt += 2 * WIDTH;
    }
  }
  // #end
}
