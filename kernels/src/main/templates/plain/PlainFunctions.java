// #variants F32 F64
// #include scalar.inc

/** The series of the vector leaves, one element at a time. */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"}) // F32 needs no low words.
public final class $PPlainFunctions extends Functions implements Gate.Leaf {
  // #include series.inc

  private final Gate exponentials = new Gate(this, 1.0 * $BYTES);
  private final Gate logarithms = new Gate(this, 1.0 * $BYTES);
  private final Gate cosines = new Gate(this, 1.2 * $BYTES);
  private final Gate gaussians = new Gate(this, 1.5 * $BYTES);
  private final Gate uniforms = new Gate(this, 1);
  private final Gate signs = new Gate(this, 0.5);

  @Override
  public void rehearse(Gate gate, MemorySegment memory, int size) {
    int count = Math.min(size, 3) * $LANES;
    int words = Math.min(size, 1) * Threefry.GROUP;
    if (gate == exponentials) {
      $TwinFunctions.exp(count, memory, 0, memory, Stage.OUT);
    } else if (gate == logarithms) {
      $TwinFunctions.log(count, memory, 0, memory, Stage.OUT);
    } else if (gate == cosines) {
      $TwinFunctions.cosWithinLimit(count, memory, 0, memory, Stage.OUT);
    } else if (gate == gaussians) {
      $TwinFunctions.gaussians(words, Stage.WORDS, memory, Stage.OUT);
    } else if (gate == uniforms) {
      $TwinFunctions.uniforms(words, Stage.WORDS, Stage.WORDS, memory, Stage.OUT);
    } else {
      $TwinFunctions.signs(words, Stage.WORDS, memory, Stage.OUT);
    }
  }

  @Override
  public void exp(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    if (exponentials.admits(count)) {
      $TwinFunctions.exp(count, x, xAt, y, yAt);
    } else {
      map(exponentials, count, x, xAt, y, yAt);
    }
  }

  @Override
  public void log(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    if (logarithms.admits(count)) {
      $TwinFunctions.log(count, x, xAt, y, yAt);
    } else {
      map(logarithms, count, x, xAt, y, yAt);
    }
  }

  @Override
  public void cos(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    if (!cosines.admits(count)) {
      map(cosines, count, x, xAt, y, yAt);
    } else if ($TwinFunctions.cosWithinLimit(count, x, xAt, y, yAt) > 0) {
      for (long at = yAt, end = yAt + (long) count * $BYTES; at != end; at += $BYTES) {
        if (Math.abs($get(y, at)) > COS_LIMIT) {
          $put(y, at, cosOf($get(y, at)));
        }
      }
    }
  }

  private void map(Gate function, int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, Buffers.PIECE);
    for (int first = 0, length; first < count; first += length) {
      length = Math.min(Buffers.PIECE, count - first);
      $PrecisionLines.read(x, xAt + (long) first * $BYTES, values, 0, length);
      for (int j = 0; j < length; j++) {
        $type v = values[j];
        values[j] = function == exponentials ? expOf(v) : function == cosines ? cosOf(v) : logOf(v);
      }
      $PrecisionLines.write(values, 0, y, yAt + (long) first * $BYTES, length);
    }
  }

  public static $type expOf($type x) {
    $type v = x > EXP_LIMIT ? EXP_LIMIT : x < -EXP_LIMIT ? -EXP_LIMIT : x;
    // #include exp.inc
    return exponential;
  }

  private static $type logOf($type v) {
    if (!(v > 0 && v < $Box.POSITIVE_INFINITY)) {
      return v == 0 ? $Box.NEGATIVE_INFINITY : v < 0 ? $Box.NaN : v;
    }
    boolean subnormal = v < $Box.MIN_NORMAL;
    $type normal = subnormal ? v * ($type) (1L << $MANTISSA) : v;
    $type bias = subnormal ? ROUNDER + $BIAS + $MANTISSA : ROUNDER + $BIAS;
    // #set x normal
    // #set bias bias
    // #include log.inc
    return logarithm;
  }

  public static $type cosOf($type v) {
    if (Math.abs(v) > COS_LIMIT) {
      return ($type) StrictMath.cos(v);
    }
    // #include quadrant.inc
    // By quadrant: cos, -sin, -cos, sin. A branch would mispredict.
    $bits quadrant = $asBits(rounded);
    $bits odd = -(quadrant & 1);
    $bits chosen = ($asBits(cosine) & ~odd) | ($asBits(sine) & odd);
    return $asValues(chosen ^ (((quadrant + 1) & 2) << (8 * $BYTES - 2)));
  }

  @Override
  public void gaussians(int count, int[] words, MemorySegment y, long yAt) {
    if (gaussians.admits(count)) {
      $TwinFunctions.gaussians(count, words, y, yAt);
    } else {
      gaussiansByLoops(count, words, y, yAt);
    }
  }

  private static void gaussiansByLoops(int count, int[] words, MemorySegment y, long yAt) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, count);
    for (int pair = 0; pair < count / 2; pair++) {
      drawPair(words, pair + (pair & -16), values);
    }
    $PrecisionLines.write(values, 0, y, yAt, count);
  }

  private static void drawPair(int[] words, int i, $type[] values) {
    $type u = (($type) (words[i] >>> 1) + ($type) 0.5) * ($type) 0x1p-31;
    $type radius = ($type) Math.sqrt(logOf(u) * -2);
    // 30 bits give an angle within pi / 4 of 0; the other two reflect it to any quadrant.
    int angle = words[i + 16];
    $type r = ($type) (angle << 2) * ($type) (Math.PI * 0x1p-33);
    // #include sincos.inc
    int swap = (angle >>> 26) & 16;
    values[i + swap] = cosine * ($type) ((angle >> 31) | 1) * radius;
    values[i + 16 - swap] = sine * radius;
  }

  @Override
  public void uniforms(int count, int[] words, int[] lowWords, MemorySegment y, long yAt) {
    if (uniforms.admits(count)) {
      $TwinFunctions.uniforms(count, words, lowWords, y, yAt);
    } else {
      uniformsByLoops(count, words, lowWords, y, yAt);
    }
  }

  private static void uniformsByLoops(
      int count, int[] words, int[] lowWords, MemorySegment y, long yAt) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, count);
    for (int i = 0; i < count; i++) {
      values[i] = ($type) (words[i] >>> 8) * ($type) 0x1p-24;
      // #if $type == double
      values[i] += (lowWords[i] >>> 3) * 0x1p-53;
      // #end
    }
    $PrecisionLines.write(values, 0, y, yAt, count);
  }

  @Override
  public void signs(int count, int[] words, MemorySegment y, long yAt) {
    if (signs.admits(count)) {
      $TwinFunctions.signs(count, words, y, yAt);
    } else {
      signsByLoops(count, words, y, yAt);
    }
  }

  private static void signsByLoops(int count, int[] words, MemorySegment y, long yAt) {
    // #include apart.inc
    $type[] values = Buffers.ofThread().$types(0, count);
    for (int i = 0; i < count; i++) {
      values[i] = ($type) ((words[i] >> 31) | 1);
    }
    $PrecisionLines.write(values, 0, y, yAt, count);
  }
}
