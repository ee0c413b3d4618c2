// #variants F64 PlainF64
// #include prelude.inc

/** The chains of multiply-adds share each load of x. */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
public final class $PArrayDots extends ArrayDots {
  @Override
  public void multiply(
      int count, double[] x, double[][] y, int first, int arrays, int at, double[] sums) {
    switch (arrays) {
      // #for N 1..6
      case $N -> dots$N(count, x, y, first, at, sums);
      // #end
      default -> throw new AssertionError("no loop for " + arrays + " arrays");
    }
  }

  // #for N 1..6
  private static void dots$N(
      int count, double[] x, double[][] y, int first, int at, double[] sums) {
    // #for i 0..$N
    double[] y$i = y[first + $i];
    $Vector s$i = $typedZero;
    // #end
    for (int j = 0; j < count; j += $LANES) {
      $Vector value = $loadArray(x, j);
      // #for i 0..$N
      s$i = $fma(value, $loadArray(y$i, at + j), $exact(s$i));
      // #end
    }
    // #for i 0..$N
    // #if $backend == simd
    $exact(s$i).intoArray(sums, $i * $LANES);
    // #else
    sums[$i] = s$i;
    // #end
    // #end
  }
  // #end
}
