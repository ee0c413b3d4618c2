// #variants F64
// #include vector.inc

/** The sums of the secular equation, which are f64 whatever the matrix, over whole vectors. */
@SuppressWarnings("UnnecessaryParentheses")
public final class $PPoles {
  private $PPoles() {}

  // #define poleOf(o, l) base.sub($splat(o)).mul(base.mul($splat(slant)).add($splat(l)))

  /** {@code step} holds a vector of ones and then one of zeros. */
  public static void sum(
      int split,
      int end,
      double[] bases,
      double[] weights,
      double origin,
      double slant,
      double level,
      double shift,
      double[] step,
      double[] sums) {
    if (end == 0) {
      return;
    }

    $Vector values0 = $zero;
    $Vector slopes0 = values0;
    $Vector values1 = values0;
    $Vector slopes1 = values0;
    for (int i = 0; i != end; i += $LANES) {
      $Vector base = $loadArray(bases, i);
      $Vector gap = $sub($poleOf(origin, level), $splat(shift));
      $Vector inverse = $div($splat(1.0), gap);
      $Vector weight = $loadArray(weights, i);
      int at = Math.min(Math.max(i - split + $LANES, 0), $LANES);
      $Vector weight0 = $mul(weight, $loadArray(step, at));
      $Vector weight1 = $sub(weight, weight0);
      // #for side 0 1
      $Vector term$side = $mul(weight$side, inverse);
      values$side = $add(values$side, term$side);
      slopes$side = $fma(term$side, inverse, slopes$side);
      // #end
    }
    // #for sum values0 slopes0 values1 slopes1
    // #include sum-lanes.inc
    // #end
    sums[0] = $first(values0);
    sums[1] = $first(slopes0);
    sums[2] = $first(values1);
    sums[3] = $first(slopes1);
  }

  public static void divide(
      int end,
      double[] bases,
      double[] numerators,
      double origin,
      double slant,
      double level,
      double shift,
      double[] out) {
    if (end == 0) {
      return;
    }
    for (int i = 0; i != end; i += $LANES) {
      $Vector base = $loadArray(bases, i);
      $Vector gap = $sub($poleOf(origin, level), $splat(shift));
      $exact($div($loadArray(numerators, i), gap)).intoArray(out, i);
    }
  }

  public static void multiplyByRatios(
      int end,
      double[] bases,
      double origin,
      double other,
      double slant,
      double level,
      double otherLevel,
      double shift,
      double[] weights) {
    if (end == 0) {
      return;
    }
    for (int i = 0; i != end; i += $LANES) {
      $Vector base = $loadArray(bases, i);
      $Vector gap = $sub($poleOf(origin, level), $splat(shift));
      $Vector ratio = $div(gap, $poleOf(other, otherLevel));
      $exact($mul($loadArray(weights, i), ratio)).intoArray(weights, i);
    }
  }
}
