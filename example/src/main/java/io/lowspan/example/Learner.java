package io.lowspan.example;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Trainer;
import java.time.Duration;

/** Keeps a window of the latest labelled rows, and a model of them that any thread may read. */
final class Learner {
  /** A model with the number of swaps that led to it. */
  record Version(int number, Model model) {}

  private final Trainer trainer =
      Trainer.builder(Loss.logistic()).timeLimit(Duration.ofSeconds(10)).build();
  private final Object refitting = new Object();
  private final int columns;
  private final double[] values;
  private final int[] labels;
  private int oldest;
  private volatile Version current;

  /** Takes over the first window: rows one after another, and their labels of 0 and 1. */
  Learner(double[] values, int[] labels) {
    this.columns = values.length / labels.length;
    this.values = values;
    this.labels = labels;
    this.current = new Version(1, trainer.fit(snapshot()).model());
  }

  Version current() {
    return current;
  }

  /** Replaces the oldest row. */
  synchronized void add(double[] row, int label) {
    if (row.length != columns || (label != 0 && label != 1)) {
      throw new IllegalArgumentException(
          "a row needs a label of 0 or 1, and " + columns + " numbers");
    }
    System.arraycopy(row, 0, values, oldest * columns, columns);
    labels[oldest] = label;
    oldest = (oldest + 1) % labels.length;
  }

  /** Fits the window from the current model, and swaps in the result if it converged. */
  Fit refit() {
    synchronized (refitting) {
      Version before = current;
      Fit fit = trainer.fit(snapshot(), before.model());
      if (fit.report().converged()) {
        current = new Version(before.number() + 1, fit.model());
      }
      return fit;
    }
  }

  /** A fit borrows its features, so it gets a copy that no request changes. */
  private synchronized Dataset snapshot() {
    return Dataset.of(MatrixView.of(values.clone(), labels.length, columns), labels);
  }
}
