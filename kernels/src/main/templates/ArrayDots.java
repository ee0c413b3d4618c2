// #variants F64 PlainF64
// #include prelude.inc

/** Four chains of multiply-adds share each load of x. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PArrayDots extends ArrayDots {
  @Override
  public void multiply(
      int count,
      double[] x,
      double[] y0,
      double[] y1,
      double[] y2,
      double[] y3,
      int at,
      double[] sums) {
    // #for i 0..4
    $Vector s$i = $typedZero;
    // #end
    for (int j = 0; j < count; j += $LANES) {
      $Vector value = $loadArray(x, j);
      // #for i 0..4
      s$i = $fma(value, $loadArray(y$i, at + j), $exact(s$i));
      // #end
    }
    // #for i 0..4
    // #if $backend == simd
    $exact(s$i).intoArray(sums, $i * $LANES);
    // #else
    sums[$i] = s$i;
    // #end
    // #end
  }
}
