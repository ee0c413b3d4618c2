package io.lowspan.spark;

import io.lowspan.solver.InvalidDataException;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** Checks of a column's values that fitting and scoring share. */
final class Columns {
  private Columns() {}

  static String named(String column) {
    return "the column \"" + column + "\"";
  }

  static InvalidDataException holds(String column, String what) {
    return new InvalidDataException(named(column) + " holds " + what, -1, -1);
  }

  /** Returns null for a dense vector. */
  static int @Nullable [] indicesOf(Vector vector) {
    return vector instanceof SparseVector sparse ? sparse.indices() : null;
  }

  /** Returns the stored values, without copying them, if none is NaN or above {@code largest}. */
  static double[] valuesOf(Vector vector, String column, double largest) {
    double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
    for (int e = 0; e < values.length; e++) {
      if (!(Math.abs(values[e]) <= largest)) {
        int[] indices = indicesOf(vector);
        throw holds(
            column,
            "%s at index %d of a vector%s"
                .formatted(
                    values[e],
                    indices == null ? e : indices[e],
                    Double.isFinite(values[e]) ? ", which is too large for f32" : ""));
      }
    }
    return values;
  }
}
