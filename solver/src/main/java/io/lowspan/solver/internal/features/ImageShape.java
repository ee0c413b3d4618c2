package io.lowspan.solver.internal.features;

import java.util.List;

/** How the pixels of an image lie in a row, and how a convolution cuts it up. */
public record ImageShape(int height, int width, int channels, boolean channelsFirst) {
  private static final int PATCH_SIDE = 6;
  private static final int POOLS_PER_SIDE = 3;

  /** Of three axes, the shorter of the first and the last holds the channels. */
  public static ImageShape of(List<Integer> axes) {
    if (axes.size() == 2) {
      return new ImageShape(axes.get(0), axes.get(1), 1, true);
    }
    return axes.get(0) <= axes.get(2)
        ? new ImageShape(axes.get(1), axes.get(2), axes.get(0), true)
        : new ImageShape(axes.get(0), axes.get(1), axes.get(2), false);
  }

  public long values() {
    return (long) height * width * channels;
  }

  /** Returns the number of values in a patch. */
  public int patchValues() {
    return channels * patch(height) * patch(width);
  }

  /** Returns the number of regions that are pooled. */
  public int regions() {
    return pools(height) * pools(width);
  }

  /** Returns the number of places of a patch. */
  int places() {
    return places(height) * places(width);
  }

  /** Returns the region of a place. Both are numbered along the rows. */
  int region(int place) {
    int down = place / places(width) * pools(height) / places(height);
    int across = place % places(width) * pools(width) / places(width);
    return down * pools(width) + across;
  }

  /** Returns where in a row the patch at a place begins. */
  int start(int place) {
    return index(0, place / places(width), place % places(width));
  }

  /** Returns where each value of a patch lies from its beginning: by channel, row and column. */
  int[] patchOffsets() {
    int[] offsets = new int[patchValues()];
    int area = patch(height) * patch(width);
    for (int k = 0; k < offsets.length; k++) {
      offsets[k] = index(k / area, k % area / patch(width), k % patch(width));
    }
    return offsets;
  }

  private int index(int channel, int y, int x) {
    return channelsFirst
        ? (channel * height + y) * width + x
        : (y * width + x) * channels + channel;
  }

  private static int patch(int side) {
    return Math.min(PATCH_SIDE, Math.ceilDiv(side, 2));
  }

  private static int places(int side) {
    return side - patch(side) + 1;
  }

  private static int pools(int side) {
    return Math.min(POOLS_PER_SIDE, places(side));
  }
}
