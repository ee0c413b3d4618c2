package io.lowspan.cli.command;

import io.lowspan.cli.data.ColumnLayout;
import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.cli.output.Console;
import io.lowspan.solver.FitReport;
import io.lowspan.solver.Model;
import io.lowspan.solver.StopReason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that applies a saved model to a data file. */
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
abstract class ModelCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A model that train or tune saved.")
  Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "An IDX, .npy or CIFAR-10 file, gzipped or not.")
  Path dataFile;

  @Mixin ResourceOptions resources = new ResourceOptions();

  final Console console;

  ModelCommand(Console console) {
    this.console = console;
  }

  abstract void apply(Model model, ColumnLayout trained) throws IOException;

  @Override
  public final Integer call() throws IOException {
    Model model = Model.load(modelFile);
    apply(model, ColumnLayout.of(model, modelFile));
    FitReport report = model.report();
    if (!report.converged() && report.stopReason() != StopReason.ONE_SHOT) {
      notice(modelFile + ": its training missed the tolerance: " + report.message());
    }
    return 0;
  }

  final void notice(String message) {
    if (!resources.quiet()) {
      console.notice(message);
    }
  }
}
