package io.lowspan.formats.internal.table;

import io.lowspan.solver.internal.schema.Truths;
import java.io.IOException;

/** The weights, the exposure, or one of several targets: numbers, whatever the cells suggest. */
final class NumberColumn extends StagedColumn {
  final boolean isExposure;

  NumberColumn(Origin origin, Staging staged, boolean isExposure) {
    super(origin, staged);
    this.isExposure = isExposure;
  }

  @Override
  Cells.Want want() {
    return Cells.Want.NUMBER;
  }

  @Override
  boolean holdsWords() {
    return false;
  }

  @Override
  boolean needsValues() {
    return true;
  }

  @Override
  double take(Cells cells) throws IOException {
    String word = cells.word(origin.index());
    if (word == null || cells.marker(origin.index()) != null) {
      return gap(cells, true);
    }
    if (Truths.ofPlain(word) < 0) {
      throw stray(word, cells);
    }
    return Truths.ofPlain(word);
  }
}
