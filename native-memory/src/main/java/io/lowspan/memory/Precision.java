package io.lowspan.memory;

/** The floating-point type of a matrix's elements. */
public enum Precision {
  /** IEEE 754 binary32, Java's {@code float}. */
  F32,
  /** IEEE 754 binary64, Java's {@code double}. */
  F64;

  /** Returns the size of one element in bytes. */
  public int bytes() {
    return this == F32 ? Float.BYTES : Double.BYTES;
  }

  /** Returns the distance from 1 to the next larger number of this type. */
  public double epsilon() {
    return this == F32 ? 0x1p-23 : 0x1p-52;
  }
}
