package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.Precision;

/** A copy of a matrix's columns as scratch rows with zero padding, and their sizes. */
@SuppressWarnings("NullAway.Init") // Every use begins by loading.
public final class Columns {
  private Block lines;
  private double[] magnitudes = new double[0];
  private double largest;

  public Block load(Block a, String name, Precision precision, Engine engine) {
    lines = engine.scratch().allocate(precision, /* rows= */ a.columns, /* columns= */ a.rows);
    Sweep.axpby(1, engine.scratch().transposed(a), 0, lines, engine);
    Line.zeroPadding(lines);
    magnitudes = magnitudes.length < lines.rows ? new double[lines.rows] : magnitudes;
    largest = 0;
    for (int j = 0; j < lines.rows; j++) {
      magnitudes[j] = Finite.input(Line.maxAbs(lines, j, 0, Line.paddedEnd(lines)), name);
      largest = Math.max(largest, magnitudes[j]);
    }
    return lines;
  }

  Block lines() {
    return lines;
  }

  /** Returns the largest magnitude in a column, as it was loaded. */
  public double magnitude(int column) {
    return magnitudes[column];
  }

  public double largest() {
    return largest;
  }

  /** Returns the power of two that brings a column's largest entry near to 1. */
  public double scale(int column) {
    return Sweep.unitScale(magnitudes[column], lines.precision());
  }

  /** Multiplies each column by its scale, which rounds nothing. */
  public void equilibrate() {
    for (int j = 0; j < lines.rows; j++) {
      Line.scale(scale(j), lines, j, 0, Line.paddedEnd(lines));
    }
  }
}
