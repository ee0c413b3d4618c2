package io.lowspan.solver.internal.working;

import io.lowspan.solver.internal.rows.LocalRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.space.Coordinates;

/** Columns that this process has copied, so that a product reads no others. */
abstract class CopiedColumns implements WorkingColumns {
  final LocalRows rows;
  final Coordinates coordinates;
  final Run run;
  int[] held = {};

  CopiedColumns(LocalRows rows, Coordinates coordinates, Run run) {
    this.rows = rows;
    this.coordinates = coordinates;
    this.run = run;
  }

  abstract void multiply(double[][] x, double[][] out);

  abstract double[][] multiplyTransposed(double[][] slopes);

  @Override
  public final int[] held() {
    return held;
  }

  @Override
  public final void setMargins(int problem, double[][] point) {
    multiply(point, rows.term(problem).margins());
    rows.differentiate(new int[] {problem});
  }

  @Override
  public final void setDirection(int problem, double[][] change) {
    multiply(change, rows.term(problem).direction());
  }

  @Override
  public final double[][] gradient(int problem) {
    return multiplyTransposed(rows.term(problem).slope());
  }

  @Override
  public final double[][] gradientChange(int problem) {
    return multiplyTransposed(rows.curved(new int[] {problem}).get(0));
  }
}
