// #variants F32 F64 Mixed
// #include scalar.inc

/** The gates of the vector loops. Their twin is the {@link LoopProduct}. */
public final class $PPlainAxpys extends Axpys implements Gate.Leaf {
  private final Gate anySums = new Gate(this, 0.025 * $BYTES);
  private final Gate oneSum = new Gate(this, 0.025 * $BYTES);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    // #if $type == float
    float[] factors = Stage.FLOATS;
    // #else
    double[] factors = Stage.DOUBLES;
    // #end
    // Having seen only a few sums, C2 often keeps the inner loop's index on the stack.
    add(
        gate == oneSum,
        size,
        Math.min(size, 4),
        factors,
        0,
        memory,
        0,
        Stage.ROW,
        memory,
        Stage.OUT);
  }

  @Override
  public boolean admit(int sums, long elements) {
    long units = (sums + 3) * elements;
    // Where a fit's last problem is left alone, the general loop is compiled and nearly as good.
    return sums > 1 ? anySums.admits(units) : (oneSum.admits(units) || anySums.isOpen());
  }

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
      long cAt) {
    add(sums == 1 && oneSum.isOpen(), sums, steps, ($type[]) a, aAt, b, bAt, bRow, c, cAt);
  }

  private static void add(
      boolean toOne,
      int sums,
      int steps,
      $type[] a,
      int aAt,
      MemorySegment b,
      long bAt,
      long bRow,
      MemorySegment c,
      long cAt) {
    // #for R 4 8
    if (ROWS == $R && toOne) {
      $TwinAxpys.addToOne$R(steps, a, aAt, b, bAt, bRow, c, cAt);
    } else if (ROWS == $R) {
      $TwinAxpys.add$R(sums, steps, a, aAt, b, bAt, bRow, c, cAt);
    }
    // #end
  }
}
