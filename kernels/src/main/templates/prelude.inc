// #if $P == F32 || $P == PlainF32 || $P == HalfF32 || $P == RowF32 || $P == PanelF32 || $P == PairF32 || $P == StripF32
// #set type float
// #set BYTES 4
// #set Precision F32
// #set Box Float
// #set Bits Int
// #set bits int
// #set LAYOUT JAVA_FLOAT_UNALIGNED
// #set OTHER_LAYOUT JAVA_DOUBLE_UNALIGNED
// #set OTHER_BYTES 8
// #else
// #set type double
// #set BYTES 8
// #set Precision F64
// #set Box Double
// #set Bits Long
// #set bits long
// #set LAYOUT JAVA_DOUBLE_UNALIGNED
// #set OTHER_LAYOUT JAVA_FLOAT_UNALIGNED
// #set OTHER_BYTES 4
// #end
// #define get(memory, at) memory.get($LAYOUT, at)
// #define put(memory, at, value) memory.set($LAYOUT, at, value)
// #if $P == PlainF32 || $P == PlainF64 || $P == PlainMixed
// #set backend plain
// #set Vector $type
// #set LANES 1
// #set zero 0
// #set typedZero 0
// #define exact(v) v
// #define splat(x) x
// #define load(memory, at) $get(memory, at)
// #define store(v, memory, at) $put(memory, at, v)
// #define loadArray(array, index) array[index]
// #define widen(memory, at) memory.get(JAVA_FLOAT_UNALIGNED, at)
// #define add(a, b) (a + b)
// #define sub(a, b) (a - b)
// #define mul(a, b) (a * b)
// #define div(a, b) (a / b)
// #define fma(a, b, c) (a * b + c)
// #define maxAbs(top, v) Math.max(top, Math.abs(v))
// #define nonZero(name, v) boolean name = v != 0
// #define choose(mask, yes, no) (mask ? yes : no)
// #define first(v) v
package io.lowspan.kernels.internal.plain;
// #else
// #set backend simd
// #set Vector $BoxVector
// #if $P == HalfF32 || $P == HalfF64
// #set SPECIES Species.HALF_$Precision
// #set LANES Species.HALF_$Precision_LANES
// #else
// #set SPECIES Species.$Precision
// #set LANES Species.$Precision_LANES
// #end
// #define exact(v) $SPECIES_TYPE.cast(v)
// #set zero $exact($Vector.zero($SPECIES))
// #set typedZero $zero
// #define splat(x) $exact($Vector.broadcast($SPECIES, x))
// #define load(memory, at) $exact($Vector.fromMemorySegment($SPECIES, memory, at, Species.ORDER))
// #define store(v, memory, at) $exact(v).intoMemorySegment(memory, at, Species.ORDER)
// #define loadArray(array, index) $exact($Vector.fromArray($SPECIES, array, index))
// #define halfFloats(v) Species.HALF_F32_TYPE.cast(v)
// #define widen(memory, at) $exact($halfFloats(FloatVector.fromMemorySegment(Species.HALF_F32, memory, at, Species.ORDER)).convertShape(VectorOperators.F2D, Species.F64, 0))
// #define add(a, b) $exact(a).add(b)
// #define sub(a, b) a.sub(b)
// #define mul(a, b) a.mul(b)
// #define div(a, b) a.div(b)
// #define fma(a, b, c) (Platform.FMA ? a.fma(b, c) : a.mul(b).add(c))
// #define maxAbs(top, v) v.abs().max(top)
// #define asBits(v) $SPECIES_BITS_TYPE.cast(v.reinterpretAs$Bitss())
// #define asValues(v) $exact(v.reinterpretAs$Boxs())
// #define nonZero(name, v) VectorMask<$Box> name = v.compare(VectorOperators.NE, $zero)
// #define choose(mask, yes, no) no.blend(yes, mask)
// #define first(v) $exact(v).lane(0)
package io.lowspan.kernels.internal.simd;

import jdk.incubator.vector.*;
// #end
// #if $P == Mixed || $P == PlainMixed || $P == RowMixed
// #set DATA_BYTES 4
// #define loadData(memory, at) $widen(memory, at)
// #else
// #set DATA_BYTES $BYTES
// #define loadData(memory, at) $load(memory, at)
// #end
// #define pin(memory) memory = Platform.OFF_HEAP.cast(memory)
import static java.lang.foreign.ValueLayout.*;

import io.lowspan.kernels.internal.leaf.*;
import java.lang.foreign.MemorySegment;
