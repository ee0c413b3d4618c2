package io.lowspan.cli.data;

import io.lowspan.formats.Table;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Rows kept out of training to test on. They get weight 0, and the encoding is learnt without them.
 */
public final class Holdout {
  private static final String ROWS_KEY = "cli.trainingRows";

  private final Examples examples;
  private final BitSet held;

  private Holdout(Examples examples, BitSet held) {
    this.examples = examples;
    this.held = held;
    double[] weights = weights(examples);
    held.stream().forEach(row -> weights[row] = 0);
    if (!held.isEmpty() || examples.hasWeightsApart()) {
      examples.learnFrom(weights);
    }
  }

  public static Holdout none(Examples examples) {
    return new Holdout(examples, new BitSet());
  }

  /** Holds out the last rows. */
  public static Holdout latest(Examples examples, double fraction) throws IOException {
    int rows = examples.table().rows();
    BitSet held = new BitSet();
    held.set(Math.max(1, rows - (int) Math.round(fraction * rows)), rows);
    return nonEmpty(examples, held);
  }

  /** Holds out random rows: of classes the same share of each, but never all of one. */
  public static Holdout random(Examples examples, double fraction, boolean classes, long seed)
      throws IOException {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    double[] weights = weights(examples);
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        String group = classes ? examples.targets().labels().label(row) : "";
        groups.computeIfAbsent(group, _ -> new ArrayList<>()).add(row);
      }
    }
    Random random = new Random(seed);
    BitSet held = new BitSet();
    int seen = 0;
    int taken = 0;
    for (List<Integer> group : groups.values()) {
      Collections.shuffle(group, random);
      seen += group.size();
      // Rounding the running total keeps many small classes from adding up their errors.
      int count = Math.clamp(Math.round(fraction * seen) - taken, 0, group.size() - 1);
      group.subList(0, count).forEach(held::set);
      taken += count;
    }
    return nonEmpty(examples, held);
  }

  private static Holdout nonEmpty(Examples examples, BitSet held) throws IOException {
    if (held.isEmpty()) {
      throw new IOException(examples.path() + ": has too few rows to hold out that fraction");
    }
    return new Holdout(examples, held);
  }

  private static double[] weights(Examples examples) {
    return examples
        .weights()
        .orElseGet(() -> IntStream.range(0, examples.table().rows()).mapToDouble(_ -> 1).toArray());
  }

  public int trainingRows() {
    return examples.table().rows() - held.cardinality();
  }

  /** Notes the training rows in the model, whose report also counts held rows of weight 0. */
  public Model notedIn(Model model) {
    return held.isEmpty()
        ? model
        : model.withMetadata(Map.of(ROWS_KEY, Integer.toString(trainingRows())));
  }

  /** Returns how many rows a saved model was trained on. */
  public static long trainingRows(Model model) {
    String noted = model.metadata().getOrDefault(ROWS_KEY, "");
    return noted.matches("\\d{1,10}") ? Long.parseLong(noted) : model.report().rows();
  }

  /** Returns the rows held out. */
  public BitSet rows() {
    return held.get(0, held.length());
  }

  public Dataset trainingSet() {
    Table table = examples.table();
    if (held.isEmpty()) {
      Dataset all = examples.targets().labels().attachTo(table);
      return examples.weights().map(all::withWeights).orElse(all);
    }
    // Held rows at the end are cut off, so that no fold of a split by time consists of them.
    int end = held.previousClearBit(table.rows() - 1) + 1;
    double[] weights = weights(examples);
    held.stream().forEach(row -> weights[row] = 0);
    return examples
        .targets()
        .labels()
        .select(IntStream.range(0, end).toArray())
        .attachTo(table)
        .withWeights(Arrays.copyOf(weights, end));
  }
}
