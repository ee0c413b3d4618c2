package io.lowspan.kernels.internal.plain;

import io.lowspan.kernels.internal.leaf.Axpys;
import io.lowspan.kernels.internal.leaf.Dots;
import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.leaf.Tiles;
import io.lowspan.memory.Precision;

/** The plain-Java backend: mostly the SIMD templates, expanded with a vector of one element. */
public final class PlainLeaves {
  private PlainLeaves() {}

  public static Leaves f32() {
    Tiles tiles = new PlainF32Tiles();
    Axpys axpys = new PlainF32Axpys();
    Dots dots = new PlainF32Dots();
    return new Leaves(
        tiles,
        tiles,
        tiles,
        tiles,
        tiles,
        tiles,
        tiles,
        dots,
        dots,
        axpys,
        axpys,
        new PlainF32ListedRows(),
        new PlainF32Moves(),
        new PlainF32Loops(),
        new PlainFunctions(Precision.F32),
        new PlainMixedSparseRows(),
        new PlainF64ArrayDots(),
        new PlainF64Poles(),
        new PlainThreefry());
  }

  public static Leaves f64() {
    Tiles tiles = new PlainF64Tiles();
    return new Leaves(
        tiles,
        tiles,
        tiles,
        tiles,
        tiles,
        tiles,
        new PlainMixedTiles(),
        new PlainF64Dots(),
        new PlainMixedDots(),
        new PlainF64Axpys(),
        new PlainMixedAxpys(),
        new PlainF64ListedRows(),
        new PlainF64Moves(),
        new PlainF64Loops(),
        new PlainFunctions(Precision.F64),
        new PlainF64SparseRows(),
        new PlainF64ArrayDots(),
        new PlainF64Poles(),
        new PlainThreefry());
  }
}
