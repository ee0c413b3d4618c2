package io.lowspan.kernels.internal.runtime;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.memory.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * One thread's stack of {@link Block}s and of native memory for them. {@link #release} takes back
 * everything made since a {@link #mark}. The stack grows on demand and never shrinks.
 */
public final class Scratch {
  private static final int LINE = 64;
  private static final long SMALLEST_CHUNK = 32 << 10;

  private final Supplier<Workspace> workspace;
  private MemorySegment[] chunks = new MemorySegment[0];
  private Block[] blocks = new Block[0];

  /** The value of {@link #top} before each live block was made. */
  private long[] tops = new long[0];

  private int count;
  private boolean holdsArrays;

  /** The first free byte: the chunk's number in the high 16 bits, and the offset in it. */
  private long top;

  Scratch(Supplier<Workspace> workspace) {
    this.workspace = workspace;
  }

  public int mark() {
    return count;
  }

  public void release(int mark) {
    if (mark < count) {
      top = tops[mark];
      count = mark;
    }
  }

  /** Drops the references of free blocks, which would keep a caller's arrays alive. */
  void forgetFreeBlocks() {
    for (int i = count; holdsArrays && i < blocks.length; i++) {
      blocks[i].memory = MemorySegment.NULL;
    }
    holdsArrays = false;
  }

  public Block view(MatrixView view) {
    int bytes = view.precision().bytes();
    return block(
        view.segment(),
        0,
        view.rows(),
        view.columns(),
        view.rowStride() * bytes,
        view.columnStride() * bytes,
        bytes);
  }

  public Block part(Block of, int row, int column, int rows, int columns) {
    return block(of.memory, of.at(row, column), rows, columns, of.rowStep, of.columnStep, of.bytes);
  }

  public Block rows(Block of, int row, int rows) {
    return part(of, row, 0, rows, of.columns);
  }

  public Block columns(Block of, int column, int columns) {
    return part(of, 0, column, of.rows, columns);
  }

  public Block transposed(Block of) {
    return block(
        of.memory,
        of.at,
        /* rows= */ of.columns,
        /* columns= */ of.rows,
        /* rowStep= */ of.columnStep,
        /* columnStep= */ of.rowStep,
        of.bytes);
  }

  /**
   * Returns an uninitialised matrix by rows. Each row may be read and written up to a multiple of
   * 64 bytes, and long ones span an odd number of cache lines, to spread over the cache's sets.
   */
  public Block allocate(Precision precision, int rows, int columns) {
    long lines = Math.ceilDiv((long) columns * precision.bytes(), LINE);
    return allocate(precision, rows, columns, (lines > 4 ? (lines | 1) : lines) * LINE);
  }

  /** Returns an uninitialised matrix without gaps, usable up to a multiple of 64 bytes in all. */
  public Block allocateGapless(Precision precision, int rows, int columns) {
    return allocate(precision, rows, columns, (long) columns * precision.bytes());
  }

  /** Returns an uninitialised matrix with the given bytes between its rows. */
  public Block allocate(Precision precision, int rows, int columns, long rowStep) {
    long bytes = Math.ceilDiv(Math.multiplyExact(rowStep, rows), LINE) * LINE;
    int chunk = (int) (top >>> 48);
    long offset = top & ((1L << 48) - 1);
    while (chunk < chunks.length && bytes > chunks[chunk].byteSize() - offset) {
      chunk++;
      offset = 0;
    }
    if (chunk == chunks.length) {
      addChunk(bytes);
    }
    Block block =
        block(chunks[chunk], offset, rows, columns, rowStep, precision.bytes(), precision.bytes());
    top = ((long) chunk << 48) + offset + bytes;
    return block;
  }

  /** Sizes are rounded up by as much as a quarter, so that growing requests leave few chunks. */
  private void addChunk(long bytes) {
    long unit = Math.max(SMALLEST_CHUNK, Long.highestOneBit(bytes) / 4);
    long size = Math.max(1, Math.ceilDiv(bytes, unit)) * unit;
    MemorySegment chunk = workspace.get().allocate(size, "a kernel's workspace");
    chunks = Arrays.copyOf(chunks, chunks.length + 1);
    chunks[chunks.length - 1] = chunk;
  }

  private Block block(
      MemorySegment memory,
      long at,
      int rows,
      int columns,
      long rowStep,
      long columnStep,
      int bytes) {
    if (count == blocks.length) {
      addBlocks();
    }
    tops[count] = top;
    Block block = blocks[count++];
    block.memory = memory;
    block.at = at;
    block.rows = rows;
    block.columns = columns;
    block.rowStep = rowStep;
    block.columnStep = columnStep;
    block.bytes = bytes;
    holdsArrays |= !block.offHeap();
    return block;
  }

  private void addBlocks() {
    blocks = Arrays.copyOf(blocks, count + 8);
    tops = Arrays.copyOf(tops, count + 8);
    for (int i = count; i < blocks.length; i++) {
      blocks[i] = new Block();
    }
  }
}
