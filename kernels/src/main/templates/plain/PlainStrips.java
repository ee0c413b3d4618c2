// #variants F32 F64
// #include scalar.inc

/** Four rows against one vector, in arrays. Sums are split as the lanes split them. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PPlainStrips extends Strips implements Gate.Leaf {
  private static final int LANES = $LANES;
  private static final int PIECE = Buffers.PIECE;

  private final Gate multiplying = new Gate(this, 2);
  private final Gate spreading = new Gate(this, 2);
  private final Gate gathering = new Gate(this, 2);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    int count = size * LANES;
    if (gate == multiplying) {
      $TwinStrips.dots(ROWS, count, memory, 0, Stage.ROW, memory, 0, Stage.DOUBLES);
    } else if (gate == spreading) {
      $TwinStrips.addToRows(ROWS, count, memory, Stage.OUT, Stage.ROW, memory, 0, Stage.DOUBLES);
    } else {
      $TwinStrips.addRows(ROWS, count, memory, 0, Stage.ROW, memory, Stage.OUT, Stage.DOUBLES);
    }
  }

  @Override
  public void dots(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] sums) {
    if (multiplying.admits(count + 60L)) {
      $TwinStrips.dots(rows, count, a, aAt, aRow, v, vAt, sums);
    } else {
      dotsByLoops(rows, count, a, aAt, aRow, v, vAt, sums);
    }
  }

  private static void dotsByLoops(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] sums) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    $type[] lanes = buffers.$types(Buffers.FIRST_LINE + 1, ROWS * LANES);
    java.util.Arrays.fill(lanes, 0, ROWS * LANES, 0);
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      // #for i 0..4
      long row$i = aAt + Math.min($i, rows - 1) * aRow;
      $type[] a$i = $PrecisionLines.piece(buffers, $i, a, row$i, first, length);
      // #end
      $type[] x = $PrecisionLines.piece(buffers, ROWS, v, vAt, first, length);
      for (int lane = 0; lane < LANES; lane++) {
        addLane(lane, length, a0, a1, a2, a3, x, lanes);
      }
    }
    for (int i = 0; i < ROWS; i++) {
      sums[i] += $PPlainLoops.total(lanes, i * LANES);
    }
  }

  /** Carries on one lane's sums for four rows, which keeps them in registers. */
  static void addLane(
      int lane,
      int count,
      $type[] a0,
      $type[] a1,
      $type[] a2,
      $type[] a3,
      $type[] x,
      $type[] lanes) {
    // #include apart.inc
    // #for i 0..4
    $type s$i = lanes[$i * LANES + lane];
    // #end
    for (int j = lane; j < count; j += LANES) {
      if (Platform.FMA) {
        // #for i 0..4
        s$i = Math.fma(x[j], a$i[j], s$i);
        // #end
      } else {
        // #for i 0..4
        s$i += x[j] * a$i[j];
        // #end
      }
    }
    // #for i 0..4
    lanes[$i * LANES + lane] = s$i;
    // #end
  }

  /** Adds four rows, each times its factor, to y. */
  static void addFour(
      int count, $type[] factors, $type[] a0, $type[] a1, $type[] a2, $type[] a3, $type[] y) {
    // #include apart.inc
    // #for i 0..4
    $type factor$i = factors[$i];
    // #end
    for (int j = 0; j < count; j++) {
      $type sum = y[j];
      // #for i 0..4
      sum = $fma(factor$i, a$i[j], sum);
      // #end
      y[j] = sum;
    }
  }

  @Override
  public void addToRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    if (spreading.admits(count + 60L)) {
      $TwinStrips.addToRows(rows, count, a, aAt, aRow, v, vAt, factors);
    } else {
      addToRowsByLoops(rows, count, a, aAt, aRow, v, vAt, factors);
    }
  }

  private static void addToRowsByLoops(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] x = $PrecisionLines.piece(buffers, 0, v, vAt, first, length);
      for (int i = 0; i < rows; i++) {
        $type[] row = $PrecisionLines.piece(buffers, 1, a, aAt + i * aRow, first, length);
        $PPlainLoops.combine(length, ($type) factors[i], x, 1, row);
        $PrecisionLines.write(row, 0, a, aAt + i * aRow + (long) first * $BYTES, length);
      }
    }
  }

  @Override
  public void addRows(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    if (gathering.admits(count + 60L)) {
      $TwinStrips.addRows(rows, count, a, aAt, aRow, v, vAt, factors);
    } else {
      addRowsByLoops(rows, count, a, aAt, aRow, v, vAt, factors);
    }
  }

  private static void addRowsByLoops(
      int rows,
      int count,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment v,
      long vAt,
      double[] factors) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    $type[] rounded = buffers.$types(Buffers.FIRST_LINE + 1, ROWS);
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      // #for i 0..4
      rounded[$i] = ($type) factors[$i];
      long row$i = aAt + Math.min($i, rows - 1) * aRow;
      $type[] a$i = $PrecisionLines.piece(buffers, $i, a, row$i, first, length);
      // #end
      $type[] y = $PrecisionLines.piece(buffers, ROWS, v, vAt, first, length);
      addFour(length, rounded, a0, a1, a2, a3, y);
      $PrecisionLines.write(y, 0, v, vAt + (long) first * $BYTES, length);
    }
  }
}
