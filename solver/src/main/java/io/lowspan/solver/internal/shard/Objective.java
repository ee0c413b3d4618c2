package io.lowspan.solver.internal.shard;

import io.lowspan.solver.internal.labels.Outputs;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Shares;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The loss of a fit, in a form that can be sent to its shards. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Objective(Family family, Outputs outputs, double[] classValues, double[] origins)
    implements Serializable {
  /** Returns one term for each problem. The shares of all the shards sum to 1. */
  List<DataTerm> terms(double[] labels, double[] offsets, Shares shares) {
    int[] classOfRow = new int[classValues.length == 0 ? 0 : labels.length];
    Arrays.setAll(classOfRow, i -> Arrays.binarySearch(classValues, labels[i]));
    return outputs.terms(
        family,
        classOfRow,
        outputs.columns(classOfRow, new double[][] {labels}, origins),
        offsets,
        shares);
  }
}
