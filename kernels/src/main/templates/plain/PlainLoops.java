// #variants F32 F64
// #include scalar.inc

/** Arithmetic along contiguous rows, a piece at a time. Sums are split as the lanes split them. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PPlainLoops extends Loops implements Gate.Leaf {
  private static final int LANES = $LANES;
  private static final int PIECE = Buffers.PIECE;

  private final Gate adding = new Gate(this, 0.3);
  private final Gate multiplying = new Gate(this, 0.6);
  private final Gate searching = new Gate(this, 0.6);
  private final Gate ranking = new Gate(this, 0.8);
  private final Gate rectifying = new Gate(this, 0.4);
  private final Gate swapping = new Gate(this, 0.3);
  private final Gate rotating = new Gate(this, 0.8);
  private final Gate solving = new Gate(this, 3);
  private final Gate reflecting = new Gate(this, 3);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    // The odd size leaves a tail, and the larger ones a sum of both kinds.
    int count = size * LANES + (size == 2 ? 0 : Math.min(size, LANES - 1));
    long out = Stage.OUT;
    if (gate == adding) {
      $TwinLoops.axpby(count, 1, memory, 0, size % 2, memory, out);
    } else if (gate == multiplying) {
      $TwinLoops.dot(count, memory, 0, memory, 0);
    } else if (gate == searching) {
      $TwinLoops.maxAbs(count, memory, 0);
    } else if (gate == ranking) {
      $TwinLoops.max(count, memory, 0);
    } else if (gate == rectifying) {
      $TwinLoops.relu(count, memory, 0, memory, out);
    } else if (gate == swapping) {
      $TwinLoops.swap(count, memory, out, out);
    } else if (gate == rotating) {
      $TwinLoops.rotate(count, 0, 0, memory, out, out);
    } else if (gate == solving) {
      $TwinLoops.solveStrip(STRIP, size * LANES, Stage.DOUBLES, memory, out, Stage.ROW);
    } else {
      int to = size == 0 ? -1 : size * LANES;
      $TwinLoops.symmetricStrip(0, size / 8 * LANES, to, memory, 0, Stage.ROW, memory, 0, out, 0);
    }
  }

  private static $type[] piece(int slot, MemorySegment memory, long at, int first, int count) {
    return $PrecisionLines.piece(Buffers.ofThread(), slot, memory, at, first, count);
  }

  @Override
  public void axpby(
      int count, double alpha, MemorySegment x, long xAt, double beta, MemorySegment y, long yAt) {
    if (adding.admits(count + 100L)) {
      $TwinLoops.axpby(count, alpha, x, xAt, beta, y, yAt);
    } else {
      axpbyByLoops(count, alpha, x, xAt, beta, y, yAt);
    }
  }

  private static void axpbyByLoops(
      int count, double alpha, MemorySegment x, long xAt, double beta, MemorySegment y, long yAt) {
    // #include apart.inc
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] sums = piece(1, y, yAt, first, length);
      if (($type) beta == 0) {
        java.util.Arrays.fill(sums, 0, length, 1);
      }
      combine(length, ($type) alpha, piece(0, x, xAt, first, length), ($type) beta, sums);
      $PrecisionLines.write(sums, 0, y, yAt + (long) first * $BYTES, length);
    }
  }

  static void combine(int count, $type alpha, $type[] x, $type beta, $type[] y) {
    // #include apart.inc
    for (int j = 0; j < count; j++) {
      y[j] = $fma(x[j], alpha, beta * y[j]);
    }
  }

  @Override
  public double dot(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    if (multiplying.admits(count + 100L)) {
      return $TwinLoops.dot(count, x, xAt, y, yAt);
    }
    return dotByLoops(count, x, xAt, y, yAt);
  }

  private static double dotByLoops(
      int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    // #include apart.inc
    $type[] sums = Buffers.ofThread().$types(2, 4 * LANES);
    java.util.Arrays.fill(sums, 0, 4 * LANES, 0);
    int fours = count & -(4 * LANES);
    for (int first = 0, length; first < fours; first += length) {
      length = Math.min(PIECE, fours - first);
      addProducts(
          length,
          piece(0, x, xAt, first, length),
          0,
          piece(1, y, yAt, first, length),
          0,
          sums,
          4 * LANES);
    }
    foldFour(sums);
    int rest = count - fours;
    $type[] left = piece(0, x, xAt, fours, rest);
    $type[] right = piece(1, y, yAt, fours, rest);
    addProducts(rest & -LANES, left, 0, right, 0, sums, LANES);
    double result = total(sums, 0);
    for (int j = rest & -LANES; j < rest; j++) {
      result += (double) left[j] * right[j];
    }
    return result;
  }

  /** Element j goes to the sum j modulo the ways, which are a power of two. */
  static void addProducts(
      int count, $type[] x, int xAt, $type[] y, int yAt, $type[] sums, int ways) {
    // #include apart.inc
    for (int j = 0; j < count; j++) {
      sums[j & (ways - 1)] = $fma(x[xAt + j], y[yAt + j], sums[j & (ways - 1)]);
    }
  }

  /** Adds four vectors of sums into the first. */
  static void foldFour($type[] sums) {
    for (int l = 0; l < LANES; l++) {
      sums[l] = (sums[l] + sums[l + LANES]) + (sums[l + 2 * LANES] + sums[l + 3 * LANES]);
    }
  }

  /** Adds the lanes in the order of sum-lanes.inc. */
  static $type total($type[] lanes, int at) {
    for (int distance = LANES / 2; distance > 0; distance /= 2) {
      for (int l = at; l < at + distance; l++) {
        lanes[l] += lanes[l + distance];
      }
    }
    return lanes[at];
  }

  @Override
  public double maxAbs(int count, MemorySegment x, long xAt) {
    if (searching.admits(count)) {
      return $TwinLoops.maxAbs(count, x, xAt);
    }
    return maxAbsByLoops(count, x, xAt);
  }

  private static double maxAbsByLoops(int count, MemorySegment x, long xAt) {
    // #include apart.inc
    $type top = 0;
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      top = largest(top, piece(0, x, xAt, first, length), length);
    }
    return top;
  }

  private static $type largest($type top, $type[] values, int count) {
    for (int j = 0; j < count; j++) {
      top = Math.max(top, Math.abs(values[j]));
    }
    return top;
  }

  @Override
  public double max(int count, MemorySegment x, long xAt) {
    return ranking.admits(count) ? $TwinLoops.max(count, x, xAt) : maxByLoops(count, x, xAt);
  }

  private static double maxByLoops(int count, MemorySegment x, long xAt) {
    // #include apart.inc
    $type top = $Box.NEGATIVE_INFINITY;
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] values = piece(0, x, xAt, first, length);
      for (int j = 0; j < length; j++) {
        top = Math.max(top, values[j]);
      }
    }
    return top;
  }

  @Override
  public void relu(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    if (rectifying.admits(count + 100L)) {
      $TwinLoops.relu(count, x, xAt, y, yAt);
    } else {
      reluByLoops(count, x, xAt, y, yAt);
    }
  }

  private static void reluByLoops(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    // #include apart.inc
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] values = piece(0, x, xAt, first, length);
      for (int j = 0; j < length; j++) {
        values[j] = Math.max(values[j], 0);
      }
      $PrecisionLines.write(values, 0, y, yAt + (long) first * $BYTES, length);
    }
  }

  @Override
  public void swap(int count, MemorySegment memory, long xAt, long yAt) {
    if (swapping.admits(count + 100L)) {
      $TwinLoops.swap(count, memory, xAt, yAt);
    } else {
      swapByLoops(count, memory, xAt, yAt);
    }
  }

  private static void swapByLoops(int count, MemorySegment memory, long xAt, long yAt) {
    // #include apart.inc
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] x = piece(0, memory, xAt, first, length);
      $type[] y = piece(1, memory, yAt, first, length);
      $PrecisionLines.write(y, 0, memory, xAt + (long) first * $BYTES, length);
      $PrecisionLines.write(x, 0, memory, yAt + (long) first * $BYTES, length);
    }
  }

  @Override
  public void rotate(
      int count, double cosine, double sine, MemorySegment memory, long xAt, long yAt) {
    if (rotating.admits(count + 60L)) {
      $TwinLoops.rotate(count, cosine, sine, memory, xAt, yAt);
    } else {
      rotateByLoops(count, cosine, sine, memory, xAt, yAt);
    }
  }

  private static void rotateByLoops(
      int count, double cosine, double sine, MemorySegment memory, long xAt, long yAt) {
    // #include apart.inc
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(PIECE, count - first);
      $type[] x = piece(0, memory, xAt, first, length);
      $type[] y = piece(1, memory, yAt, first, length);
      turn(length, ($type) cosine, ($type) sine, x, y);
      $PrecisionLines.write(x, 0, memory, xAt + (long) first * $BYTES, length);
      $PrecisionLines.write(y, 0, memory, yAt + (long) first * $BYTES, length);
    }
  }

  private static void turn(int count, $type cosine, $type sine, $type[] x, $type[] y) {
    for (int j = 0; j < count; j++) {
      $type first = x[j];
      $type second = y[j];
      x[j] = cosine * first + sine * second;
      y[j] = cosine * second - sine * first;
    }
  }

  @Override
  public void solveStrip(
      int rows, int columns, double[] triangle, MemorySegment x, long xAt, long xRow) {
    if (solving.admits(columns + 40L)) {
      $TwinLoops.solveStrip(rows, columns, triangle, x, xAt, xRow);
    } else {
      solveStripByLoops(rows, columns, triangle, x, xAt, xRow);
    }
  }

  private static void solveStripByLoops(
      int rows, int columns, double[] triangle, MemorySegment x, long xAt, long xRow) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    for (int first = 0, length; first < columns; first += length) {
      length = Math.min(PIECE, columns - first);
      for (int i = 0; i < rows; i++) {
        $type[] row = piece(i, x, xAt + i * xRow, first, length);
        for (int k = 0; k < i; k++) {
          combine(length, ($type) - triangle[STRIP * i + k], buffers.$types(k, length), 1, row);
        }
        scale(length, ($type) triangle[(STRIP + 1) * i], row);
        $PrecisionLines.write(row, 0, x, xAt + i * xRow + (long) first * $BYTES, length);
      }
    }
  }

  private static void scale(int count, $type factor, $type[] values) {
    for (int j = 0; j < count; j++) {
      values[j] *= factor;
    }
  }

  @Override
  public void symmetricStrip(
      int from,
      int mirrorFrom,
      int to,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment vectors,
      long vAt,
      long yAt,
      int row) {
    if (reflecting.admits(to - from + 60L)) {
      $TwinLoops.symmetricStrip(from, mirrorFrom, to, a, aAt, aRow, vectors, vAt, yAt, row);
    } else {
      symmetricStripByLoops(from, mirrorFrom, to, a, aAt, aRow, vectors, vAt, yAt, row);
    }
  }

  private static void symmetricStripByLoops(
      int from,
      int mirrorFrom,
      int to,
      MemorySegment a,
      long aAt,
      long aRow,
      MemorySegment vectors,
      long vAt,
      long yAt,
      int row) {
    // #include apart.inc
    Buffers buffers = Buffers.ofThread();
    $type[] own = $PrecisionLines.piece(buffers, STRIP + 2, vectors, vAt, row, STRIP);
    $type[] lanes = buffers.$types(STRIP + 3, STRIP * LANES);
    java.util.Arrays.fill(lanes, 0, STRIP * LANES, 0);
    for (int first = from, length; first < to; first += length) {
      length = Math.min(PIECE, (first < mirrorFrom ? mirrorFrom : to) - first);
      // #for i 0..4
      $type[] a$i = $PrecisionLines.piece(buffers, $i, a, aAt + $i * aRow, first, length);
      // #end
      $type[] v = $PrecisionLines.piece(buffers, STRIP, vectors, vAt, first, length);
      for (int lane = 0; lane < LANES; lane++) {
        $PPlainStrips.addLane(lane, length, a0, a1, a2, a3, v, lanes);
      }
      if (first >= mirrorFrom) {
        $type[] y = $PrecisionLines.piece(buffers, STRIP + 1, vectors, yAt, first, length);
        $PPlainStrips.addFour(length, own, a0, a1, a2, a3, y);
        $PrecisionLines.write(y, 0, vectors, yAt + (long) first * $BYTES, length);
      }
    }
    $type[] y = piece(1, vectors, yAt, row, STRIP);
    for (int i = 0; i < STRIP; i++) {
      y[i] += total(lanes, i * LANES);
    }
    $PrecisionLines.write(y, 0, vectors, yAt + (long) row * $BYTES, STRIP);
  }
}
