// #variants F64 PlainF64
// #include prelude.inc

/** The sums of the secular equation, which are f64 whatever the matrix. */
@SuppressWarnings("UnnecessaryParentheses")
public final class $PPoles extends Poles {
  @Override
  public void sum(
      int from,
      int to,
      double[] poles,
      double[] weights,
      double origin,
      double shift,
      double[] sums,
      int index) {
    $Vector origins = $splat(origin);
    $Vector shifts = $splat(shift);
    $Vector values = $zero;
    $Vector slopes = $zero;
    int i = from;
    for (int whole = from + ((to - from) & -$LANES); i != whole; i += $LANES) {
      $Vector gap = $sub($sub($loadArray(poles, i), origins), shifts);
      $Vector inverse = $div($splat(1.0), gap);
      $Vector term = $mul($loadArray(weights, i), inverse);
      values = $add(values, term);
      slopes = $fma(term, inverse, slopes);
    }
    // #for sum values slopes
    // #include sum-lanes.inc
    // #end
    double value = $first(values);
    double slope = $first(slopes);
    for (; i < to; i++) {
      double inverse = 1 / (poles[i] - origin - shift);
      value += weights[i] * inverse;
      slope += weights[i] * inverse * inverse;
    }
    sums[index] = value;
    sums[index + 1] = slope;
  }
}
