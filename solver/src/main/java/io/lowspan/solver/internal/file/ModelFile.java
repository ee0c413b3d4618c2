package io.lowspan.solver.internal.file;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.file.Failures;
import io.lowspan.memory.internal.file.Replacement;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Schema;
import io.lowspan.solver.StopReason;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.model.Advice;
import io.lowspan.solver.internal.model.Coefficients;
import io.lowspan.solver.internal.model.ModelHead;
import io.lowspan.solver.internal.model.Outcome;
import io.lowspan.solver.internal.model.Pipeline;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.vector.Checks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The model file: {@code model.properties} and NumPy arrays in a ZIP. */
public final class ModelFile {
  private static final int FORMAT_VERSION = 2;
  private static final String PROPERTIES = "model.properties";
  private static final String COEFFICIENTS = "coefficients.npy";
  private static final String PLACES = "coefficient_indices.npy";
  private static final String USED = "coefficients.used";
  private static final String DIVISORS = "divisors.npy";
  private static final String INTERCEPTS = "intercepts.npy";

  private final ArchiveReader archive;
  private final ModelProperties properties;
  private final List<KernelSpec> ownKernels;

  private ModelFile(ArchiveReader archive, List<KernelSpec> ownKernels) throws IOException {
    this.archive = archive;
    this.properties = new ModelProperties(archive.properties(PROPERTIES));
    this.ownKernels = ownKernels;
  }

  public static void write(Trained model, Path file) throws IOException {
    try (Replacement replacement = Replacement.of(file)) {
      write(model, replacement);
      replacement.commit();
    }
  }

  public static void write(Trained model, OutputStream out) throws IOException {
    Coefficients weights = model.weights();
    try (ArchiveWriter archive = new ArchiveWriter(out)) {
      archive.properties(PROPERTIES, describe(model));
      archive.array(
          COEFFICIENTS, views(weights.stored()), weights.outputs(), weights.stored()[0].length);
      if (weights.places() != null) {
        archive.indices(PLACES, weights.places());
      }
      archive.array(INTERCEPTS, views(weights.intercepts()), weights.outputs());
      double[] divisors = weights.divisors();
      if (divisors != null) {
        archive.array(DIVISORS, views(divisors), divisors.length);
      }
      PipelineFile.write(weights.pipeline(), archive);
      SchemaFile.write(model.schema(), archive);
      archive.seal();
    }
  }

  /** Opens the bytes of a model. */
  public interface Source {
    Archive open() throws IOException;
  }

  /** The name starts every message. */
  public static Trained read(String name, Source source, List<KernelSpec> ownKernels)
      throws IOException {
    try (Archive archive = source.open()) {
      return new ModelFile(new ArchiveReader(archive), ownKernels).model();
    } catch (IOException e) {
      throw new IOException(name + ": " + Failures.reason(e), e);
    } catch (IllegalArgumentException e) {
      throw new IOException(name + ": the model's description is damaged: " + e.getMessage(), e);
    }
  }

  private static List<MatrixView> views(double[]... rows) {
    return Arrays.stream(rows).map(MatrixView::of).toList();
  }

  private static Map<String, String> describe(Trained model) {
    Map<String, Object> values = new HashMap<>();
    values.put("format.version", FORMAT_VERSION);
    values.put("loss", model.head().lossName());
    model.head().lossParameter().ifPresent(parameter -> values.put("loss.parameter", parameter));
    values.put("link", Checks.word(model.head().link()));
    values.put("lambda", model.outcome().lambda());
    if (model.outcome().l1Ratio() > 0) {
      values.put("l1Ratio", model.outcome().l1Ratio());
    }
    if (model.weights().places() != null) {
      values.put(USED, model.weights().places().length);
    }
    values.put("intercept", model.head().intercept());
    values.put("columns", model.weights().columns());
    values.put("outputs", model.weights().outputs());
    values.put("classes", model.head().classes().size());
    for (int c = 0; c < model.head().classes().size(); c++) {
      values.put("class." + c, model.head().classes().get(c));
    }
    if (model.head().positiveClass() >= 0) {
      values.put("class.positive", model.head().positiveClass());
    }
    Optional.ofNullable(model.head().multiclass())
        .ifPresent(multiclass -> values.put("multiclass", Checks.word(multiclass)));
    PipelineFile.describe(model.weights().pipeline(), values);
    SchemaFile.describe(model.schema(), values);
    describe(model.outcome(), values);
    model.provenance().forEach((key, value) -> values.put("provenance." + key, value));
    model.metadata().forEach((key, value) -> values.put("metadata." + key, value));
    Map<String, String> text = new HashMap<>();
    values.forEach((key, value) -> text.put(key, value.toString()));
    return text;
  }

  private static void describe(Outcome report, Map<String, Object> values) {
    values.put("report.converged", report.accuracy().reason() == StopReason.CONVERGED);
    values.put("report.stopReason", Checks.word(report.accuracy().reason()));
    values.put("report.errorBound", report.accuracy().relative());
    values.put("report.absoluteErrorBound", report.accuracy().absolute());
    values.put("report.objective", report.accuracy().objective());
    report.accuracy().gap().ifPresent(gap -> values.put("report.relativeGap", gap));
    values.put("report.rows", report.rows());
    values.put("report.rounds", report.rounds());
    values.put("report.sketchSize", report.sketchSize());
    values.put("report.dataReads", report.effort().dataReads());
    values.put("report.featureSeconds", report.effort().featureSeconds());
    values.put("report.fitSeconds", report.effort().fitSeconds());
  }

  private Trained model() throws IOException {
    int version = properties.whole("format.version", 1);
    if (version > FORMAT_VERSION) {
      throw new IOException(
          "the model has format version %d, and this lowspan reads up to %d; upgrade lowspan"
              .formatted(version, FORMAT_VERSION));
    }
    ModelHead head =
        head(
            version == 1
                ? FormatOneSchema.linkOf(properties.text("loss"))
                : properties.constant("link", Link.values()));
    Coefficients weights = weights();
    Map<String, String> metadata = properties.under("metadata.");
    Optional<Schema> schema =
        version == 1
            ? FormatOneSchema.takeFrom(metadata)
            : Optional.of(SchemaFile.read(properties, archive));
    return new Trained(
        head,
        weights,
        report(weights),
        properties.under("provenance."),
        metadata,
        schema.orElseGet(() -> Schema.builder(weights.columns()).build()));
  }

  private ModelHead head(Link link) {
    int count = properties.whole("classes", 0);
    List<String> classes = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      classes.add(properties.text("class." + c));
    }
    int positive = count == 2 ? properties.whole("class.positive", 0) : -1;
    if (count == 1
        || positive > 1
        || (count > 0 && properties.whole("outputs", 1) != (count == 2 ? 1 : count))) {
      throw new IllegalArgumentException("its classes do not match its outputs");
    }
    return new ModelHead(
        properties.text("loss"),
        properties.optional("loss.parameter"),
        link,
        Boolean.parseBoolean(properties.text("intercept")),
        List.copyOf(classes),
        positive,
        count > 2 ? properties.constant("multiclass", Multiclass.values()) : null);
  }

  private Coefficients weights() throws IOException {
    int columns = properties.whole("columns", 1);
    int outputs = properties.whole("outputs", 1);
    Pipeline pipeline = new PipelineFile(archive, properties, ownKernels).read(columns);
    int[] places =
        properties.has(USED)
            ? archive.indices(PLACES, properties.whole(USED, 0), pipeline.width(columns) - 1)
            : null;
    if (places != null
        && IntStream.range(1, places.length).anyMatch(k -> places[k] <= places[k - 1])) {
      throw new IOException(PLACES + " does not rise");
    }
    int width = places == null ? pipeline.width(columns) : places.length;
    archive.requireRoom(INTERCEPTS, Precision.F64, outputs);
    archive.requireRoom(COEFFICIENTS, Precision.F64, (long) outputs * width);
    double[][] coefficients = new double[outputs][width];
    double[] intercepts = new double[outputs];
    archive.array(COEFFICIENTS, views(coefficients), outputs, width);
    archive.array(INTERCEPTS, views(intercepts), outputs);
    double[] divisors = archive.has(DIVISORS) ? new double[width] : null;
    if (divisors != null) {
      archive.array(DIVISORS, views(divisors), width);
    }
    return new Coefficients(columns, pipeline, places, coefficients, intercepts, divisors);
  }

  private Outcome report(Coefficients weights) {
    long rows = properties.count("report.rows");
    int sketchSize = properties.whole("report.sketchSize", 0);
    return new Outcome(
        new Outcome.Accuracy(
            properties.constant("report.stopReason", StopReason.values()),
            properties.number("report.errorBound"),
            properties.number("report.absoluteErrorBound"),
            properties.number("report.objective"),
            properties.optional("report.relativeGap")),
        properties.number("lambda"),
        properties.optional("l1Ratio").orElse(0),
        rows,
        weights.columns(),
        properties.whole("report.rounds", 0),
        sketchSize,
        new Outcome.Effort(
            properties.whole("report.dataReads", 0),
            properties.number("report.featureSeconds"),
            properties.number("report.fitSeconds")),
        Advice.of(
            properties.under("provenance."),
            weights.pipeline(),
            rows,
            weights.columns(),
            sketchSize));
  }
}
