package io.lowspan.solver.internal.model;

import io.lowspan.solver.InvalidDataException;
import io.lowspan.solver.internal.schema.RawRow;
import io.lowspan.solver.internal.schema.RowEncoder;

/** Scores raw rows, for one thread. */
public final class RawScorer {
  public final RawRow row;
  private final RowScorer sums;

  public RawScorer(Coefficients weights, RawRow row) {
    this.row = row;
    this.sums = new RowScorer(weights);
  }

  /** Scores the fields that were set, and forgets them whatever happens. */
  public void score(double[] out) {
    try {
      row.encode();
    } finally {
      row.clear();
    }
    RowEncoder features = row.encoder;
    sums.begin(out);
    for (int e = 0; e < features.count(); e++) {
      sums.add(features.indices()[e], features.values()[e], out);
    }
    sums.finish(out);
    for (int c = 0; c < out.length; c++) {
      if (!Double.isFinite(out[c])) {
        throw new InvalidDataException(
            "the row's numbers are so large that its score overflows", -1, -1);
      }
      out[c] += row.exposure() == 1 ? 0 : Math.log(row.exposure());
    }
  }
}
