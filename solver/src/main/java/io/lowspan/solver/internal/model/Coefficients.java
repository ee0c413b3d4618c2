package io.lowspan.solver.internal.model;

import io.lowspan.solver.InvalidDataException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a model, which nothing may change.
 *
 * @param columns the width of an input row
 * @param places of a sparse model, which of the values that the pipeline gives have a coefficient,
 *     in rising order; otherwise null
 * @param stored for each output, a number for each of those places, or else for every value
 * @param divisors what scaling divided those columns by; null if nothing, or if that is unknown
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Coefficients(
    int columns,
    Pipeline pipeline,
    int @Nullable [] places,
    double[][] stored,
    double[] intercepts,
    double @Nullable [] divisors) {
  /** A model is sparse if it uses at most one value in so many. */
  private static final int SPARSE_FROM = 4;

  public Coefficients(
      int columns, Pipeline pipeline, double[][] coefficients, double[] intercepts) {
    this(columns, pipeline, null, coefficients, intercepts, null);
  }

  /** Returns these dense coefficients without their zeros, if those are most. */
  public Coefficients compacted() {
    int[] used = IntStream.range(0, width()).filter(this::isUsed).toArray();
    if ((long) SPARSE_FROM * used.length > width()) {
      return this;
    }
    double[] all = divisors;
    double[][] kept = new double[outputs()][];
    Arrays.setAll(kept, c -> Arrays.stream(used).mapToDouble(j -> stored[c][j]).toArray());
    return new Coefficients(
        columns,
        pipeline,
        used,
        kept,
        intercepts,
        all == null ? null : Arrays.stream(used).mapToDouble(j -> all[j]).toArray());
  }

  private boolean isUsed(int place) {
    for (double[] output : stored) {
      if (output[place] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns an output's coefficients, zeros included. They must not be changed. */
  public double[] of(int output) {
    if (places == null) {
      return stored[output];
    }
    double[] all = new double[width()];
    for (int k = 0; k < places.length; k++) {
      all[places[k]] = stored[output][k];
    }
    return all;
  }

  /** Returns an output's coefficients of the scaled columns, if the divisors are known. */
  public double @Nullable [] scaled(int output) {
    if (divisors == null) {
      return null;
    }
    double[] all = new double[width()];
    for (int k = 0; k < divisors.length; k++) {
      all[places == null ? k : places[k]] = stored[output][k] * divisors[k];
    }
    return all;
  }

  /** Returns where a value's coefficients are stored, or a negative number if they are 0. */
  public int find(int value) {
    return places == null ? value : Arrays.binarySearch(places, value);
  }

  public int outputs() {
    return intercepts.length;
  }

  /** Returns the number of coefficients of one output. */
  public int width() {
    return pipeline.width(columns);
  }

  public void requireColumns(int found) {
    if (found != columns) {
      throw new InvalidDataException(
          "the model takes " + columns + " columns, but the data has " + found, -1, -1);
    }
  }
}
