// #variants F32 F64
// #include vector.inc

/** Copies of row-major blocks. A row's last vector overlaps the one before it, to avoid masks. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PMoves {
  private $PMoves() {}

  private static final long WIDTH = $LANES * $BYTESL;

  public static void zero(int rows, int columns, MemorySegment to, long toAt, long toRow) {
    if (rows == 0) {
      return;
    }
    $pin(to);
    long bytes = (long) columns * $BYTES;
    long whole = bytes & -WIDTH;
    for (int i = 0; i < rows; i++, toAt += toRow) {
      long j = 0;
      for (; j != whole; j += WIDTH) {
        $store($zero, to, toAt + j);
      }
      for (; j != bytes; j += $BYTES) {
        $put(to, toAt + j, 0);
      }
    }
  }

  /** Copies a row of at least four elements, and less than a vector. */
  public static void copyShort(
      int columns, MemorySegment from, long fromAt, MemorySegment to, long toAt) {
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(from);
    $pin(to);
    long bytes = (long) columns * $BYTES;
    // #for N 8 4
    // #set part Species.$Precision_X$N
    if ($LANES > $N && columns >= $N) {
      long last = bytes - $N * $BYTES;
      // #for j 0 last
      $part_TYPE
          .cast($Vector.fromMemorySegment($part, from, fromAt + $j, Species.ORDER))
          .intoMemorySegment(to, toAt + $j, Species.ORDER);
      // #end
      return;
    }
    // #end
  }

  /**
   * Moves two or four vectors of each row, some of them twice, which is cheaper than an inner loop.
   */
  public static void copyNarrow(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(from);
    $pin(to);
    long last = (long) columns * $BYTES - WIDTH;
    long end = fromAt + rows * fromRow;
    if (last > WIDTH) {
      long third = Math.min(2 * WIDTH, last);
      for (; fromAt != end; fromAt += fromRow, toAt += toRow) {
        // #for j 0 WIDTH third last
        $store($load(from, fromAt + $j), to, toAt + $j);
        // #end
      }
    } else {
      for (; fromAt != end; fromAt += fromRow, toAt += toRow) {
        // #for j 0 last
        $store($load(from, fromAt + $j), to, toAt + $j);
        // #end
      }
    }
  }

  public static void copyVectors(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(from);
    $pin(to);
    long last = (long) columns * $BYTES - WIDTH;
    long end = (last + WIDTH - 1) & -WIDTH;
    for (int i = 0; i < rows; i++, fromAt += fromRow, toAt += toRow) {
      for (long j = 0; j != end; j += WIDTH) {
        $store($load(from, fromAt + j), to, toAt + j);
      }
      $store($load(from, fromAt + last), to, toAt + last);
    }
  }

  public static void copyScaled(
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
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(factors);
    $pin(from);
    $pin(to);
    long last = (long) columns * $BYTES - WIDTH;
    if (last <= WIDTH) {
      long end = factorsAt + (long) rows * $BYTES;
      for (; factorsAt != end; fromAt += fromRow, toAt += toRow, factorsAt += $BYTES) {
        $Vector factor = $splat($get(factors, factorsAt));
        $Vector tail = $mul($load(from, fromAt + last), factor);
        $store($mul($load(from, fromAt), factor), to, toAt);
        $store(tail, to, toAt + last);
      }
      return;
    }
    long end = (last + WIDTH - 1) & -WIDTH;
    for (int i = 0; i < rows; i++, fromAt += fromRow, toAt += toRow, factorsAt += $BYTES) {
      $Vector factor = $splat($get(factors, factorsAt));
      $Vector tail = $mul($load(from, fromAt + last), factor);
      for (long j = 0; j != end; j += WIDTH) {
        $store($mul($load(from, fromAt + j), factor), to, toAt + j);
      }
      $store(tail, to, toAt + last);
    }
  }

  public static void convert(
      int rows,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(from);
    $pin(to);
    for (int i = 0; i < rows; i++, fromAt += fromRow, toAt += toRow) {
      long j = 0;
      for (long end = columns & -Platform.F64_LANES; j != end; j += Platform.F64_LANES) {
        // #if $type == double
        $store($widen(from, fromAt + 4 * j), to, toAt + 8 * j);
        // #else
        DoubleVector wide =
            DoubleVector.fromMemorySegment(Species.F64, from, fromAt + 8 * j, Species.ORDER);
        wide = Species.F64_TYPE.cast(wide);
        FloatVector narrow =
            $halfFloats(wide.convertShape(VectorOperators.D2F, Species.HALF_F32, 0));
        narrow.intoMemorySegment(to, toAt + 4 * j, Species.ORDER);
        // #end
      }
      for (; j < columns; j++) {
        $type value = ($type) from.get($OTHER_LAYOUT, fromAt + $OTHER_BYTES * j);
        $put(to, toAt + $BYTES * j, value);
      }
    }
  }

  // #set pieces 88 84 44
  /** Transposes as many rows as the piece's first digit says. */
  public static void transposeStrip(
      int piece,
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    switch (piece) {
      // #for piece $pieces
      case $piece -> transpose$piece(columns, from, fromAt, fromRow, to, toAt, toRow);
      // #end
      default -> throw new AssertionError(piece);
    }
  }

  // #for piece $pieces
  // #set R $piece / 10
  // #set C $piece % 10
  // #set square Species.$Precision_X$R
  // #define read(at) $square_TYPE.cast($Vector.fromMemorySegment($square, from, at, Species.ORDER))
  /**
   * Transposes $R rows, $C columns at a time. Each stage has rows a distance apart exchange the
   * lanes that are the same distance apart. Only AVX-512 picks lanes from two vectors in one
   * instruction, which makes a whole square of 8 a short leaf.
   */
  private static void transpose$piece(
      int columns,
      MemorySegment from,
      long fromAt,
      long fromRow,
      MemorySegment to,
      long toAt,
      long toRow) {
    Faults.survive();
    if (columns == 0) {
      return;
    }
    $pin(from);
    $pin(to);
    long end = (columns + $C - 1L) & -$C;
    for (long j = 0; j != end; j += $C) {
      long first = Math.min(j, columns - $C);
      long at = fromAt + first * $BYTES;
      // #for i 0..$C
      $Vector r$i = $read(at);
      // #if $R > $C
      // The upper half is that of a later row. The unused lanes lie between the two rows.
      r$i = r$i.blend($read(at + $C * (fromRow - $BYTES)), $square_UPPER_$C);
      // #end
      at += fromRow;
      // #end
      $Vector moved;
      // #for d 1 2 4
      // #if $d < $C
      // #for i 0..$C
      // #set block $i / $d
      // #set upper $block % 2
      // #if $upper == 0
      // #set partner $i + $d
      // #if $C == 8
      moved = $square_LOWS_$d.selectFrom(r$i, r$partner);
      r$partner = $square_HIGHS_$d.selectFrom(r$i, r$partner);
      r$i = moved;
      // #else
      moved = r$partner.blend(r$i, $square_UPPER_$d).rearrange($square_SWAP_$d);
      r$i = r$i.blend(moved, $square_UPPER_$d);
      r$partner = moved.blend(r$partner, $square_UPPER_$d);
      // #end
      // #end
      // #end
      // #end
      // #end
      at = toAt + first * toRow;
      // #for i 0..$C
      r$i.intoMemorySegment(to, at, Species.ORDER);
      at += toRow;
      // #end
    }
  }

  // #end
}
