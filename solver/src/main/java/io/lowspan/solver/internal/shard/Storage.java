package io.lowspan.solver.internal.shard;

/** The precision that shards keep their rows in. */
public enum Storage {
  /** F32 for each block whose values all are floats, and otherwise F64. */
  LOSSLESS,
  /** F32, rounding the values. */
  F32,
  F64
}
