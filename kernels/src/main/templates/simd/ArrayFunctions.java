// #variants F64
// #include vector.inc

/** {@link $PFunctions} in place, on the whole vectors of an array. */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "UnusedVariable"})
public final class $PArrayFunctions {
  private $PArrayFunctions() {}

  // #include series.inc

  public static void exp(int count, double[] values, int from) {
    for (int j = from, end = from + count; j != end; j += $LANES) {
      $Vector v = $loadArray(values, j);
      v =
          v.blend(EXP_LIMIT, v.compare(VectorOperators.GT, EXP_LIMIT))
              .blend(-EXP_LIMIT, v.lt(-EXP_LIMIT));
      // #include exp.inc
      $exact(exponential).intoArray(values, j);
    }
  }

  /**
   * Passes arguments beyond the limit through unchanged, and returns 1 if there were any, else 0.
   */
  public static double cosWithinLimit(int count, double[] values) {
    if (count == 0) {
      return 0;
    }
    $Vector passed = $zero;
    for (int j = 0; j != count; j += $LANES) {
      $Vector v = $loadArray(values, j);
      // #include cosine.inc
      VectorMask<$Box> large = v.abs().compare(VectorOperators.GT, COS_LIMIT);
      passed = $exact(passed).blend(1, large);
      $exact(result.blend(v, large)).intoArray(values, j);
    }
    return $exact(passed).reduceLanes(VectorOperators.MAX);
  }
}
