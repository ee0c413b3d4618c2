package io.lowspan.cli.command;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.options.Converters;
import io.lowspan.cli.options.DialectOptions;
import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.cli.output.Console;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.Missing;
import io.lowspan.formats.ReadOptions;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.Model;
import io.lowspan.solver.StopReason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that applies a saved model to a data file. */
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
abstract class ModelCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A model that train or tune saved.")
  Path modelFile;

  @Parameters(index = "1", paramLabel = "DATA", description = LowspanCommand.DATA)
  Path dataFile;

  @Option(
      names = "--missing",
      paramLabel = "HOW",
      description = "refuse, mean, or drop the row (default: as in training).")
  @Nullable Missing missing;

  @Option(
      names = "--threshold",
      paramLabel = "P",
      converter = Converters.Fraction.class,
      description = "Predict the positive one of two classes when its probability is at least P.")
  @Nullable Double threshold;

  @Mixin DialectOptions dialect = new DialectOptions();
  @Mixin ResourceOptions resources = new ResourceOptions();

  final Console console;

  ModelCommand(Console console) {
    this.console = console;
  }

  abstract void apply(Model model, ColumnEncoding trained) throws IOException;

  @Override
  public final Integer call() throws IOException {
    Model model = Model.load(modelFile);
    apply(model, ColumnEncoding.of(model));
    warningAbout(model, modelFile).ifPresent(this::notice);
    return 0;
  }

  static Optional<String> warningAbout(Model model, Path file) {
    FitReport report = model.report();
    return Set.of(StopReason.CONVERGED, StopReason.ONE_SHOT, StopReason.IMPORTED)
            .contains(report.stopReason())
        ? Optional.empty()
        : Optional.of(file + ": its training missed the tolerance: " + report.message());
  }

  final OptionalDouble threshold(Model model) {
    if (threshold == null) {
      return OptionalDouble.empty();
    }
    UsageException.require(
        model.hasProbabilities(),
        "--probabilities and --threshold need a logistic model, and this one's loss is "
            + model.lossName());
    UsageException.require(model.classes().size() == 2, "--threshold needs two classes");
    return OptionalDouble.of(threshold);
  }

  final ReadOptions readOptions() {
    ReadOptions options = ReadOptions.defaults().withMemoryBudget(resources.budget());
    return missing == null ? options : options.withMissing(missing);
  }

  final void notice(String message) {
    if (!resources.quiet()) {
      console.notice(message);
    }
  }
}
