package io.lowspan.solver.internal.working;

import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.plan.SketchPlan;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.vector.Points;
import java.util.stream.IntStream;

/** Holds no copy, and reads all of A for each product. So it serves wherever the rows are. */
public final class AllColumns implements WorkingColumns {
  private final RowSums rows;
  private final Coordinates coordinates;
  private final SketchPlan plan;
  private final int[] all;

  public AllColumns(RowSums rows, Coordinates coordinates, SketchPlan plan) {
    this.rows = rows;
    this.coordinates = coordinates;
    this.plan = plan;
    this.all = IntStream.range(0, coordinates.columns()).toArray();
  }

  @Override
  public boolean hold(int[] columns) {
    return true;
  }

  @Override
  public int[] held() {
    return all;
  }

  @Override
  public void setMargins(int problem, double[][] point) {
    rows.setMargins(new int[] {problem}, Points.of(1, _ -> coordinates.toRaw(point)));
  }

  @Override
  public void setDirection(int problem, double[][] change) {
    rows.setDirections(new int[] {problem}, Points.of(1, _ -> coordinates.toRaw(change)));
  }

  @Override
  public double[][] gradient(int problem) {
    return pulledBack(rows.gradients(new int[] {problem}, Precision.F64));
  }

  @Override
  public double[][] gradientChange(int problem) {
    return pulledBack(rows.gradientChanges(new int[] {problem}));
  }

  private double[][] pulledBack(Points raw) {
    coordinates.pullBack(raw.get(0));
    return raw.get(0);
  }

  @Override
  public Hessians hessians(int problem) {
    return (entries, from, out) -> rows.addHessian(problem, entries, from, out);
  }

  @Override
  public boolean keepsHessians() {
    return false;
  }

  @Override
  public double hessianInSteps(int entries) {
    return rows.isRemote() ? 0 : plan.hessianInRounds(entries);
  }
}
