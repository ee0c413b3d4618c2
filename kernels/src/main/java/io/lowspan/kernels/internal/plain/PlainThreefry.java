package io.lowspan.kernels.internal.plain;

import io.lowspan.kernels.internal.leaf.Threefry;

/** Threefry, one counter at a time. */
public final class PlainThreefry extends Threefry {
  private static final int[] ROTATIONS = {
    10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20
  };

  @Override
  public void generate(
      int count, int firstCounter, int c1, int c2, int c3, long seed, long stream, int[] words) {
    for (int counter = 0; counter < count / 4; counter++) {
      int x0 = firstCounter + counter + key(0, seed, stream);
      int x1 = c1 + key(1, seed, stream);
      int x2 = c2 + key(2, seed, stream);
      int x3 = c3 + key(3, seed, stream);
      for (int injection = 1, r = 0; injection <= 5; injection++) {
        for (int pair = 0; pair < 2; pair++, r = (r + 4) % 16) {
          x0 += x1;
          x1 = Integer.rotateLeft(x1, ROTATIONS[r]) ^ x0;
          x2 += x3;
          x3 = Integer.rotateLeft(x3, ROTATIONS[r + 1]) ^ x2;
          x0 += x3;
          x3 = Integer.rotateLeft(x3, ROTATIONS[r + 2]) ^ x0;
          x2 += x1;
          x1 = Integer.rotateLeft(x1, ROTATIONS[r + 3]) ^ x2;
        }
        x0 += key(injection, seed, stream);
        x1 += key(injection + 1, seed, stream);
        x2 += key(injection + 2, seed, stream);
        x3 += key(injection + 3, seed, stream) + injection;
      }
      int at = 4 * (counter & -16) + (counter & 15);
      words[at] = x0;
      words[at + 16] = x1;
      words[at + 32] = x2;
      words[at + 48] = x3;
    }
  }

  private static int key(int index, long seed, long stream) {
    return switch (index % 5) {
      case 0 -> (int) seed;
      case 1 -> (int) (seed >>> 32);
      case 2 -> (int) stream;
      case 3 -> (int) (stream >>> 32);
      default -> PARITY ^ (int) (seed ^ stream) ^ (int) ((seed ^ stream) >>> 32);
    };
  }
}
