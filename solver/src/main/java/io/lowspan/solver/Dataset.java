package io.lowspan.solver;

import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.labels.Labels;
import io.lowspan.solver.internal.labels.TrainingData;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Features with their labels and weights. Immutable. The features are borrowed: they are never
 * copied or changed, and must stay open and unchanged during a fit. Labels and weights are copied.
 *
 * <p>The factories throw {@link InvalidDataException} for an empty matrix, a label that is missing
 * or not finite, or a number of labels other than the number of rows.
 */
public final class Dataset {
  /** Makes the features anew, as if only some rows had been seen. */
  public interface Encoder {
    /** Lends {@code use} the same rows and labels, encoded as those of positive weight suggest. */
    void encode(double[] weights, Consumer<Dataset> use);
  }

  final TrainingData data;

  private Dataset(TrainingData data) {
    this.data = data;
  }

  private Dataset(RowBlock features, Labels labels) {
    this(
        new TrainingData(
            features, labels, Vectors.filled(features.rows(), 1), new double[0], null, null));
  }

  /** Pairs dense rows with numbers, which are classes or targets as the loss requires. */
  public static Dataset of(MatrixView features, double[] labels) {
    return of(features, MatrixView.of(labels));
  }

  /** Pairs dense rows with whole numbers, which are classes or targets as the loss requires. */
  public static Dataset of(MatrixView features, int[] labels) {
    return of(features, Arrays.stream(labels).asDoubleStream().toArray());
  }

  /** Pairs dense rows with class names, or with targets written as text. */
  public static Dataset of(MatrixView features, String[] labels) {
    return new Dataset(new DenseBlock(features), Labels.of(labels));
  }

  /** Pairs dense rows with a column of labels, or with one column for each regression target. */
  public static Dataset of(MatrixView features, MatrixView targets) {
    return new Dataset(new DenseBlock(features), Labels.of(targets));
  }

  /** Pairs sparse rows with numbers, which are classes or targets as the loss requires. */
  public static Dataset of(CsrView features, double[] labels) {
    return of(features, MatrixView.of(labels));
  }

  /** Pairs sparse rows with whole numbers, which are classes or targets as the loss requires. */
  public static Dataset of(CsrView features, int[] labels) {
    return of(features, Arrays.stream(labels).asDoubleStream().toArray());
  }

  /** Pairs sparse rows with class names, or with targets written as text. */
  public static Dataset of(CsrView features, String[] labels) {
    return new Dataset(new SparseBlock(features), Labels.of(labels));
  }

  /** Pairs sparse rows with a column of labels, or with one column for each regression target. */
  public static Dataset of(CsrView features, MatrixView targets) {
    return new Dataset(new SparseBlock(features), Labels.of(targets));
  }

  /**
   * Returns these data with a weight for each row. A weight of 2 equals a repeated row, and 0 a
   * dropped one, although its features must still be finite.
   *
   * @throws InvalidDataException if a weight is negative or not finite, or all are 0
   */
  public Dataset withWeights(double[] weights) {
    return new Dataset(data.withWeights(weights));
  }

  /**
   * Returns these data with each row's exposure, such as its years insured. Its logarithm is added
   * to the margin, so a model's scores are those of one unit. The loss must be Poisson, Gamma or
   * Tweedie.
   *
   * @throws InvalidDataException if one is not positive
   */
  public Dataset withExposure(double[] exposure) {
    return new Dataset(data.withExposure(exposure));
  }

  /** As {@link #withExposure}, given the logarithms. Either replaces the other. */
  public Dataset withOffsets(double[] offsets) {
    return new Dataset(data.withOffsets(offsets));
  }

  /**
   * Returns these data with each row's label as it was spelled, such as {@code 007}. A classifier's
   * classes are then these names, and a regression still fits the numbers.
   */
  public Dataset withClassNames(String[] names) {
    return new Dataset(data.withClassNames(names));
  }

  /**
   * Returns these data with the schema that made their features. Every model that is fitted to them
   * keeps it.
   *
   * @throws IllegalArgumentException if it has another number of features
   */
  public Dataset withSchema(Schema schema) {
    return new Dataset(data.withSchema(schema));
  }

  /**
   * Returns these data with the encoder of their features, so that a fold of a cross-validation
   * owes nothing to the rows that it holds out.
   *
   * @param changesValues false if only the set of categories depends on the rows, which a linear
   *     model does not notice
   */
  public Dataset withEncoder(Encoder encoder, boolean changesValues) {
    Objects.requireNonNull(encoder, "encoder");
    TrainingData.Encoding encoding =
        new TrainingData.Encoding(
            (weights, use) -> encoder.encode(weights, own -> use.accept(own.data)), changesValues);
    return new Dataset(
        new TrainingData(
            data.features(),
            data.labels(),
            data.weights(),
            data.offsets(),
            data.schema(),
            encoding));
  }

  /** Returns the number of rows. */
  public int rows() {
    return data.features().rows();
  }

  /** Returns the number of feature columns. */
  public int columns() {
    return data.features().columns();
  }

  /** Returns the size. */
  @Override
  public String toString() {
    return rows()
        + " rows of "
        + columns()
        + (data.features().isSparse() ? " sparse" : "")
        + " features";
  }
}
