package io.lowspan.bench.fit;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A Java library with one job's data loaded in its own form. */
interface Fitter {
  /**
   * A finished fit.
   *
   * @param coefficients gives one row for each of the job's outputs, after the clock has stopped
   * @param reads passes over the data, or 0 if unknown
   * @param nativeBytes the most that lowspan's budget held, data included; 0 for peers
   */
  record Solution(Supplier<double[][]> coefficients, int reads, long nativeBytes) {}

  /** Solves the job with this value of the library's own stopping tolerance. */
  Solution fit(double tolerance);

  /** Solves the outputs one by one, on all threads, for a library that uses only one. */
  static double[][] eachOutput(Job job, Function<Job.Output, double[]> solve) {
    List<Job.Output> outputs = job.outputs();
    return IntStream.range(0, outputs.size())
        .parallel()
        .mapToObj(k -> solve.apply(outputs.get(k)))
        .toArray(double[][]::new);
  }
}
