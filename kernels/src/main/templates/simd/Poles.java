// #variants F64
// #include vector.inc

/** The sums of the secular equation, which are f64 whatever the matrix, over whole vectors. */
@SuppressWarnings("UnnecessaryParentheses")
public final class $PPoles {
  private $PPoles() {}

  public static void sum(
      int from, int to, double[] poles, double[] weights, double shift, double[] sums, int index) {
    if (to < 0) {
      return;
    }
    $Vector shifts = $splat(shift);
    $Vector values = $zero;
    $Vector slopes = $zero;
    for (int i = from; i != to; i += $LANES) {
      $Vector gap = $sub($loadArray(poles, i), shifts);
      $Vector inverse = $div($splat(1.0), gap);
      $Vector term = $mul($loadArray(weights, i), inverse);
      values = $add(values, term);
      slopes = $fma(term, inverse, slopes);
    }
    // #for sum values slopes
    // #include sum-lanes.inc
    // #end
    sums[index] = $first(values);
    sums[index + 1] = $first(slopes);
  }
}
