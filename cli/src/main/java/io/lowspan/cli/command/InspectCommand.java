package io.lowspan.cli.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.lowspan.cli.base.UsageException;
import io.lowspan.cli.options.DialectOptions;
import io.lowspan.cli.options.ResourceOptions;
import io.lowspan.cli.output.CoefficientWriter;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.DataDescription;
import io.lowspan.cli.output.TrainingReport;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.internal.summary.Summary;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Describe a data file's columns, or a model and its training.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {"  lowspan inspect houses.csv", "  lowspan inspect houses.lowspan --json"})
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
final class InspectCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A model, or data in any format that train reads.")
  Path file;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  @Option(
      names = "--coefficients",
      description = "Print a model's coefficients as CSV, on raw and on scaled columns.")
  boolean coefficients;

  @Mixin DialectOptions dialect = new DialectOptions();
  @Mixin ResourceOptions resources = new ResourceOptions();

  private final Console console;

  InspectCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    UsageException.require(!(coefficients && json), "--coefficients and --json exclude each other");
    if (coefficients) {
      CoefficientWriter.write(Model.load(file), console.out());
      return 0;
    }
    if (isModel()) {
      Model model = Model.load(file);
      new TrainingReport(console, json).saved(model, ColumnEncoding.of(model));
      return 0;
    }
    Summary data = Summary.of(file, dialect.dialect(), resources.budget());
    if (!resources.quiet()) {
      data.notices().forEach(console::notice);
    }
    if (json) {
      console.json(DataDescription.json(data));
    } else {
      DataDescription.print(data, console);
    }
    return 0;
  }

  /** A model's first entry is its description, so even one that is cut short is known. */
  private boolean isModel() throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(64), ISO_8859_1);
      return start.startsWith("PK") && start.contains("model.properties");
    }
  }
}
