package io.lowspan.kernels.internal.reflect;

import io.lowspan.kernels.internal.dense.Finite;
import io.lowspan.kernels.internal.dense.Line;
import io.lowspan.kernels.internal.dense.Sweep;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;
import org.jspecify.annotations.Nullable;

/** Writes out the factors of a QR factorisation. */
public final class ExplicitQr {
  private final Columns columns = new Columns();
  private final HouseholderQr qr = new HouseholderQr();

  private ExplicitQr() {}

  /** Pivots if there is an order to fill, and then returns the rank. */
  public static int decompose(Block a, Block q, Block r, int @Nullable [] order, Engine engine) {
    ExplicitQr self = engine.reusable(ExplicitQr.class, ExplicitQr::new);
    Scratch scratch = engine.scratch();
    Precision precision = q.bytes > r.bytes ? q.precision() : r.precision();
    self.columns.load(a, "A", precision, engine);
    self.qr.factor(
        self.columns,
        order == null ? HouseholderQr.Pivoting.NONE : HouseholderQr.Pivoting.LONGEST,
        engine);
    Block lower = self.qr.transposedR();
    for (int j = 0; j < lower.rows; j++) {
      Line.scale(1 / self.qr.scale(j), lower, j, 0, Math.min(j + 1, lower.columns));
    }
    if (self.columns.largest() > Float.MAX_VALUE / a.rows) {
      Finite.result(Sweep.maxAbs(lower, engine), r.precision(), "R");
    }
    Sweep.axpby(1, scratch.transposed(lower), 0, r, engine);
    Sweep.axpby(1, scratch.transposed(self.qr.transposedQ(engine)), 0, q, engine);
    if (order == null) {
      return lower.columns;
    }
    for (int j = 0; j < a.columns; j++) {
      order[j] = self.qr.column(j);
    }
    double noise =
        HouseholderQr.noise(a.columns, a.precision(), precision) * Math.abs(lower.get(0, 0));
    int rank = 0;
    while (rank < lower.columns && Math.abs(lower.get(rank, rank)) > noise) {
      rank++;
    }
    return rank;
  }
}
