package io.lowspan.kernels.internal.leaf;

import io.lowspan.kernels.internal.plain.F32PlainArrayLoops;
import io.lowspan.kernels.internal.plain.F32PlainAxpys;
import io.lowspan.kernels.internal.plain.F32PlainDots;
import io.lowspan.kernels.internal.plain.F32PlainFunctions;
import io.lowspan.kernels.internal.plain.F32PlainListedRows;
import io.lowspan.kernels.internal.plain.F32PlainLoops;
import io.lowspan.kernels.internal.plain.F32PlainMoves;
import io.lowspan.kernels.internal.plain.F32PlainSmall;
import io.lowspan.kernels.internal.plain.F32PlainStrips;
import io.lowspan.kernels.internal.plain.F64PlainArrayLoops;
import io.lowspan.kernels.internal.plain.F64PlainAxpys;
import io.lowspan.kernels.internal.plain.F64PlainDots;
import io.lowspan.kernels.internal.plain.F64PlainFunctions;
import io.lowspan.kernels.internal.plain.F64PlainListedRows;
import io.lowspan.kernels.internal.plain.F64PlainLoops;
import io.lowspan.kernels.internal.plain.F64PlainMoves;
import io.lowspan.kernels.internal.plain.F64PlainSmall;
import io.lowspan.kernels.internal.plain.F64PlainSparseRows;
import io.lowspan.kernels.internal.plain.F64PlainStrips;
import io.lowspan.kernels.internal.plain.MixedPlainAxpys;
import io.lowspan.kernels.internal.plain.MixedPlainDots;
import io.lowspan.kernels.internal.plain.MixedPlainSparseRows;
import io.lowspan.kernels.internal.simd.F32AnyTiles;
import io.lowspan.kernels.internal.simd.F32PairTiles;
import io.lowspan.kernels.internal.simd.F32PanelTiles;
import io.lowspan.kernels.internal.simd.F32RowTiles;
import io.lowspan.kernels.internal.simd.F32StripTiles;
import io.lowspan.kernels.internal.simd.F64AnyTiles;
import io.lowspan.kernels.internal.simd.F64PairTiles;
import io.lowspan.kernels.internal.simd.F64PanelTiles;
import io.lowspan.kernels.internal.simd.F64RowTiles;
import io.lowspan.kernels.internal.simd.F64StripTiles;
import io.lowspan.kernels.internal.simd.HalfF32AnyTiles;
import io.lowspan.kernels.internal.simd.HalfF32RowTiles;
import io.lowspan.kernels.internal.simd.HalfF64AnyTiles;
import io.lowspan.memory.Precision;

/**
 * The leaves for one precision. Each runs as plain loops until its {@link Gate} opens.
 *
 * @param narrowTiles tiles on half vectors, where those exist; otherwise the usual ones
 * @param rowTiles tiles whose A is by rows
 * @param narrowRowTiles row tiles on half vectors, where those repay their set-up
 * @param panelTiles row tiles whose B is packed, one tile wide
 * @param pairTiles panel tiles of at most two vectors
 * @param stripTiles tiles of at most four rows and whole vectors, for the fixed strides in {@link
 *     Tiles}
 * @param dotsOverF32 dot tiles whose A is f32
 * @param axpysOverF32 loops whose B is f32
 * @param sparseRows products whose sparse values have this precision
 */
public record Leaves(
    Tiles tiles,
    Tiles narrowTiles,
    Tiles rowTiles,
    Tiles narrowRowTiles,
    Tiles panelTiles,
    Tiles pairTiles,
    Tiles stripTiles,
    Dots dots,
    Dots dotsOverF32,
    Axpys axpys,
    Axpys axpysOverF32,
    ListedRows listedRows,
    Moves moves,
    Loops loops,
    Strips strips,
    Small small,
    ArrayLoops arrayLoops,
    Functions functions,
    SparseRows sparseRows) {
  public static Leaves of(Precision precision) {
    return precision == Precision.F32 ? Floats.LEAVES : Doubles.LEAVES;
  }

  /** Returns the number of elements in a vector. */
  public int lanes() {
    return tiles.lanes;
  }

  /** Rounds a number of elements up to whole vectors. */
  public int padded(int count) {
    return (count + tiles.lanes - 1) & -tiles.lanes;
  }

  private static final class Floats {
    static final Leaves LEAVES = create();

    private static Leaves create() {
      Tiles tiles = new F32AnyTiles();
      Tiles narrow = Platform.HALF_F32_LANES >= 4 ? new HalfF32AnyTiles() : tiles;
      Dots dots = new F32PlainDots();
      Axpys axpys = new F32PlainAxpys();
      return new Leaves(
          tiles,
          narrow,
          new F32RowTiles(),
          Platform.HALF_F32_LANES >= 8 ? new HalfF32RowTiles() : narrow,
          new F32PanelTiles(),
          new F32PairTiles(),
          new F32StripTiles(),
          dots,
          dots,
          axpys,
          axpys,
          new F32PlainListedRows(),
          new F32PlainMoves(),
          new F32PlainLoops(),
          new F32PlainStrips(),
          new F32PlainSmall(),
          new F32PlainArrayLoops(),
          new F32PlainFunctions(),
          new MixedPlainSparseRows());
    }
  }

  private static final class Doubles {
    static final Leaves LEAVES = create();

    private static Leaves create() {
      Tiles tiles = new F64AnyTiles();
      // On x86, C2 boxes a mask of two lanes.
      Tiles narrow = Platform.HALF_F64_LANES >= 4 ? new HalfF64AnyTiles() : tiles;
      return new Leaves(
          tiles,
          narrow,
          new F64RowTiles(),
          narrow,
          new F64PanelTiles(),
          new F64PairTiles(),
          new F64StripTiles(),
          new F64PlainDots(),
          new MixedPlainDots(),
          new F64PlainAxpys(),
          new MixedPlainAxpys(),
          new F64PlainListedRows(),
          new F64PlainMoves(),
          new F64PlainLoops(),
          new F64PlainStrips(),
          new F64PlainSmall(),
          new F64PlainArrayLoops(),
          new F64PlainFunctions(),
          new F64PlainSparseRows());
    }
  }
}
