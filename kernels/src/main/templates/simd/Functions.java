// #variants F32 F64
// #include vector.inc

/**
 * Elementary functions and the transforms of random words, from our own series. The Vector API's
 * would change their last bit when C2 takes over.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PFunctions {
  private $PFunctions() {}

  // #include series.inc

  private static final long WIDTH = $LANES * $BYTESL;

  public static void exp(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    Faults.survive();
    $pin(x);
    $pin(y);
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector v = $load(x, xAt + j);
      v =
          v.blend(EXP_LIMIT, v.compare(VectorOperators.GT, EXP_LIMIT))
              .blend(-EXP_LIMIT, v.lt(-EXP_LIMIT));
      // #include exp.inc
      // #if $type == double
      // #set weighed v
      // #include ballast.inc
      // #end
      $store(exponential, y, yAt + j);
    }
  }

  public static void log(int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    Faults.survive();
    $pin(x);
    $pin(y);
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector v = $load(x, xAt + j);
      VectorMask<$Box> subnormal = v.lt($Box.MIN_NORMAL);
      $Vector normal = v.blend(v.mul(($type) (1L << $MANTISSA)), subnormal);
      $Vector bias = $splat(ROUNDER + $BIAS).blend(ROUNDER + $BIAS + $MANTISSA, subnormal);
      // #set x normal
      // #set bias bias
      // #include log.inc
      logarithm = v.blend(logarithm, v.lt($Box.POSITIVE_INFINITY));
      logarithm = logarithm.blend($Box.NaN, v.lt(0)).blend($Box.NEGATIVE_INFINITY, v.eq(0));
      // #set weighed v
      // #include ballast.inc
      $store(logarithm, y, yAt + j);
    }
  }

  /**
   * Passes arguments beyond the limit through unchanged, and returns 1 if there were any, else 0.
   */
  public static $type cosWithinLimit(
      int count, MemorySegment x, long xAt, MemorySegment y, long yAt) {
    Faults.survive();
    if (count == 0) {
      return 0;
    }
    $pin(x);
    $pin(y);
    $Vector passed = $zero;
    for (long j = 0, end = (long) count * $BYTES; j != end; j += WIDTH) {
      $Vector v = $load(x, xAt + j);
      // #include cosine.inc
      VectorMask<$Box> large = v.abs().compare(VectorOperators.GT, COS_LIMIT);
      passed = $exact(passed).blend(1, large);
      // #set weighed v
      // #include ballast.inc
      $store(result.blend(v, large), y, yAt + j);
    }
    return $exact(passed).reduceLanes(VectorOperators.MAX);
  }

  // #define read(species, array, i) IntVector.fromArray(species, array, i)
  // #if $type == float
  // #define words(array, i) Species.INTS_TYPE.cast($read(Species.INTS, array, i))
  // #define toValues(v) $exact(v.convert(VectorOperators.I2F, 0))
  // #else
  // #define words(array, i) Species.HALF_INTS_TYPE.cast($read(Species.HALF_INTS, array, i))
  // #define toValues(v) $exact(v.convertShape(VectorOperators.I2D, Species.F64, 0))
  // #end
  public static void gaussians(int count, int[] words, MemorySegment y, long yAt) {
    $pin(y);
    // Two loops, because the processor overlaps more steps of a short one.
    for (int pair = 0; pair != count / 2; pair += $LANES) {
      int i = pair + (pair & -16);
      $Vector u = $toValues($shiftRight($words(words, i), 1));
      u = u.add(($type) 0.5).mul(($type) 0x1p-31);
      // #set x u
      // #set bias ROUNDER + $BIAS
      // #include log.inc
      // #set weighed u
      // #include ballast.inc
      $store(logarithm.mul(-2).sqrt(), y, yAt + (long) i * $BYTES);
    }
    for (int pair = 0; pair != count / 2; pair += $LANES) {
      int i = pair + (pair & -16);
      $Vector radius = $load(y, yAt + (long) i * $BYTES);
      IntVector angle = $words(words, i + 16);
      $Vector r = $toValues($shiftLeft(angle, 2)).mul(($type) (Math.PI * 0x1p-33));
      // #include sincos.inc
      cosine = cosine.blend(cosine.neg(), $toValues(angle).lt(0)).mul(radius);
      sine = sine.mul(radius);
      VectorMask<$Box> swapped = $toValues($shiftLeft(angle, 1)).lt(0);
      $store(cosine.blend(sine, swapped), y, yAt + (long) i * $BYTES);
      $store(sine.blend(cosine, swapped), y, yAt + (i + 16L) * $BYTES);
    }
  }

  public static void uniforms(int count, int[] words, int[] lowWords, MemorySegment y, long yAt) {
    $pin(y);
    for (int i = 0; i != count; i += $LANES) {
      $Vector u = $toValues($shiftRight($words(words, i), 8)).mul(($type) 0x1p-24);
      // #if $type == double
      u = u.add($toValues($shiftRight($words(lowWords, i), 3)).mul(0x1p-53));
      // #end
      $store(u, y, yAt + (long) i * $BYTES);
    }
  }

  public static void signs(int count, int[] words, MemorySegment y, long yAt) {
    $pin(y);
    for (int i = 0; i != count; i += $LANES) {
      IntVector sign = $words(words, i).lanewise(VectorOperators.ASHR, 31).or(1);
      $store($toValues(sign), y, yAt + (long) i * $BYTES);
    }
  }
}
