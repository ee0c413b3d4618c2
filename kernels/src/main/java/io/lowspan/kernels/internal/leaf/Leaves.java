package io.lowspan.kernels.internal.leaf;

import io.lowspan.kernels.internal.plain.PlainLeaves;
import io.lowspan.kernels.internal.simd.SimdLeaves;
import io.lowspan.memory.Precision;

/**
 * The running backend's leaves for one precision.
 *
 * @param narrowTiles tiles on half vectors, where those exist; otherwise the usual ones
 * @param rowTiles tiles whose A is by rows
 * @param panelTiles row tiles whose B is packed, one tile wide
 * @param pairTiles panel tiles of at most two vectors
 * @param stripTiles tiles of at most four rows and whole vectors, for the fixed strides in {@link
 *     Tiles}
 * @param rowTilesOverF32 row tiles whose B is f32
 * @param dotsOverF32 dot tiles whose A is f32
 * @param axpysOverF32 loops whose B is f32
 * @param sparseRows products whose sparse values have this precision
 */
public record Leaves(
    Tiles tiles,
    Tiles narrowTiles,
    Tiles rowTiles,
    Tiles panelTiles,
    Tiles pairTiles,
    Tiles stripTiles,
    Tiles rowTilesOverF32,
    Dots dots,
    Dots dotsOverF32,
    Axpys axpys,
    Axpys axpysOverF32,
    ListedRows listedRows,
    Moves moves,
    Loops loops,
    Functions functions,
    SparseRows sparseRows,
    ArrayDots arrayDots,
    Poles poles,
    Threefry threefry) {
  private static final Leaves F32 = Platform.SIMD ? SimdLeaves.f32() : PlainLeaves.f32();
  private static final Leaves F64 = Platform.SIMD ? SimdLeaves.f64() : PlainLeaves.f64();

  public static Leaves of(Precision precision) {
    return precision == Precision.F32 ? F32 : F64;
  }

  /** Returns the number of elements in a vector. */
  public int lanes() {
    return tiles.lanes;
  }

  /** Rounds a number of elements up to whole vectors. */
  public int padded(int count) {
    return (count + tiles.lanes - 1) & -tiles.lanes;
  }
}
