package io.lowspan.cli.output;

import io.lowspan.solver.Model;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes predictions as CSV: the prediction, then any scores or probabilities, named by class. */
public final class PredictionWriter {
  /** What follows the prediction on each line. */
  public enum Detail {
    NONE,
    SCORES,
    PROBABILITIES
  }

  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@].+");
  private static final Pattern NUMBER = Pattern.compile("[+-][\\d.]+([eE][+-]?\\d+)?");

  private final Model model;
  private final Detail detail;
  private final OptionalDouble threshold;
  private final Writer out;
  private final List<String> classes;
  private final double[] probabilities;
  private final StringBuilder line = new StringBuilder();
  private final List<String> keptNames;
  private LongFunction<List<String>> keptCells = _ -> List.of();
  private long rows;

  /** With a threshold, the positive class is predicted when its probability is at least that. */
  public PredictionWriter(
      Model model, List<String> keptNames, Detail detail, OptionalDouble threshold, Writer out) {
    this.model = model;
    this.keptNames = keptNames;
    this.detail = detail;
    this.threshold = threshold;
    this.out = out;
    this.classes = model.classes().stream().map(PredictionWriter::quoted).toList();
    this.probabilities = new double[classes.size()];
  }

  /** Sets what gives the kept cells of the rows to come, by their numbers. */
  public void leadWith(LongFunction<List<String>> cells) {
    keptCells = cells;
  }

  /** Returns the number of rows written. */
  public long rows() {
    return rows;
  }

  /** Writes rows of empty fields, for input rows that were left out. */
  public void leaveEmptyUntil(long row) throws IOException {
    int details =
        detail == Detail.PROBABILITIES
            ? classes.size()
            : detail == Detail.SCORES ? model.outputs() : 0;
    int fields = details + (model.isClassifier() ? 1 : model.outputs());
    while (rows < row) {
      startRow();
      // Without quotes, a lone empty field would be a blank line, which readers skip.
      line.append(fields == 1 ? "\"\"" : ",".repeat(fields - 1));
      endLine();
    }
  }

  /** Writes the header if no row has. Until then, a refused file leaves no output. */
  public void finish() throws IOException {
    if (rows == 0) {
      writeHeader();
    }
  }

  private void startRow() throws IOException {
    if (rows == 0) {
      writeHeader();
    }
    keptCells.apply(rows++).forEach(cell -> line.append(quoted(cell)).append(','));
  }

  private void writeHeader() throws IOException {
    keptNames.forEach(name -> line.append(quoted(name)).append(','));
    line.append(model.isClassifier() ? "prediction" : perTarget("prediction"));
    if (detail == Detail.SCORES && !model.isClassifier()) {
      line.append(',').append(perTarget("score"));
    } else if (detail == Detail.SCORES && model.outputs() == 1) {
      line.append(',').append(classes.get(model.positiveClass()));
    } else if (detail != Detail.NONE) {
      line.append(',').append(String.join(",", classes));
    }
    endLine();
  }

  private String perTarget(String name) {
    return model.outputs() == 1
        ? name
        : String.join(
            ",", IntStream.rangeClosed(1, model.outputs()).mapToObj(i -> name + i).toList());
  }

  public void writeRow(double[] scores) throws IOException {
    startRow();
    if (detail == Detail.PROBABILITIES || threshold.isPresent()) {
      model.probabilitiesOf(scores, probabilities);
    }
    if (model.isClassifier()) {
      line.append(classes.get(predictedClass(scores)));
    } else {
      for (int output = 0; output < scores.length; output++) {
        line.append(output == 0 ? "" : ",").append(model.prediction(scores[output]));
      }
    }
    if (detail != Detail.NONE) {
      for (double value : detail == Detail.SCORES ? scores : probabilities) {
        line.append(',').append(value);
      }
    }
    endLine();
  }

  private int predictedClass(double[] scores) {
    if (threshold.isEmpty()) {
      return model.classOf(scores);
    }
    int positive = model.positiveClass();
    return probabilities[positive] >= threshold.getAsDouble() ? positive : 1 - positive;
  }

  private void endLine() throws IOException {
    out.append(line.append('\n'));
    line.setLength(0);
  }

  /** An apostrophe keeps a spreadsheet from running a label as a formula. */
  static String quoted(String name) {
    boolean formula = FORMULA.matcher(name).matches() && !NUMBER.matcher(name).matches();
    String label = formula ? "'" + name : name;
    boolean plain = label.chars().noneMatch(c -> ",;\t\"\r\n".indexOf(c) >= 0);
    return plain ? label : '"' + label.replace("\"", "\"\"") + '"';
  }
}
