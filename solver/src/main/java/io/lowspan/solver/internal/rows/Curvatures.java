package io.lowspan.solver.internal.rows;

import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.vector.Vectors;

/**
 * A copy of a term's second derivatives; see {@link DataTerm#curvature} and {@link
 * DataTerm#coupling}.
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Curvatures(double[][] own, double[][] coupling) {
  public static Curvatures of(DataTerm term) {
    return new Curvatures(Vectors.copy(term.curvature()), term.coupling());
  }

  public boolean isCoupled() {
    return coupling.length > 0;
  }

  double at(int row, int output, int other) {
    return output == other ? own[output][row] : -coupling[output][row] * coupling[other][row];
  }
}
