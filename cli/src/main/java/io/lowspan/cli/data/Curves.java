package io.lowspan.cli.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** How a score separates positive rows from the others, at a few hundred thresholds. */
public final class Curves {
  private static final int MOST_POINTS = 300;
  private static final int BINS = 10;

  /** The points of a curve. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Points(double[] across, double[] up) {}

  /** By falling score, the scores and the positive rows so far. */
  private final double[] scores;

  private final int[] found;
  private final int[] cuts;
  private final boolean logits;

  Curves(double[] byRow, IntPredicate positive, boolean logits) {
    int rows = byRow.length;
    int[] order =
        IntStream.range(0, rows)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -byRow[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    this.logits = logits;
    scores = Arrays.stream(order).mapToDouble(row -> byRow[row]).toArray();
    found = new int[rows + 1];
    for (int i = 0; i < rows; i++) {
      found[i + 1] = found[i] + (positive.test(order[i]) ? 1 : 0);
    }
    int[] all =
        IntStream.rangeClosed(1, rows)
            .filter(i -> i == rows || scores[i] != scores[i - 1])
            .toArray();
    int stride = Math.ceilDiv(all.length, MOST_POINTS);
    cuts =
        IntStream.range(0, all.length)
            .filter(k -> k % stride == 0 || k == all.length - 1)
            .map(k -> all[k])
            .toArray();
  }

  public double positiveShare() {
    return (double) found[scores.length] / scores.length;
  }

  /** Returns the share of the positive rows that is found, against that of the others. */
  public Points roc() {
    int[] fromNone = IntStream.concat(IntStream.of(0), Arrays.stream(cuts)).toArray();
    return points(
        fromNone,
        cut -> (double) (cut - found[cut]) / (scores.length - found[scores.length]),
        this::recall);
  }

  public Points precisionAgainstRecall() {
    return points(cuts, this::recall, cut -> (double) found[cut] / cut);
  }

  /**
   * Returns the share of positive rows against the mean probability, in tenths of the rows; none
   * without probabilities.
   */
  public Optional<Points> calibration() {
    int bins = Math.min(BINS, scores.length);
    IntUnaryOperator start = bin -> (int) ((long) bin * scores.length / bins);
    IntToDoubleFunction predicted =
        bin ->
            Arrays.stream(scores, start.applyAsInt(bin), start.applyAsInt(bin + 1))
                .map(score -> 1 / (1 + Math.exp(-score)))
                .average()
                .orElseThrow();
    IntToDoubleFunction observed =
        bin ->
            (double) (found[start.applyAsInt(bin + 1)] - found[start.applyAsInt(bin)])
                / (start.applyAsInt(bin + 1) - start.applyAsInt(bin));
    return logits
        ? Optional.of(points(IntStream.range(0, bins).toArray(), predicted, observed))
        : Optional.empty();
  }

  private double recall(int cut) {
    return (double) found[cut] / found[scores.length];
  }

  private static Points points(int[] places, IntToDoubleFunction across, IntToDoubleFunction up) {
    return new Points(
        Arrays.stream(places).mapToDouble(across).toArray(),
        Arrays.stream(places).mapToDouble(up).toArray());
  }
}
