package io.lowspan.cli.options;

import io.lowspan.cli.data.ColumnLayout;
import io.lowspan.cli.data.Examples;
import io.lowspan.formats.DataFile;
import io.lowspan.formats.ReadOptions;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.solver.Scaling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which parts of which files are the training data. */
public final class DataOptions {
  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "The column to predict, from 1; a list for several (default: the last, or CIFAR's label).")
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
      names = "--ignore",
      paramLabel = "COLUMNS",
      description = "Columns to leave out, as in 1,4-6.")
  private @Nullable String ignore;

  @Option(
      names = "--rows",
      paramLabel = "N",
      converter = Converters.Count.class,
      description = "Use only the first N rows.")
  private int rows = Integer.MAX_VALUE;

  @Option(
      names = "--precision",
      paramLabel = "TYPE",
      converter = Converters.PrecisionOrAuto.class,
      description = "auto (f32 for bytes, otherwise the file's own type), f32 or f64.")
  private Automatic<Precision> precision = Automatic.auto();

  @Option(
      names = "--scale",
      paramLabel = "HOW",
      converter = Converters.ScalingOrAuto.class,
      description = "auto (none for arrays), none, standard, or max: one divisor for all columns.")
  private Automatic<Scaling> scale = Automatic.auto();

  public Scaling scaling() {
    return scale.chosen().orElse(Scaling.NONE);
  }

  /** Returns the files that these options name. */
  public List<Path> files() {
    return Stream.of(labels, weightFile()).filter(Objects::nonNull).toList();
  }

  private @Nullable Path weightFile() {
    return weights == null || weights.matches("\\d+") ? null : Path.of(weights);
  }

  public Examples read(Path data, MemoryBudget budget) throws IOException {
    UsageException.require(
        target == null || labels == null, "--target and --labels exclude each other");
    Path weightFile = weightFile();
    ReadOptions options = ReadOptions.defaults().withRowLimit(rows).withBudget(budget);
    options = precision.chosen().map(options::withPrecision).orElse(options);
    try (DataFile file = DataFile.open(data)) {
      int width = file.columns();
      List<Integer> targets =
          labels == null && target == null
              ? List.of(file.labelColumn().orElse(width - 1))
              : ColumnLayout.parse("--target", target, width);
      // Labels from elsewhere must not turn the file's own into a feature.
      Stream<Integer> replaced =
          labels == null ? Stream.empty() : file.labelColumn().stream().boxed();
      ColumnLayout layout =
          new ColumnLayout(
              width,
              targets,
              ColumnLayout.parse("--weights", weightFile == null ? weights : null, width),
              Stream.concat(ColumnLayout.parse("--ignore", ignore, width).stream(), replaced)
                  .distinct()
                  .toList());
      layout.requireDistinctRoles();
      if (layout.features() == 0) {
        throw new IOException(
            data + ": no column is left as a feature; if the labels are elsewhere, use --labels");
      }
      return Examples.read(data, file, layout, options, labels, weightFile);
    }
  }
}
