package io.lowspan.cli.command;

import static io.lowspan.cli.base.UsageException.require;

import io.lowspan.cli.data.BlockScorer;
import io.lowspan.cli.options.ColumnList;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.OutputFile;
import io.lowspan.cli.output.PredictionWriter;
import io.lowspan.cli.output.PredictionWriter.Detail;
import io.lowspan.formats.ColumnEncoding;
import io.lowspan.formats.DataFile;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Write a model's predictions as CSV, one line for each row.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan predict houses.lowspan new.csv --output prices.csv",
      "  cat mail.libsvm | lowspan predict spam.lowspan - --probabilities"
    })
final class PredictCommand extends ModelCommand {
  @Option(names = "--probabilities", description = "Add each class's probability (logistic only).")
  boolean probabilities;

  @Option(names = "--scores", description = "Add the model's raw scores.")
  boolean scores;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  @Nullable Path output;

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      description = "Copy these columns, such as an id, ahead of the prediction.")
  List<String> keep = new ArrayList<>();

  PredictCommand(Console console) {
    super(console);
  }

  @Override
  void apply(Model model, ColumnEncoding trained) throws IOException {
    require(!(probabilities && scores), "--probabilities and --scores exclude each other");
    require(
        model.hasProbabilities() || !probabilities,
        "--probabilities and --threshold need a logistic model, and this one's loss is "
            + model.lossName());
    threshold(model);
    OutputFile.requireNotInput(
        output != null ? output : OutputFile.STANDARD_OUTPUT, List.of(modelFile, dataFile));
    try (DataFile file = DataFile.open(dataFile, dialect.dialect().withSchema(model.schema()))) {
      if (output == null) {
        write(model, trained, file, console.out());
      } else {
        OutputFile.write(output, out -> write(model, trained, file, out));
      }
      file.notices().forEach(this::notice);
    }
  }

  private void write(Model model, ColumnEncoding trained, DataFile file, Writer out)
      throws IOException {
    Detail detail = probabilities ? Detail.PROBABILITIES : scores ? Detail.SCORES : Detail.NONE;
    OptionalDouble cut = threshold(model);
    List<Integer> kept = ColumnList.parse("--keep", keep, file);
    List<String> headings =
        kept.stream()
            .map(
                j -> file.columnNames().isEmpty() ? "column " + (j + 1) : file.columnNames().get(j))
            .toList();
    PredictionWriter writer = new PredictionWriter(model, headings, detail, cut, out);
    try (BlockScorer scorer = new BlockScorer(model, resources.threads(), resources.budget())) {
      file.readBlocks(
          trained,
          readOptions().withCopiedColumns(kept),
          block -> {
            long first = writer.rows();
            writer.leadWith(row -> block.copiedCells((int) (row - first)));
            int[] places = block.keptRows();
            scorer.score(
                block,
                _ -> {},
                (row, rowScores) -> {
                  writer.leaveEmptyUntil(first + places[row]);
                  writer.writeRow(rowScores);
                });
            writer.leaveEmptyUntil(first + block.rowsRead());
            // This also flushes. Without it, a closed pipe would not end an endless input.
            if (output == null && console.out().checkError()) {
              throw new IOException("standard output cannot be written");
            }
          });
    }
    writer.finish();
  }
}
