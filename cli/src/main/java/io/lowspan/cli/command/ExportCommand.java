package io.lowspan.cli.command;

import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.OutputFile;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.Export;
import io.lowspan.solver.Column;
import io.lowspan.solver.Model;
import io.lowspan.solver.Multiclass;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write a model for ONNX Runtime, or for LIBLINEAR's predict.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan export houses.lowspan --format onnx --output houses.onnx",
      "  lowspan export spam.lowspan --format liblinear --output spam.model"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the parameters.
final class ExportCommand implements Callable<Integer> {
  enum Format {
    ONNX,
    LIBLINEAR
  }

  @Parameters(paramLabel = "MODEL", description = "A model that train or tune saved.")
  Path modelFile;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "FORMAT",
      description = "onnx or liblinear.")
  Format format;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "Where to write it.")
  Path output;

  private final Console console;

  ExportCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    OutputFile.requireNotInput(output, List.of(modelFile));
    Model model = Model.load(modelFile);
    ColumnEncoding encoding = ColumnEncoding.of(model);
    byte[] bytes;
    try {
      bytes = format == Format.ONNX ? Export.onnx(model) : Export.liblinear(model);
    } catch (IllegalArgumentException e) {
      throw new IOException(modelFile + ": " + e.getMessage(), e);
    }
    OutputFile.writeBytes(output, out -> out.write(bytes));
    if (format == Format.LIBLINEAR) {
      String first =
          model.schema().indexBase().isPresent()
              ? model.schema().columnName(0)
              : encoding.featureName(0);
      if (!first.equals("index 1") && !first.equals("column 1")) {
        console.notice("LIBLINEAR numbers the features from 1, so its index 1 is '" + first + "'");
      }
      if (model.multiclass().equals(Optional.of(Multiclass.SOFTMAX))) {
        console.notice(
            "LIBLINEAR will give this model's labels but no probabilities; train with --multiclass ovr for those");
      }
    } else if (!encoding.categories().isEmpty()) {
      console.notice(
          "the input 'text' takes "
              + String.join(", ", encoding.categories().keySet())
              + ", and 'features' the other columns, in order");
    }
    for (int column : model.schema().columnsOf(Column.Role.EXPOSURE)) {
      console.notice("the input 'exposure' takes " + model.schema().columnName(column));
    }
    if (format == Format.ONNX && Export.needsDoubles(model)) {
      console.notice("the graph takes and gives float64, as float32 would change its predictions");
    }
    ModelCommand.warningAbout(model, modelFile).ifPresent(console::notice);
    return 0;
  }
}
