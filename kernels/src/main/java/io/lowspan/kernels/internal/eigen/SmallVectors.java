package io.lowspan.kernels.internal.eigen;

import io.lowspan.kernels.internal.runtime.Block;
import java.util.Arrays;

/**
 * The vectors of a block that is solved by rotations. A longer problem, of which only values are
 * wanted, keeps none.
 */
final class SmallVectors {
  static final int LARGEST = 16;

  private final double[] entries = new double[LARGEST * LARGEST];
  private int size;

  /** Starts from the identity of this size, which may be 0. */
  void reset(int size) {
    this.size = size;
    Arrays.fill(entries, 0);
    for (int i = 0; i < size; i++) {
      entries[i * LARGEST + i] = 1;
    }
  }

  /** Replaces vectors (x, y) by (cosine x + sine y, cosine y - sine x). */
  void rotate(int x, int y, double cosine, double sine) {
    for (int j = 0; j < size; j++) {
      double first = entries[x * LARGEST + j];
      double second = entries[y * LARGEST + j];
      entries[x * LARGEST + j] = cosine * first + sine * second;
      entries[y * LARGEST + j] = cosine * second - sine * first;
    }
  }

  void negate(int x) {
    for (int j = 0; j < size; j++) {
      entries[x * LARGEST + j] *= -1;
    }
  }

  /** Writes the vectors as the rows of a diagonal block. */
  void store(Block rows, int first) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rows.set(first + i, first + j, entries[i * LARGEST + j]);
      }
    }
  }
}
