package io.lowspan.cli.options;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.data.Examples;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.Dialect;
import io.lowspan.formats.Missing;
import io.lowspan.formats.ReadOptions;
import io.lowspan.formats.Table;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Scaling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which parts of which files are the training data. */
public final class DataOptions {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The column to predict: a name, or a number from 1; a list for several (default: the last,"
              + " or the format's own labels).")
  private @Nullable String target;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "Labels or targets in a file of their own: IDX, .npy, or one on each line.")
  private @Nullable Path labels;

  @Option(
      names = "--weights",
      paramLabel = "COLUMN|FILE",
      description = "A weight for each row: 2 counts it twice, and 0 drops it.")
  private @Nullable String weights;

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      description =
          "What a count or amount is in proportion to, such as years insured. For poisson, gamma and tweedie.")
  private @Nullable String exposure;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMNS",
      description = "Columns to leave out, as in id,4-6.")
  private List<String> ignore = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      description = "Columns to one-hot encode although they hold numbers or identifiers.")
  private List<String> categorical = new ArrayList<>();

  @Option(
      names = "--text",
      paramLabel = "COLUMNS",
      description = "Columns of free text, to become hashed words and word pairs.")
  private List<String> text = new ArrayList<>();

  @Option(
      names = "--numeric",
      paramLabel = "COLUMNS",
      description = "Columns of numbers, although they look like dates or are stored as strings.")
  private List<String> numeric = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description = "refuse (the default), mean, or drop the row.")
  private Missing missing = Missing.REFUSE;

  @Option(
      names = "--rows",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Use only the first N rows.")
  private int rows = Integer.MAX_VALUE;

  @Option(
      names = "--precision",
      paramLabel = "auto|f32|f64",
      converter = Converters.PrecisionOrAuto.class,
      description =
          "auto (f64 for text, f32 for bytes, otherwise the file's own type), f32 or f64.")
  private Automatic<Precision> precision = Automatic.auto();

  @Option(
      names = "--scale",
      paramLabel = "auto|none|standard|range|max",
      converter = Converters.ScalingOrAuto.class,
      description =
          "auto (for tables standard, but for 0/1 columns and text; max for images; otherwise none), none, standard, range, or max: one divisor for all columns.")
  private Automatic<Scaling> scale = Automatic.auto();

  /** {@code asItIs} says that the values may not be scaled unless the user insists. */
  public Scaling scaling(DataFile file, boolean asItIs) {
    Scaling usual = file.isTable() ? Scaling.AUTO : file.holdsImages() ? Scaling.MAX : Scaling.NONE;
    return scale.chosen().orElse(asItIs ? Scaling.NONE : usual);
  }

  public boolean hasExposure() {
    return exposure != null;
  }

  /** Returns whether the user left the scaling open. */
  public boolean leavesScaling() {
    return scale.chosen().isEmpty();
  }

  /** Returns the files that these options name. */
  public List<Path> files() {
    return Stream.of(labels, weights == null ? null : Path.of(weights))
        .filter(Objects::nonNull)
        .toList();
  }

  public Examples read(Path data, Dialect dialect, MemoryBudget budget) throws IOException {
    UsageException.require(
        target == null || labels == null, "--target and --labels exclude each other");
    ReadOptions options =
        ReadOptions.defaults().withRowLimit(rows).withMemoryBudget(budget).withMissing(missing);
    options = precision.chosen().map(options::withPrecision).orElse(options);
    try (DataFile file = DataFile.open(data, dialect)) {
      Path weightFile = weightFile(file);
      Examples.Companions beside = Examples.Companions.read(labels, weightFile, dialect);
      Table table = file.read(withRoles(options, file, weightFile == null ? weights : null));
      return Examples.of(data, file, table, rows, beside, "--labels");
    }
  }

  /** A name that is neither a column nor a file is more likely a mistyped column. */
  private @Nullable Path weightFile(DataFile file) {
    if (weights == null || weights.matches("\\d+") || !file.columnsNamed(weights).isEmpty()) {
      return null;
    }
    Path path = Path.of(weights);
    return file.columnNames().isEmpty() || Files.exists(path) || weights.matches(".*[./].*")
        ? path
        : null;
  }

  private ReadOptions withRoles(ReadOptions options, DataFile file, @Nullable String weightColumn)
      throws IOException {
    List<Integer> targets =
        ColumnList.parse("--target", target == null ? List.of() : List.of(target), file);
    if (target == null && labels == null) {
      targets = file.usualTarget().stream().boxed().toList();
    }
    List<Integer> weighing =
        ColumnList.parse(
            "--weights", weightColumn == null ? List.of() : List.of(weightColumn), file);
    UsageException.require(weighing.size() <= 1, "--weights takes one column");
    List<Integer> exposed =
        ColumnList.parse("--exposure", exposure == null ? List.of() : List.of(exposure), file);
    UsageException.require(exposed.size() <= 1, "--exposure takes one column");
    Set<Integer> ignored = new LinkedHashSet<>(ColumnList.parse("--ignore", ignore, file));
    if (labels != null) {
      // Labels from elsewhere must not turn the file's own into a feature.
      file.labelColumn().ifPresent(ignored::add);
    }
    Set<Integer> seen = new HashSet<>();
    for (int column :
        Stream.of(targets, exposed, weighing, ignored).flatMap(Collection::stream).toList()) {
      UsageException.require(
          seen.add(column),
          "column %s can be only one of the target, the exposure, the weights and ignored%s"
              .formatted(
                  column + 1,
                  target == null && targets.contains(column)
                      ? "; --target chooses another target"
                      : ""));
    }
    List<Integer> categories = ColumnList.parse("--categorical", categorical, file);
    List<Integer> texts = ColumnList.parse("--text", text, file);
    List<Integer> numbers = ColumnList.parse("--numeric", numeric, file);
    ReadOptions chosen =
        options
            .withIgnoredColumns(ignored)
            .withCategoricalColumns(categories)
            .withTextColumns(texts)
            .withNumericColumns(numbers);
    UsageException.require(
        chosen.columnTypes().size() == categories.size() + texts.size() + numbers.size(),
        "a column can be only one of --categorical, --text and --numeric");
    UsageException.require(
        Collections.disjoint(texts, seen), "--text names a column that is no feature");
    chosen = targets.isEmpty() && labels == null ? chosen : chosen.withTargetColumns(targets);
    chosen = exposed.isEmpty() ? chosen : chosen.withExposureColumn(exposed.getFirst());
    return weighing.isEmpty() ? chosen : chosen.withWeightColumn(weighing.getFirst());
  }
}
