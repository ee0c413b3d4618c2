package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.features.FourierFeatures;
import io.lowspan.solver.internal.file.ArchiveReader;
import io.lowspan.solver.internal.file.ArchiveWriter;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The model file: {@code model.properties} and NumPy arrays in a ZIP. */
final class ModelFile {
  private static final int FORMAT_VERSION = 1;
  private static final String PROPERTIES = "model.properties";
  private static final String COEFFICIENTS = "coefficients.npy";
  private static final String INTERCEPTS = "intercepts.npy";
  private static final String DIRECTIONS = "fourier_directions.npy";
  private static final String PHASES = "fourier_phases.npy";

  private final ArchiveReader archive;
  private final Map<String, String> properties;

  private ModelFile(ArchiveReader archive) throws IOException {
    this.archive = archive;
    this.properties = archive.properties(PROPERTIES);
  }

  /** Returns how a constant is written, as in {@code one-vs-all}. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static void write(Model model, Path file) throws IOException {
    Weights weights = model.weights();
    try (ArchiveWriter archive = new ArchiveWriter(file)) {
      archive.properties(PROPERTIES, describe(model));
      archive.array(
          COEFFICIENTS, views(weights.coefficients()), weights.outputs(), weights.width());
      archive.array(INTERCEPTS, views(weights.intercepts()), weights.outputs());
      FourierFeatures features = weights.features();
      if (features != null) {
        archive.array(
            DIRECTIONS, List.of(features.directions()), weights.columns(), features.count());
        archive.array(PHASES, List.of(features.phases()), features.count());
      }
      archive.commit();
    } catch (IOException e) {
      throw new IOException(file + ": cannot write the model: " + cause(e, "folder"), e);
    }
  }

  static Model read(Path file) throws IOException {
    try (ArchiveReader archive = new ArchiveReader(file)) {
      return new ModelFile(archive).model();
    } catch (IOException e) {
      throw new IOException(file + ": " + cause(e, "file"), e);
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": the model's description is damaged: " + e.getMessage(), e);
    }
  }

  private static String cause(IOException e, String missing) {
    return switch (e) {
      case NoSuchFileException _ -> "no such " + missing;
      case AccessDeniedException _ -> "permission denied";
      case FileSystemException other when other.getReason() != null -> other.getReason();
      default -> e.getMessage() != null ? e.getMessage() : e.toString();
    };
  }

  private static List<MatrixView> views(double[]... rows) {
    return Arrays.stream(rows).map(MatrixView::of).toList();
  }

  private static Map<String, String> describe(Model model) {
    Map<String, Object> values = new HashMap<>();
    values.put("format.version", FORMAT_VERSION);
    values.put("loss", model.lossName());
    model.lossParameter().ifPresent(parameter -> values.put("loss.parameter", parameter));
    values.put("lambda", model.lambda());
    values.put("intercept", model.hasIntercept());
    values.put("columns", model.columns());
    values.put("outputs", model.outputs());
    values.put("classes", model.classes().size());
    for (int c = 0; c < model.classes().size(); c++) {
      values.put("class." + c, model.classes().get(c));
    }
    if (model.positiveClass() >= 0) {
      values.put("class.positive", model.positiveClass());
    }
    model.multiclass().ifPresent(multiclass -> values.put("multiclass", word(multiclass)));
    model
        .featureMap()
        .ifPresent(map -> {
          values.put("features", map.name());
          values.put("features.count", map.count());
          values.put("features.gamma", map.gamma());
        });
    describe(model.report(), values);
    model.provenance().forEach((key, value) -> values.put("provenance." + key, value));
    model.metadata().forEach((key, value) -> values.put("metadata." + key, value));
    Map<String, String> text = new HashMap<>();
    values.forEach((key, value) -> text.put(key, value.toString()));
    return text;
  }

  private static void describe(FitReport report, Map<String, Object> values) {
    values.put("report.converged", report.converged());
    values.put("report.stopReason", word(report.stopReason()));
    values.put("report.errorBound", report.errorBound());
    values.put("report.absoluteErrorBound", report.absoluteErrorBound());
    values.put("report.objective", report.objective());
    report.relativeGap().ifPresent(gap -> values.put("report.relativeGap", gap));
    values.put("report.rows", report.rows());
    values.put("report.rounds", report.rounds());
    values.put("report.sketchSize", report.sketchSize());
    values.put("report.dataReads", report.dataReads());
    values.put("report.featureSeconds", report.featureSeconds());
    values.put("report.fitSeconds", report.fitSeconds());
  }

  private Model model() throws IOException {
    int version = whole("format.version", 1);
    if (version > FORMAT_VERSION) {
      throw new IOException(
          "the model has format version %d, and this lowspan reads up to %d; upgrade lowspan"
              .formatted(version, FORMAT_VERSION));
    }
    FeatureMap map = null;
    if (properties.containsKey("features")) {
      if (!text("features").equals(FeatureMap.FOURIER)) {
        throw new IOException("unknown feature map \"" + text("features") + "\"; upgrade lowspan");
      }
      map = FeatureMap.fourier(whole("features.count", 1), number("features.gamma"));
    }
    return new Model(head(), weights(map), map, report(), under("provenance."), under("metadata."));
  }

  private ModelHead head() {
    int count = whole("classes", 0);
    List<String> classes = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      classes.add(text("class." + c));
    }
    int positive = count == 2 ? whole("class.positive", 0) : -1;
    if (count == 1
        || positive > 1
        || (count > 0 && whole("outputs", 1) != (count == 2 ? 1 : count))) {
      throw new IllegalArgumentException("its classes do not match its outputs");
    }
    return new ModelHead(
        text("loss"),
        optional("loss.parameter"),
        Boolean.parseBoolean(text("intercept")),
        List.copyOf(classes),
        positive,
        count > 2 ? constant("multiclass", Multiclass.values()) : null);
  }

  private Weights weights(@Nullable FeatureMap map) throws IOException {
    int columns = whole("columns", 1);
    int outputs = whole("outputs", 1);
    int width = map == null ? columns : map.count();
    archive.requireRoom(COEFFICIENTS, Precision.F64, (long) outputs * width);
    double[][] coefficients = new double[outputs][width];
    double[] intercepts = new double[outputs];
    archive.array(COEFFICIENTS, views(coefficients), outputs, width);
    archive.array(INTERCEPTS, views(intercepts), outputs);
    FourierFeatures features = null;
    if (map != null) {
      archive.requireRoom(DIRECTIONS, Precision.F32, (long) columns * width);
      features = new FourierFeatures(columns, new float[columns * width], new float[width]);
      archive.array(DIRECTIONS, List.of(features.directions()), columns, width);
      archive.array(PHASES, List.of(features.phases()), width);
    }
    return new Weights(columns, features, coefficients, intercepts);
  }

  private FitReport report() {
    return new FitReport(
        new FitReport.Accuracy(
            constant("report.stopReason", StopReason.values()),
            number("report.errorBound"),
            number("report.absoluteErrorBound"),
            number("report.objective"),
            optional("report.relativeGap")),
        number("lambda"),
        whole("report.rows", 0),
        whole("columns", 1),
        whole("report.rounds", 0),
        whole("report.sketchSize", 0),
        new FitReport.Effort(
            whole("report.dataReads", 0),
            number("report.featureSeconds"),
            number("report.fitSeconds")));
  }

  private String text(String key) {
    String value = properties.get(key);
    if (value == null) {
      throw new IllegalArgumentException("it has no " + key);
    }
    return value;
  }

  private double number(String key) {
    return Double.parseDouble(text(key));
  }

  private int whole(String key, int least) {
    return Checks.atLeast(key, least, Integer.parseInt(text(key)));
  }

  private OptionalDouble optional(String key) {
    return properties.containsKey(key) ? OptionalDouble.of(number(key)) : OptionalDouble.empty();
  }

  private <E extends Enum<E>> E constant(String key, E[] constants) {
    for (E constant : constants) {
      if (word(constant).equals(text(key))) {
        return constant;
      }
    }
    throw new IllegalArgumentException(key + " is the unknown \"" + text(key) + "\"");
  }

  private Map<String, String> under(String prefix) {
    Map<String, String> entries = new HashMap<>();
    properties.forEach((key, value) -> {
      if (key.startsWith(prefix)) {
        entries.put(key.substring(prefix.length()), value);
      }
    });
    return entries;
  }
}
