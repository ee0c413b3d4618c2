// #variants F32 F64
// #include scalar.inc

/** Copies of row-major blocks: in bulk, through arrays, or element by element if they are thin. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PPlainMoves extends Moves implements Gate.Leaf {
  private static final int LANES = $LANES;
  private static final int PIECE = Buffers.PIECE;
  private static final $type[] ZEROS = new $type[PIECE];

  /** The rows and columns of the larger piece that is transposed. */
  private static final int LARGE_PIECE = Platform.BITS == 512 ? 88 : 84;

  /** These count rows where only their overhead is slower than the vector code. */
  private final Gate zeroing = new Gate(this, 8);

  private final Gate shortRows = new Gate(this, 1);
  private final Gate narrowRows = new Gate(this, 10);
  private final Gate longRows = new Gate(this, 8);
  private final Gate scaling = new Gate(this, 0.4);
  private final Gate converting = new Gate(this, 0.4);
  private final Gate largePieces = new Gate(this, LARGE_PIECE, 0.9);
  private final Gate smallPieces = new Gate(this, 44, 1.5);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    int rows = Math.min(size, 3);
    int columns = size == 0 ? 0 : Math.min(size, 4) * LANES - (size == 2 ? 1 : 0);
    long out = Stage.OUT;
    long row = Stage.ROW;
    if (gate == zeroing) {
      $TwinMoves.zero(rows, columns, memory, out, row);
    } else if (gate == shortRows) {
      $TwinMoves.copyShort(size == 0 ? 0 : size == 1 ? 4 : LANES - 1, memory, 0, memory, out);
    } else if (gate == narrowRows) {
      $TwinMoves.copyNarrow(rows, columns, memory, 0, row, memory, out, row);
    } else if (gate == longRows) {
      $TwinMoves.copyVectors(rows, columns, memory, 0, row, memory, out, row);
    } else if (gate == scaling) {
      $TwinMoves.copyScaled(rows, columns, memory, 0, memory, 0, row, memory, out, row);
    } else if (gate == converting) {
      $TwinMoves.convert(rows, columns, memory, 0, row, memory, out, row);
    } else {
      int across = size == 0 ? 0 : 8 + size / 4;
      $TwinMoves.transposeStrip(gate.variant, across, memory, 0, row, memory, out, row);
    }
  }

  @Override
  public void zero(int rows, int columns, MemorySegment to, long toAt, long toRow) {
    if (rows == 0 || columns == 0) {
      return;
    }
    if (zeroing.admits(rows)) {
      $TwinMoves.zero(rows, columns, to, toAt, toRow);
      return;
    }
    for (int i = 0; i < rows; i++) {
      for (int first = 0, length; first < columns; first += length) {
        length = Math.min(PIECE, columns - first);
        $PrecisionLines.write(ZEROS, 0, to, toAt + i * toRow + (long) first * $BYTES, length);
      }
    }
  }

  @Override
  public void copy(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    if (columns < LANES && rows < columns) {
      scatter(rows, columns, from, fromAt, fromRow, $BYTES, to, toAt, toRow, $BYTES);
    } else if (columns < LANES) {
      scatter(columns, rows, from, fromAt, $BYTES, fromRow, to, toAt, $BYTES, toRow);
    } else if (columns > 4 * LANES || rows <= 1) {
      copyLong(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    } else if (narrowRows.admits(rows)) {
      $TwinMoves.copyNarrow(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    } else {
      copyInBulk(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    }
  }

  private void copyLong(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    if (longRows.admits(rows)) {
      $TwinMoves.copyVectors(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    } else {
      copyInBulk(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    }
  }

  private static void copyInBulk(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, PIECE);
    for (int i = 0; i < rows; i++) {
      for (int first = 0, length; first < columns; first += length) {
        length = Math.min(PIECE, columns - first);
        $PrecisionLines.read(from, fromAt + i * fromRow + (long) first * $BYTES, values, 0, length);
        $PrecisionLines.write(values, 0, to, toAt + i * toRow + (long) first * $BYTES, length);
      }
    }
  }

  @Override
  public void copyRow(int columns, MemorySegment from, long fromAt, MemorySegment to, long toAt) {
    if (columns >= LANES) {
      copyLong(1, columns, from, fromAt, 0, to, toAt, 0);
    } else if (columns >= 4 && shortRows.admits(columns)) {
      $TwinMoves.copyShort(columns, from, fromAt, to, toAt);
    } else {
      scatter(1, columns, from, fromAt, 0, $BYTES, to, toAt, 0, $BYTES);
    }
  }

  @Override
  public void copyScaled(
      int rows,
      int columns,
      MemorySegment factors,
      long factorsAt,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    if (scaling.admits(rows * (columns + 60L))) {
      $TwinMoves.copyScaled(
          rows, columns, factors, factorsAt, from, fromAt, fromRow, to, toAt, toRow);
    } else {
      copyScaledByLoops(rows, columns, factors, factorsAt, from, fromAt, fromRow, to, toAt, toRow);
    }
  }

  private static void copyScaledByLoops(
      int rows,
      int columns,
      MemorySegment factors,
      long factorsAt,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, PIECE + 1);
    for (int i = 0; i < rows; i++) {
      $PrecisionLines.read(factors, factorsAt + (long) i * $BYTES, values, PIECE, 1);
      for (int first = 0, length; first < columns; first += length) {
        length = Math.min(PIECE, columns - first);
        $PrecisionLines.read(from, fromAt + i * fromRow + (long) first * $BYTES, values, 0, length);
        scale(length, values[PIECE], values);
        $PrecisionLines.write(values, 0, to, toAt + i * toRow + (long) first * $BYTES, length);
      }
    }
  }

  private static void scale(int count, $type factor, $type[] values) {
    for (int j = 0; j < count; j++) {
      values[j] *= factor;
    }
  }

  @Override
  public void convert(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    if (converting.admits(rows * (columns + 60L))) {
      $TwinMoves.convert(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    } else {
      convertByLoops(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
    }
  }

  private static void convertByLoops(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    $type[] values = buffers.$types(0, PIECE);
    for (int i = 0; i < rows; i++) {
      for (int first = 0, length; first < columns; first += length) {
        length = Math.min(PIECE, columns - first);
        long at = fromAt + i * fromRow + (long) first * $OTHER_BYTES;
        $PrecisionLines.convert(from, at, values, 0, length, buffers);
        $PrecisionLines.write(values, 0, to, toAt + i * toRow + (long) first * $BYTES, length);
      }
    }
  }

  @Override
  public void transpose(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    if (rows < 4 || columns < 4) {
      if (rows <= columns) {
        scatter(rows, columns, from, fromAt, fromRow, $BYTES, to, toAt, $BYTES, toRow);
      } else {
        scatter(columns, rows, from, fromAt, $BYTES, fromRow, to, toAt, toRow, $BYTES);
      }
      return;
    }
    Gate gate = LANES >= 8 && rows >= 8 && columns >= LARGE_PIECE % 10 ? largePieces : smallPieces;
    if (LANES < 4 || !gate.admits((rows + 8L) * (columns + 8L))) {
      transposeInArrays(rows, columns, from, fromAt, fromRow, to, toAt, toRow);
      return;
    }
    // The last strip overlaps the one before it.
    for (int i = 0, height = gate.variant / 10; i < rows; i += height) {
      long first = Math.min(i, rows - height);
      $TwinMoves.transposeStrip(
          gate.variant,
          columns,
          from,
          fromAt + first * fromRow,
          fromRow,
          to,
          toAt + first * $BYTES,
          toRow);
    }
  }

  private static void transposeInArrays(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    for (int top = 0, height; top < rows; top += height) {
      height = Math.min(256, rows - top);
      $type[] line = buffers.$types(1, height);
      for (int left = 0, width; left < columns; left += width) {
        width = Math.min(8192 / height, columns - left);
        $type[] block = buffers.$types(0, height * width);
        for (int i = 0; i < height; i++) {
          $PrecisionLines.read(
              from, fromAt + (top + i) * fromRow + (long) left * $BYTES, block, i * width, width);
        }
        for (int j = 0; j < width; j++) {
          gather(height, block, j, width, line);
          $PrecisionLines.write(
              line, 0, to, toAt + (left + j) * toRow + (long) top * $BYTES, height);
        }
      }
    }
  }

  private static void gather(int count, $type[] block, int at, int step, $type[] line) {
    // #include apart.inc
    for (int i = 0; i < count; i++) {
      line[i] = block[at + i * step];
    }
  }

  /** Copies element by element, with any steps on both sides. */
  private static void scatter(
      int outer,
      int inner,
      MemorySegment from,
      long fromAt,
      long fromOuter,
      long fromInner,
      MemorySegment to,
      long toAt,
      long toOuter,
      long toInner) {
    $pin(from);
    $pin(to);
    for (int i = 0; i < outer; i++, fromAt += fromOuter, toAt += toOuter) {
      long source = fromAt;
      long target = toAt;
      for (int j = 0; j < inner; j++, source += fromInner, target += toInner) {
        $put(to, target, $get(from, source));
      }
    }
  }
}
