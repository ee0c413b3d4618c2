package io.lowspan.solver;

import io.lowspan.kernels.Context;
import io.lowspan.kernels.internal.leaf.WarmUp;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.features.FourierFeatures;
import io.lowspan.solver.internal.features.Mapping;
import io.lowspan.solver.internal.file.Archive;
import io.lowspan.solver.internal.file.ModelFile;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.model.BatchScorer;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.Imported;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.Pipeline;
import io.lowspan.solver.internal.model.RawScorer;
import io.lowspan.solver.internal.model.RowScorer;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.run.Spares;
import io.lowspan.solver.internal.schema.RawRow;
import io.lowspan.solver.internal.vector.Checks;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A fitted model. Immutable and thread-safe; it lives on the heap and needs no closing. */
public final class Model {
  final Trained trained;
  private final ModelHead head;
  private final Coefficients weights;
  private final FitReport report;
  private final Spares<RowScorer> scorers;
  private final Spares<RawScorer> rawScorers;

  /** Made on first use. It only serves to make others. */
  private volatile @Nullable RawRow layout;

  Model(Trained trained) {
    this.trained = trained;
    this.head = trained.head();
    this.weights = trained.weights();
    this.report = new FitReport(trained.outcome());
    this.scorers = new Spares<>(() -> new RowScorer(trained.weights()));
    this.rawScorers = new Spares<>(() -> new RawScorer(trained.weights(), layout().another()));
  }

  /**
   * Makes a regression from coefficients that were trained elsewhere, with a row of them for each
   * target. {@link #withSchema} names its columns.
   */
  public static Model of(Loss loss, double[][] coefficients, double[] intercepts) {
    return of(loss, List.of(), coefficients, intercepts);
  }

  /**
   * As {@link #of(Loss, double[][], double[])}, for a classifier. Two classes have one row, which
   * favours the second, as in scikit-learn. More have a row each, and are softmax if logistic.
   */
  public static Model of(
      Loss loss, List<String> classes, double[][] coefficients, double[] intercepts) {
    return new Model(Imported.model(loss.family, classes, coefficients, intercepts));
  }

  /**
   * Reads a model file.
   *
   * @param ownKernels any made by {@link Kernel#of} that the model uses, which are found by name
   * @throws IOException if it cannot be read, is cut short or damaged, has a later format, or needs
   *     a kernel that was not given
   */
  public static Model load(Path file, Kernel... ownKernels) throws IOException {
    return new Model(ModelFile.read(file.toString(), () -> Archive.open(file), specs(ownKernels)));
  }

  /**
   * As {@link #load(Path, Kernel...)}, from a stream such as a class-path resource's. It is read to
   * its end, into the heap, and is not closed.
   */
  public static Model load(InputStream in, Kernel... ownKernels) throws IOException {
    Objects.requireNonNull(in, "the model's stream is null, as it is for a missing resource");
    return new Model(ModelFile.read("the stream", () -> Archive.read(in), specs(ownKernels)));
  }

  /**
   * Writes a ZIP that {@code numpy.load} opens. It is written beside the target and renamed, so the
   * target holds the old model or the new one, whole, whatever happens. Its mode is kept, and so is
   * a symbolic link to it. An interrupted thread can save too, and stays interrupted.
   */
  public void save(Path file) throws IOException {
    ModelFile.write(trained, file);
  }

  /** Writes the bytes of {@link #save(Path)} to a stream, which is flushed and not closed. */
  public void save(OutputStream out) throws IOException {
    ModelFile.write(trained, out);
  }

  /**
   * Scores a raw row, given by the names of the {@link #schema}'s columns. It suits any thread, and
   * makes no garbage but its result and that of reading text.
   *
   * <p>A value is a number, a boolean, a date or time, an enum, or the text that the training file
   * would have held. Null, NaN and markers such as NA are missing values, which are filled if
   * training filled them. Other keys are ignored.
   *
   * @throws InvalidDataException with the {@link InvalidDataException#field field}, if one is
   *     absent, has no value or has the wrong kind
   */
  public Prediction predict(Map<String, ?> row) {
    RawScorer scorer = rawScorers.take();
    try {
      double[] scores = new double[outputs()];
      scorer.row.setAll(row);
      scorer.score(scores);
      return new Prediction(trained, layout(), scorer.row, scores);
    } finally {
      rawScorers.give(scorer);
    }
  }

  /** Returns a form, which scores raw rows on one thread with no garbage. */
  public Form newForm() {
    return new Form(trained, layout().another());
  }

  private RawRow layout() {
    RawRow made = layout;
    if (made == null) {
      made = new RawRow(schema());
      layout = made;
    }
    return made;
  }

  /** Returns a scorer for one thread. */
  public Scorer newScorer() {
    return new Scorer(trained);
  }

  /**
   * Has the code compiled that scores single rows, and dense batches of either precision, and
   * returns once that is done.
   *
   * @return whether that was done within the limit
   */
  public boolean warmUp(Duration limit) {
    long start = System.nanoTime();
    Scorer scorer = newScorer();
    double[] row = new double[columns()];
    float[] narrow = new float[columns()];
    double[] out = new double[outputs()];
    Runnable rows =
        () -> {
          scorer.scores(row, out);
          scorer.scores(narrow, out);
        };
    return WarmUp.repeat(rows, limit, () -> false)
        && BatchScorer.warmUp(weights, scorers, limit.minusNanos(System.nanoTime() - start));
  }

  /**
   * Returns a row's scores in a new array. This and the next four calls suit any thread, virtual
   * ones too, and allocate only arrays for their results.
   */
  public double[] scores(double[] row) {
    double[] out = new double[outputs()];
    RowScorer scorer = scorers.take();
    try {
      scorer.score(row, out);
    } finally {
      scorers.give(scorer);
    }
    return out;
  }

  /** As {@link #scores(double[])}. */
  public double[] scores(float[] row) {
    double[] out = new double[outputs()];
    RowScorer scorer = scorers.take();
    try {
      scorer.score(row, out);
    } finally {
      scorers.give(scorer);
    }
    return out;
  }

  /**
   * As {@link #scores(double[])}, for a sparse row; see {@link Scorer#scores(int[], double[], int,
   * double[])}.
   */
  public double[] scores(int[] indices, double[] values) {
    Checks.length("the array of values", indices.length, values.length);
    double[] out = new double[outputs()];
    RowScorer scorer = scorers.take();
    try {
      scorer.score(indices, values, indices.length, out);
    } finally {
      scorers.give(scorer);
    }
    return out;
  }

  /** Returns a row's predicted class by its name; see {@link #classOf}. */
  public String label(double[] row) {
    return classes().get(classOf(scores(row)));
  }

  /**
   * Returns a row's probability of each class; see {@link #probabilitiesOf(double[], double[])}.
   */
  public double[] probabilities(double[] row) {
    double[] out = new double[classes().size()];
    probabilitiesOf(scores(row), out);
    return out;
  }

  /** As {@link #scores(MatrixView, MatrixView, Context)}, on the calling thread. */
  public void scores(MatrixView rows, MatrixView out) {
    try (Context context = Engine.forOneCall()) {
      scores(rows, out, context);
    }
  }

  /**
   * Overwrites {@code out}, rows x outputs, with the scores of dense rows. Sums are F64, but in a
   * large batch mapped features have the rows' precision. Buffers are charged to {@link
   * MemoryBudget#process}.
   *
   * @throws InvalidDataException if the width is not {@link #columns} or a feature is not finite
   */
  public void scores(MatrixView rows, MatrixView out, Context context) {
    weights.requireColumns(rows.columns());
    new BatchScorer(weights, scorers, new DenseBlock(rows), out, context).run();
  }

  /** As {@link #scores(CsrView, MatrixView, Context)}, on the calling thread. */
  public void scores(CsrView rows, MatrixView out) {
    try (Context context = Engine.forOneCall()) {
      scores(rows, out, context);
    }
  }

  /**
   * As {@link #scores(MatrixView, MatrixView, Context)}, for sparse rows of any width. Columns that
   * the model does not have are ignored.
   */
  public void scores(CsrView rows, MatrixView out, Context context) {
    new BatchScorer(weights, scorers, new SparseBlock(rows), out, context).run();
  }

  /**
   * Returns the index in {@link #classes} that one row's scores predict; the first of a tie.
   *
   * @throws IllegalStateException if this is no classifier
   */
  public int classOf(double[] scores) {
    return head.classOf(scores);
  }

  /**
   * Writes the probability of each class, given one row's scores. One-vs-all probabilities are
   * normalised to sum to 1.
   *
   * @throws IllegalStateException unless {@link #hasProbabilities}
   */
  public void probabilitiesOf(double[] scores, double[] out) {
    head.probabilities(scores, out);
  }

  /** As {@link #classOf}, for each row of a matrix of scores. */
  public int[] classesOf(MatrixView scores) {
    int[] classes = new int[scores.rows()];
    double[] row = new double[scores.columns()];
    for (int i = 0; i < classes.length; i++) {
      new DenseBlock(scores).readRow(i, row);
      classes[i] = classOf(row);
    }
    return classes;
  }

  /**
   * As {@link #probabilitiesOf(double[], double[])}, for each row; {@code out} is rows x classes.
   */
  public void probabilitiesOf(MatrixView scores, MatrixView out) {
    if (out.rows() != scores.rows()) {
      throw new IllegalArgumentException(
          "the probabilities need " + scores.rows() + " rows, not a " + out.shape());
    }
    double[] row = new double[scores.columns()];
    double[] probabilities = new double[out.columns()];
    for (int i = 0; i < scores.rows(); i++) {
      new DenseBlock(scores).readRow(i, row);
      probabilitiesOf(row, probabilities);
      for (int c = 0; c < probabilities.length; c++) {
        out.set(i, c, probabilities[c]);
      }
    }
  }

  /**
   * Returns what a regression score predicts: its exponential for Poisson, Gamma and Tweedie, which
   * is that of one unit of exposure, its positive part for ReLU, otherwise itself.
   */
  public double prediction(double score) {
    return head.link().prediction(score);
  }

  /**
   * Returns what a score means: {@code identity}, {@code log} or {@code rectifier} for numbers, and
   * {@code sign} or {@code logit} for classes.
   */
  public String link() {
    return Checks.word(head.link());
  }

  /**
   * Returns the unit deviance of a target, given its score with any offset added; NaN if the family
   * has no such target.
   *
   * @throws IllegalStateException unless the {@link #link} is {@code log}
   */
  public double deviance(double target, double score) {
    return head.deviance(target, score);
  }

  /** Returns the {@link Loss#name}. */
  public String lossName() {
    return head.lossName();
  }

  /** Returns the {@link Loss#parameter}. */
  public OptionalDouble lossParameter() {
    return head.lossParameter();
  }

  /** Returns the penalty's strength. */
  public double lambda() {
    return report.lambda();
  }

  /** Returns the L1 share of the penalty. */
  public double l1Ratio() {
    return trained.outcome().l1Ratio();
  }

  /** Returns the report of the fit, which says whether it converged. */
  public FitReport report() {
    return report;
  }

  /** Returns the map that rows pass through, if any. */
  public Optional<FeatureMap> featureMap() {
    return Optional.ofNullable(weights.pipeline().map()).map(FeatureMap::new);
  }

  /**
   * Returns, if the map is Fourier's, the read-only directions: columns x count. A row's features
   * are {@code sqrt(2 / count) * cos(row * directions + phases)}, whatever scaling was used.
   */
  public Optional<MatrixView> fourierDirections() {
    return fourier().map(FourierFeatures::directions).map(Model::readOnly);
  }

  /** Returns the read-only phases, 1 x count, that go with {@link #fourierDirections}. */
  public Optional<MatrixView> fourierPhases() {
    return fourier().map(FourierFeatures::phases).map(Model::readOnly);
  }

  private Optional<FourierFeatures> fourier() {
    List<Mapping> stages = weights.pipeline().stages();
    return !stages.isEmpty() && stages.getFirst() instanceof FourierFeatures drawn
        ? Optional.of(drawn)
        : Optional.empty();
  }

  private static MatrixView readOnly(MatrixView matrix) {
    return MatrixView.of(
        matrix.segment().asReadOnly(), matrix.precision(), matrix.rows(), matrix.columns());
  }

  /** Returns the kernel, if this is a kernel machine. */
  public Optional<Kernel> kernel() {
    return Optional.ofNullable(weights.pipeline().kernel()).map(Kernel::new);
  }

  /** Returns the width of an input row. */
  public int columns() {
    return weights.columns();
  }

  /** Returns the number of scores: one for two classes, else one per class or target. */
  public int outputs() {
    return weights.outputs();
  }

  /** Returns whether intercepts were fitted; if not, they are 0. */
  public boolean hasIntercept() {
    return head.intercept();
  }

  /**
   * Returns a copy of an output's coefficients, for the raw columns, the mapped features, or a
   * kernel's training rows.
   */
  public double[] coefficients(int output) {
    return weights.of(output).clone();
  }

  /**
   * Returns an output's coefficients times what {@link Scaling} divided their columns by: the
   * numbers that were penalised, which compare across columns. It is empty for a scaled model that
   * 0.1.0 saved.
   */
  public Optional<double[]> scaledCoefficients(int output) {
    boolean plain =
        !weights.pipeline().equals(Pipeline.NONE) || "none".equals(provenance().get("scaling"));
    return plain ? Optional.of(coefficients(output)) : Optional.ofNullable(weights.scaled(output));
  }

  /** Returns an output's intercept. */
  public double intercept(int output) {
    return weights.intercepts()[output];
  }

  /** Returns whether the model predicts classes. */
  public boolean isClassifier() {
    return !classes().isEmpty();
  }

  /** Returns the classes as they were spelled. A fit sorts them, numbers as numbers. */
  public List<String> classes() {
    return head.classes();
  }

  /** Returns the index of the class that positive scores stand for, or -1 unless there are two. */
  public int positiveClass() {
    return head.positiveClass();
  }

  /**
   * Returns the index of a class, or -1. Letter case, Unicode form and the spelling of a boolean or
   * a number do not matter, unless they tell two classes apart.
   */
  public int indexOfClass(String label) {
    return head.indexOfClass(label);
  }

  /** Returns how the classes were fitted, if there are more than two. */
  public Optional<Multiclass> multiclass() {
    return Optional.ofNullable(head.multiclass());
  }

  /** Returns whether the scores have probabilities, which only the logistic loss gives. */
  public boolean hasProbabilities() {
    return head.hasProbabilities();
  }

  /** Returns the versions, backend and options that made the model, for people to read. */
  public Map<String, String> provenance() {
    return trained.provenance();
  }

  /** Returns the caller's own entries, such as a version, which are saved with the model. */
  public Map<String, String> metadata() {
    return trained.metadata();
  }

  /** Returns this model with these entries in place of its {@link #metadata}. */
  public Model withMetadata(Map<String, String> entries) {
    return new Model(
        new Trained(head, weights, trained.outcome(), provenance(), Map.copyOf(entries), schema()));
  }

  /**
   * Returns what the training data's columns meant: its {@linkplain Dataset#withSchema schema}, or
   * that of the model that a refit started from, or else unnamed columns of numbers.
   */
  public Schema schema() {
    return trained.schema();
  }

  /**
   * Returns this model with another {@link #schema}.
   *
   * @throws IllegalArgumentException if that has another number of features
   */
  public Model withSchema(Schema schema) {

    return new Model(trained.withSchema(schema));
  }

  private static List<KernelSpec> specs(Kernel[] kernels) {
    return Arrays.stream(kernels).map(kernel -> kernel.spec).toList();
  }

  /** Returns the kind of model, its size and how its fit ended. */
  @Override
  public String toString() {
    return lossName()
        + " model of "
        + columns()
        + " features"
        + featureMap().map(map -> ", through " + map).orElse("")
        + kernel().map(kernel -> ", with the kernel " + kernel).orElse("")
        + (isClassifier() ? ", for " + classes().size() + " classes" : "")
        + (Double.isNaN(lambda()) ? "" : ", lambda " + lambda())
        + (l1Ratio() > 0 ? ", L1 ratio " + l1Ratio() : "")
        + ": "
        + report;
  }
}
