package io.lowspan.kernels.internal.simd;

import io.lowspan.kernels.internal.leaf.Axpys;
import io.lowspan.kernels.internal.leaf.Dots;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Platform;
import io.lowspan.kernels.internal.leaf.Tiles;

/** The Vector API backend. Its classes are expanded from {@code src/main/templates}. */
public final class SimdLeaves {
  private SimdLeaves() {}

  public static Leaves f32() {
    Tiles tiles = new F32Tiles();
    Tiles rowTiles = new RowF32Tiles();
    Axpys axpys = new F32Axpys();
    Dots dots = new F32Dots();
    return new Leaves(
        tiles,
        Platform.BITS > 128 ? new HalfF32Tiles() : tiles,
        rowTiles,
        new PanelF32Tiles(),
        new PairF32Tiles(),
        new StripF32Tiles(),
        rowTiles,
        dots,
        dots,
        axpys,
        axpys,
        new F32ListedRows(),
        new F32Moves(),
        new F32Loops(),
        new F32Functions(),
        new MixedSparseRows(),
        new F64ArrayDots(),
        new F64Poles(),
        new SimdThreefry());
  }

  public static Leaves f64() {
    Tiles tiles = new F64Tiles();
    return new Leaves(
        tiles,
        // On x86, C2 boxes a mask of two lanes.
        Platform.BITS > 256 ? new HalfF64Tiles() : tiles,
        new RowF64Tiles(),
        new PanelF64Tiles(),
        new PairF64Tiles(),
        new StripF64Tiles(),
        new RowMixedTiles(),
        new F64Dots(),
        new MixedDots(),
        new F64Axpys(),
        new MixedAxpys(),
        new F64ListedRows(),
        new F64Moves(),
        new F64Loops(),
        new F64Functions(),
        new F64SparseRows(),
        new F64ArrayDots(),
        new F64Poles(),
        new SimdThreefry());
  }
}
