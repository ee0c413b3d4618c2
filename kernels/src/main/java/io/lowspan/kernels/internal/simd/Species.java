package io.lowspan.kernels.internal.simd;

import io.lowspan.kernels.internal.leaf.Platform;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Species and permutations. C2 turns vector calls into instructions only if these are constants.
 */
final class Species {
  static final ByteOrder ORDER = ByteOrder.nativeOrder();
  private static final VectorShape FULL = VectorShape.forBitSize(Platform.BITS);
  private static final VectorShape HALF = VectorShape.forBitSize(Platform.BITS / 2);

  static final VectorSpecies<Integer> INTS = FULL.withLanes(int.class);
  static final VectorSpecies<Integer> HALF_INTS = HALF.withLanes(int.class);
  static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);

  static final VectorSpecies<Float> F32 = FULL.withLanes(float.class);
  static final VectorSpecies<Float> HALF_F32 = HALF.withLanes(float.class);
  static final VectorSpecies<Float> F32_X4 = FloatVector.SPECIES_128;
  static final VectorSpecies<Float> F32_X8 = FloatVector.SPECIES_256;

  static final VectorSpecies<Double> F64 = FULL.withLanes(double.class);
  static final VectorSpecies<Double> HALF_F64 = HALF.withLanes(double.class);
  static final VectorSpecies<Double> F64_X4 = DoubleVector.SPECIES_256;
  static final VectorSpecies<Double> F64_X8 = DoubleVector.SPECIES_512;

  // Templates cast each vector that C2 cannot type to its exact class. Otherwise C2 consults type
  // profiles inside the JDK, and boxes once anything in the process has used a second species.
  static final Class<? extends IntVector> INTS_TYPE = LANE_NUMBERS.getClass();
  static final Class<? extends IntVector> HALF_INTS_TYPE = IntVector.zero(HALF_INTS).getClass();
  static final Class<? extends FloatVector> F32_TYPE = FloatVector.zero(F32).getClass();
  static final Class<? extends FloatVector> HALF_F32_TYPE = FloatVector.zero(HALF_F32).getClass();
  static final Class<? extends FloatVector> F32_X4_TYPE = FloatVector.zero(F32_X4).getClass();
  static final Class<? extends FloatVector> F32_X8_TYPE = FloatVector.zero(F32_X8).getClass();
  static final Class<? extends IntVector> F32_BITS_TYPE =
      FloatVector.zero(F32).reinterpretAsInts().getClass();
  static final Class<? extends IntVector> HALF_F32_BITS_TYPE =
      FloatVector.zero(HALF_F32).reinterpretAsInts().getClass();
  static final Class<? extends DoubleVector> F64_TYPE = DoubleVector.zero(F64).getClass();
  static final Class<? extends DoubleVector> HALF_F64_TYPE = DoubleVector.zero(HALF_F64).getClass();
  static final Class<? extends DoubleVector> F64_X4_TYPE = DoubleVector.zero(F64_X4).getClass();
  static final Class<? extends DoubleVector> F64_X8_TYPE = DoubleVector.zero(F64_X8).getClass();
  static final Class<? extends LongVector> F64_BITS_TYPE =
      DoubleVector.zero(F64).reinterpretAsLongs().getClass();
  static final Class<? extends LongVector> HALF_F64_BITS_TYPE =
      DoubleVector.zero(HALF_F64).reinterpretAsLongs().getClass();

  // For each distance, the exchange of lanes that far apart, and the upper lane of each such pair.
  static final VectorShuffle<Float> F32_SWAP_1 = swap(F32, 1);
  static final VectorMask<Float> F32_UPPER_1 = upper(F32, 1);
  static final VectorShuffle<Float> F32_SWAP_2 = swap(F32, 2);
  static final VectorMask<Float> F32_UPPER_2 = upper(F32, 2);
  static final VectorShuffle<Float> F32_SWAP_4 = swap(F32, 4);
  static final VectorMask<Float> F32_UPPER_4 = upper(F32, 4);
  static final VectorShuffle<Float> F32_SWAP_8 = swap(F32, 8);
  static final VectorMask<Float> F32_UPPER_8 = upper(F32, 8);
  static final VectorShuffle<Float> F32_X4_SWAP_1 = swap(F32_X4, 1);
  static final VectorMask<Float> F32_X4_UPPER_1 = upper(F32_X4, 1);
  static final VectorShuffle<Float> F32_X4_SWAP_2 = swap(F32_X4, 2);
  static final VectorMask<Float> F32_X4_UPPER_2 = upper(F32_X4, 2);
  static final VectorShuffle<Float> F32_X8_SWAP_1 = swap(F32_X8, 1);
  static final VectorMask<Float> F32_X8_UPPER_1 = upper(F32_X8, 1);
  static final VectorShuffle<Float> F32_X8_SWAP_2 = swap(F32_X8, 2);
  static final VectorMask<Float> F32_X8_UPPER_2 = upper(F32_X8, 2);
  static final VectorMask<Float> F32_X8_UPPER_4 = upper(F32_X8, 4);
  static final VectorShuffle<Double> F64_SWAP_1 = swap(F64, 1);
  static final VectorMask<Double> F64_UPPER_1 = upper(F64, 1);
  static final VectorShuffle<Double> F64_SWAP_2 = swap(F64, 2);
  static final VectorMask<Double> F64_UPPER_2 = upper(F64, 2);
  static final VectorShuffle<Double> F64_SWAP_4 = swap(F64, 4);
  static final VectorMask<Double> F64_UPPER_4 = upper(F64, 4);
  static final VectorShuffle<Double> F64_SWAP_8 = swap(F64, 8);
  static final VectorMask<Double> F64_UPPER_8 = upper(F64, 8);
  static final VectorShuffle<Double> F64_X4_SWAP_1 = swap(F64_X4, 1);
  static final VectorMask<Double> F64_X4_UPPER_1 = upper(F64_X4, 1);
  static final VectorShuffle<Double> F64_X4_SWAP_2 = swap(F64_X4, 2);
  static final VectorMask<Double> F64_X4_UPPER_2 = upper(F64_X4, 2);
  static final VectorShuffle<Double> F64_X8_SWAP_1 = swap(F64_X8, 1);
  static final VectorMask<Double> F64_X8_UPPER_1 = upper(F64_X8, 1);
  static final VectorShuffle<Double> F64_X8_SWAP_2 = swap(F64_X8, 2);
  static final VectorMask<Double> F64_X8_UPPER_2 = upper(F64_X8, 2);
  static final VectorMask<Double> F64_X8_UPPER_4 = upper(F64_X8, 4);

  // Of each pair of lanes that far apart, the lower ones of two rows, or the upper ones.
  static final FloatVector F32_X8_LOWS_1 = (FloatVector) picks(F32_X8, 1, 0);
  static final FloatVector F32_X8_HIGHS_1 = (FloatVector) picks(F32_X8, 1, 1);
  static final FloatVector F32_X8_LOWS_2 = (FloatVector) picks(F32_X8, 2, 0);
  static final FloatVector F32_X8_HIGHS_2 = (FloatVector) picks(F32_X8, 2, 2);
  static final FloatVector F32_X8_LOWS_4 = (FloatVector) picks(F32_X8, 4, 0);
  static final FloatVector F32_X8_HIGHS_4 = (FloatVector) picks(F32_X8, 4, 4);
  static final DoubleVector F64_X8_LOWS_1 = (DoubleVector) picks(F64_X8, 1, 0);
  static final DoubleVector F64_X8_HIGHS_1 = (DoubleVector) picks(F64_X8, 1, 1);
  static final DoubleVector F64_X8_LOWS_2 = (DoubleVector) picks(F64_X8, 2, 0);
  static final DoubleVector F64_X8_HIGHS_2 = (DoubleVector) picks(F64_X8, 2, 2);
  static final DoubleVector F64_X8_LOWS_4 = (DoubleVector) picks(F64_X8, 4, 0);
  static final DoubleVector F64_X8_HIGHS_4 = (DoubleVector) picks(F64_X8, 4, 4);

  private Species() {}

  private static <E> Vector<E> picks(VectorSpecies<E> species, int distance, int offset) {
    Object lanes = Array.newInstance(species.elementType(), 8);
    for (int i = 0; i < 8; i++) {
      Array.setInt(lanes, i, (i & ~distance) + offset + ((i & distance) == 0 ? 0 : 8));
    }
    return species.fromArray(lanes, 0);
  }

  private static <E> VectorShuffle<E> swap(VectorSpecies<E> species, int distance) {
    return VectorShuffle.fromOp(species, i -> (i ^ distance) % species.length());
  }

  private static <E> VectorMask<E> upper(VectorSpecies<E> species, int distance) {
    boolean[] set = new boolean[species.length()];
    for (int i = 0; i < set.length; i++) {
      set[i] = (i & distance) != 0;
    }
    return VectorMask.fromArray(species, set, 0);
  }
}
