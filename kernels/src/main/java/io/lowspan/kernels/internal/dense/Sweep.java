package io.lowspan.kernels.internal.dense;

import io.lowspan.kernels.internal.leaf.Leaves;
import io.lowspan.kernels.internal.runtime.Block;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.kernels.internal.runtime.Scratch;
import io.lowspan.memory.Precision;

/** Element-wise operations and reductions over two blocks of one shape, in cache-sized pieces. */
@SuppressWarnings("NullAway.Init") // Every call sets the fields before its tasks read them.
public final class Sweep implements Engine.Task {
  /** What to do with the elements of x and y. */
  public enum Operation {
    COPY,
    ZERO,
    /** {@code y = alpha x + beta y}. */
    AXPBY,
    EXP,
    LOG,
    COS,
    RELU,
    DOT,
    /** The sum of the squares of {@code alpha x}. */
    SCALED_SQUARES,
    MAX_ABS;

    boolean reduces() {
      return this == DOT || this == SCALED_SQUARES || this == MAX_ABS;
    }

    boolean needsWholeVectors() {
      return this == EXP || this == LOG || this == COS;
    }
  }

  /**
   * The elements of a piece. It also bounds how long an f32 sum runs before it joins an f64 one.
   */
  public static final int PIECE = 4096;

  private static final int MOST_TASKS = 64;
  private static final int PIECES_PER_TASK = 8;

  private final double[] results = new double[MOST_TASKS];
  private Operation operation;
  private double alpha;
  private double beta;
  private Block x;
  private Block y;
  private int pieceRows;
  private int pieceColumns;
  private long piecesAcross;
  private long pieces;
  private int tasks;

  private Sweep() {}

  /**
   * Adds up a stack of equal blocks, a power of two of them, into the first, which it returns.
   * Halving keeps the passes few and the rounding low.
   */
  public static Block addStacked(Block stack, int count, Engine engine) {
    Scratch scratch = engine.scratch();
    int rows = stack.rows / count;
    for (int half = count / 2; half > 0; half /= 2) {
      Block lower = scratch.rows(stack, 0, half * rows);
      axpby(1, scratch.rows(stack, lower.rows, lower.rows), 1, lower, engine);
    }
    return scratch.rows(stack, 0, rows);
  }

  /** Computes {@code y = alpha x + beta y}; if beta is 0 the old y does not matter. */
  public static void axpby(double alpha, Block x, double beta, Block y, Engine engine) {
    run((alpha == 1 && beta == 0) ? Operation.COPY : Operation.AXPBY, alpha, x, beta, y, engine);
  }

  /** As above, on a part of two square blocks. */
  public static void axpby(Part part, double alpha, Block x, double beta, Block y, Engine engine) {
    run(part, Operation.AXPBY, alpha, x, beta, y, engine);
  }

  /** Multiplies a part of y by alpha; 0 overwrites whatever was there. */
  public static void scale(Part part, double alpha, Block y, Engine engine) {
    if (alpha != 1) {
      run(part, alpha == 0 ? Operation.ZERO : Operation.AXPBY, alpha, y, 0, y, engine);
    }
  }

  public static double maxAbs(Block x, Engine engine) {
    return run(Operation.MAX_ABS, 1, x, 0, x, engine);
  }

  /** Returns the Frobenius norm, without overflow or underflow on the way. */
  public static double norm(Block x, Engine engine) {
    boolean single = x.precision() == Precision.F32;
    double squares = run(Operation.DOT, 1, x, 0, x, engine);
    if (squares > (single ? 0x1p-70 : 0x1p-900) && squares < Double.POSITIVE_INFINITY) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(x, engine);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double scale = unitScale(largest, x.precision());
    return Math.sqrt(run(Operation.SCALED_SQUARES, scale, x, 0, x, engine)) / scale;
  }

  /** Returns a power of two that this precision holds and that brings a magnitude near to 1. */
  public static double unitScale(double magnitude, Precision precision) {
    int limit = precision == Precision.F32 ? Float.MAX_EXPONENT - 1 : Double.MAX_EXPONENT - 1;
    return magnitude == 0
        ? 1
        : Math.scalb(1.0, Math.clamp(-Math.getExponent(magnitude), -limit, limit));
  }

  private static void run(
      Part part, Operation operation, double alpha, Block x, double beta, Block y, Engine engine) {
    Scratch scratch = engine.scratch();
    int mark = scratch.mark();
    if (part == Part.ALL) {
      run(operation, alpha, x, beta, y, engine);
    } else if (!y.byRows()) {
      run(
          part.transposed(),
          operation,
          alpha,
          scratch.transposed(x),
          beta,
          scratch.transposed(y),
          engine);
    } else {
      boolean inPlace = x.byRows() && x.readableAs(y.bytes) && y.offHeap();
      for (int i = 0; i < y.rows; i++) {
        int first = part.firstColumn(i, 0, y.columns);
        int count = part.endColumn(i, 0, y.columns) - first;
        if (inPlace && operation == Operation.AXPBY) {
          Leaves.of(y.precision())
              .loops()
              .axpby(count, alpha, x.memory, x.at(i, first), beta, y.memory, y.at(i, first));
        } else {
          run(
              operation,
              alpha,
              scratch.part(x, i, first, 1, count),
              beta,
              scratch.part(y, i, first, 1, count),
              engine);
          scratch.release(mark);
        }
      }
    }
    scratch.release(mark);
  }

  /** Runs an operation, and returns its result if it is a reduction. */
  public static double run(
      Operation operation, double alpha, Block x, double beta, Block y, Engine engine) {
    if (y.size() == 0) {
      return 0;
    }
    Scratch scratch = engine.scratch();
    int mark = scratch.mark();
    boolean flip = Copy.goesByColumns(x, y);
    Sweep sweep = engine.reusable(Sweep.class, Sweep::new);
    sweep.operation = operation;
    sweep.alpha = alpha;
    sweep.beta = beta;
    sweep.x = flip ? scratch.transposed(x) : x;
    sweep.y = flip ? scratch.transposed(y) : y;
    double result = sweep.runPieces(engine);
    scratch.release(mark);
    return result;
  }

  private double runPieces(Engine engine) {
    pieceColumns = Math.min(y.columns, x.byRows() ? PIECE : Math.max(64, (PIECE / y.rows) & -16));
    pieceRows = PIECE / pieceColumns;
    piecesAcross = Math.ceilDiv(y.columns, pieceColumns);
    pieces = piecesAcross * Math.ceilDiv(y.rows, pieceRows);
    tasks = Math.clamp(pieces / PIECES_PER_TASK, 1, MOST_TASKS);
    engine.forEach(tasks, this);
    double result = 0;
    for (int i = 0; i < tasks; i++) {
      result = combine(result, results[i]);
    }
    return result;
  }

  @Override
  public void run(int index, Engine worker) {
    Scratch scratch = worker.scratch();
    double result = 0;
    for (long piece = pieces * index / tasks, end = pieces * (index + 1) / tasks;
        piece < end;
        piece++) {
      int row = (int) (piece / piecesAcross) * pieceRows;
      int column = (int) (piece % piecesAcross) * pieceColumns;
      int rows = Math.min(pieceRows, y.rows - row);
      int columns = Math.min(pieceColumns, y.columns - column);
      int mark = scratch.mark();
      Block xPiece = scratch.part(x, row, column, rows, columns);
      Block yPiece = scratch.part(y, row, column, rows, columns);
      if (operation == Operation.COPY) {
        Copy.copy(xPiece, yPiece, scratch);
      } else {
        result = combine(result, stageAndApply(xPiece, yPiece, scratch));
      }
      scratch.release(mark);
    }
    results[index] = result;
  }

  private double combine(double a, double b) {
    return operation == Operation.MAX_ABS ? Math.max(a, b) : a + b;
  }

  private double stageAndApply(Block xPiece, Block yPiece, Scratch scratch) {
    Precision precision =
        (operation.reduces() && x.bytes > y.bytes) ? x.precision() : y.precision();
    Leaves leaves = Leaves.of(precision);
    boolean oneRun = xPiece.gapless() && yPiece.gapless();
    int run = oneRun ? (int) yPiece.size() : yPiece.columns;
    // Gapless copies turn short or ragged rows into one run that ends in padding.
    boolean gather =
        operation.needsWholeVectors() ? run % leaves.lanes() != 0 : (!oneRun && run < 8);
    Block source = xPiece;
    if (operation != Operation.ZERO
        && (gather
            || operation == Operation.SCALED_SQUARES
            || !xPiece.byRows()
            || !xPiece.readableAs(precision.bytes()))) {
      source = scratch.allocateGapless(precision, xPiece.rows, xPiece.columns);
      Copy.copy(xPiece, source, scratch);
    }
    if (operation == Operation.MAX_ABS || operation == Operation.SCALED_SQUARES) {
      return apply(leaves, source, source);
    }
    if (!gather && yPiece.readableAs(precision.bytes())) {
      return apply(leaves, source, yPiece);
    }
    Block target = scratch.allocateGapless(precision, yPiece.rows, yPiece.columns);
    if (operation == Operation.DOT || beta != 0) {
      Copy.copy(yPiece, target, scratch);
    }
    double result = apply(leaves, source, target);
    if (!operation.reduces()) {
      Copy.copy(target, yPiece, scratch);
    }
    return result;
  }

  private double apply(Leaves leaves, Block source, Block target) {
    boolean oneRun = source.gapless() && target.gapless();
    int count = oneRun ? (int) target.size() : target.columns;
    double result = 0;
    for (int i = 0; i < (oneRun ? 1 : target.rows); i++) {
      long from = source.at(i, 0);
      long to = target.at(i, 0);
      switch (operation) {
        case ZERO -> leaves.moves().zero(1, count, target.memory, to, 0);
        case AXPBY ->
            leaves.loops().axpby(count, alpha, source.memory, from, beta, target.memory, to);
        case EXP ->
            leaves.functions().exp(leaves.padded(count), source.memory, from, target.memory, to);
        case LOG ->
            leaves.functions().log(leaves.padded(count), source.memory, from, target.memory, to);
        case COS ->
            leaves.functions().cos(leaves.padded(count), source.memory, from, target.memory, to);
        case RELU -> leaves.loops().relu(count, source.memory, from, target.memory, to);
        case DOT -> result += leaves.loops().dot(count, source.memory, from, target.memory, to);
        case SCALED_SQUARES -> {
          leaves.loops().axpby(count, alpha, source.memory, from, 0, source.memory, from);
          result += leaves.loops().dot(count, source.memory, from, source.memory, from);
        }
        case MAX_ABS ->
            result = Math.max(result, leaves.loops().maxAbs(count, source.memory, from));
        case COPY -> throw new AssertionError("a copy needs no staging");
      }
    }
    return result;
  }
}
