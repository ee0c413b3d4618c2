package io.lowspan.sparkbench;

import static io.lowspan.sparkbench.Digits.CLASSES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Runs MLlib once, with no tolerance, and charges it only up to the first point that meets the
 * bound. No tolerance of its own could stop it sooner.
 */
final class MllibRun {
  /** The judge takes longer than a pass, so at first it sees only every so many points. */
  private static final int STRIDE = 32;

  /** The bound wavers. Looking back ends after this many points in a row that miss it by half. */
  private static final int CLEAR_MISSES = 12;

  private final WatchedContext context;
  private final Dataset<Row> frame;
  private final LogisticRegression estimator;
  private final Judge judge;
  private final double[] deviations;
  private final List<double[]> points = new ArrayList<>();

  /** What had been spent when each point's pass ended. */
  private final List<Cost> costs = new ArrayList<>();

  private final Map<Integer, Double> bounds = new HashMap<>();

  MllibRun(
      WatchedContext context,
      Dataset<Row> frame,
      LogisticRegression estimator,
      Digits data,
      Judge judge) {
    this.context = context;
    this.frame = frame;
    this.estimator = estimator;
    this.judge = judge;
    this.deviations = deviations(data.features());
  }

  Outcome race(double target, double limitSeconds) {
    warmUp();
    try (Meter meter = Meter.start(context)) {
      context.watch(point -> {
        if (!points.isEmpty()) {
          costs.add(meter.read());
          int last = points.size() - 1;
          if (costs.getLast().seconds() >= limitSeconds
              || (points.size() % STRIDE == 0 && meter.offTheClock(() -> bound(last)) <= target)) {
            throw new CancellationException();
          }
        }
        points.add(point);
      });
      estimator.setMaxIter(Integer.MAX_VALUE).fit(frame);
      costs.add(meter.read());
    } catch (CancellationException stopped) {
      // The points so far are all that is needed.
    }
    int best = points.size() - 1;
    for (int p = best, misses = 0; p > 0 && misses < CLEAR_MISSES; p--) {
      best = bound(p) <= target ? p : best;
      misses = bound(p) > 1.5 * target ? misses + 1 : 0;
    }
    // One pass comes before the first point, for the columns' statistics.
    return new Outcome("MLlib", best + 2, bound(best), bound(best) > target, costs.get(best));
  }

  /** Also checks that a point is read as MLlib itself reads it. */
  private void warmUp() {
    List<double[]> seen = new ArrayList<>();
    context.watch(seen::add);
    Matrix returned = estimator.setMaxIter(5).fit(frame).coefficientMatrix();
    double[][] last = coefficients(seen.getLast());
    for (int c = 0; c < CLASSES; c++) {
      for (int j = 0; j < deviations.length; j++) {
        if (!(Math.abs(last[c][j] - returned.apply(c, j)) <= 1e-8 * (1 + Math.abs(last[c][j])))) {
          throw new IllegalStateException("this version of MLlib lays out its points differently");
        }
      }
    }
  }

  private double bound(int point) {
    return bounds.computeIfAbsent(point, p -> judge.bound(coefficients(points.get(p))));
  }

  /** MLlib works on standardised columns, and keeps the classes of a column together. */
  private double[][] coefficients(double[] point) {
    double[][] x = new double[CLASSES][deviations.length];
    for (int at = 0; at < CLASSES * deviations.length; at++) {
      x[at % CLASSES][at / CLASSES] = point[at] / deviations[at / CLASSES];
    }
    return x;
  }

  private static double[] deviations(double[][] rows) {
    double[] sums = new double[rows[0].length];
    double[] squares = new double[sums.length];
    for (double[] row : rows) {
      for (int j = 0; j < row.length; j++) {
        sums[j] += row[j];
        squares[j] += row[j] * row[j];
      }
    }
    int n = rows.length;
    Arrays.setAll(squares, j -> Math.sqrt((squares[j] - sums[j] * sums[j] / n) / (n - 1)));
    return squares;
  }
}
