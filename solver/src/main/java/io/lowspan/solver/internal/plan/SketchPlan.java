package io.lowspan.solver.internal.plan;

import io.lowspan.memory.Precision;
import io.lowspan.solver.Progress;
import io.lowspan.solver.internal.loss.Smoothness;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Span;
import io.lowspan.solver.internal.space.Basis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Decides how large the sketch starts, when it grows, and when the Hessians are factored again. */
public final class SketchPlan {
  /** Up to this rank, Newton's method on everything costs less than a few first-order rounds. */
  private static final int EXACT_RANK = 91;

  private static final int SMALLEST = 64;

  /** The first sketch has twice as many columns if that costs no more than this many rounds. */
  private static final int FIRST_SKETCH_ROUNDS = 5;

  /** On a cluster, a sketch that costs no more than this many rounds is drawn on any data. */
  private static final int CLUSTER_SKETCH_ROUNDS = 2;

  /** A sketch of this many numbers is always allowed, however small the data. */
  private static final long FREE_ENTRIES = 1 << 24;

  /** Q and the Hessians cross a cluster whole, and so must suit a driver's default heap. */
  private static final long MOST_SENT = 1 << 23;

  /** Past this condition number, first-order rounds on a decaying spectrum cost more than B. */
  private static final double HARD_CONDITION = 300;

  /** Beyond this size, reading Q and B in every round costs a refit what its fewer rounds save. */
  private static final int LARGEST_KEPT = 256;

  /**
   * Sparse data gets Newton's method up to so many coefficients, if a Hessian costs at most so many
   * rounds.
   */
  private static final int MOST_NEWTON_ENTRIES = 2000;

  private static final int NEWTON_ROUNDS = 10;

  private static final double DECAYING = 0.125;
  private static final int RATE_WINDOW = 6;

  private final ProblemSize data;
  private final CostModel costs;
  private final int rank;
  private final long roomBytes;
  private boolean fixed;
  private int size;
  private int sampleSize = Integer.MAX_VALUE;
  private double workSinceGrowth;
  private double workSinceFactoring;
  private final List<Double> bestExcess = new ArrayList<>();

  /**
   * Starts a plan for a sketch that now has {@code size} columns.
   *
   * @param fixed whether the user chose the size, which then never changes
   * @param roomBytes what the memory budget's limit leaves for the solver
   */
  public SketchPlan(
      ProblemSize data, Precision precision, int size, boolean fixed, long roomBytes) {
    this.data = data;
    this.costs = new CostModel(data, precision);
    this.rank = data.rank();
    this.size = size;
    this.fixed = fixed;
    this.roomBytes = roomBytes;
  }

  /**
   * Returns the size to start with: everything for a small problem, a sketch for a hard one whose
   * spectrum decays, and otherwise none until slow progress calls for it.
   *
   * @param stiffness the loss's typical curvature over lambda
   */
  public int startingSize(
      Supplier<Spectrum> probe, Smoothness shape, double stiffness, int outputs) {
    if (rank <= EXACT_RANK) {
      return fits(rank, outputs) ? rank : 0;
    }
    if (data.sparse()) {
      return 0;
    }
    Spectrum spectrum = probe.get();
    if (!(spectrum.effectiveRank() <= DECAYING && spectrum.top() * stiffness >= HARD_CONDITION)) {
      return 0;
    }
    boolean roomy =
        rank >= 32 * SMALLEST
            && costs.growth(0, 2 * SMALLEST)
                <= FIRST_SKETCH_ROUNDS * costs.round(2 * SMALLEST, outputs);
    int wanted = roomy ? 2 * SMALLEST : SMALLEST;
    while (shape == Smoothness.QUADRATIC
        && 16 * wanted <= rank
        && quadraticCost(2 * wanted, spectrum.tail() * stiffness, outputs)
            < quadraticCost(wanted, spectrum.tail() * stiffness, outputs)) {
      wanted *= 2;
    }
    return affordable(wanted, outputs);
  }

  /** Returns the size to start with for a kernel, whose spectrum nearly always decays. */
  public int startingSizeOfKernel(int outputs) {
    if (rank <= EXACT_RANK) {
      return fits(rank, outputs) ? rank : 0;
    }
    int wanted = SMALLEST;
    while (16 * wanted <= rank
        && costs.growth(0, 2 * wanted)
                + FIRST_SKETCH_ROUNDS * costs.factoring(2 * wanted, outputs, 48.0 * wanted)
            <= FIRST_SKETCH_ROUNDS * costs.round(wanted, outputs)) {
      wanted *= 2;
    }
    return affordable(wanted, outputs);
  }

  /** Enlarges a starting size for a sketch that many fits will share, unless it is 0. */
  public int sizeToKeep(int starting) {
    return starting == 0 ? 0 : Math.max(starting, affordable(keptSize(), 1));
  }

  /**
   * Enlarges a starting size for a cluster. Its rounds are dear, and their fixed cost may hide that
   * of a sketch that one machine would do without.
   */
  public int sizeForCluster(int starting, int outputs) {
    int size = starting == 0 ? 0 : Math.max(starting, affordable(keptSize(), outputs));
    double allowed = CLUSTER_SKETCH_ROUNDS * costs.round(0, outputs);
    for (int m = Math.min(rank, LARGEST_KEPT); m > size && m >= SMALLEST; m /= 2) {
      double price = costs.growth(0, m) + costs.factoring(m, outputs, 48.0 * m);
      if (price <= allowed && fits(m, outputs)) {
        return m;
      }
    }
    return size;
  }

  private int keptSize() {
    return Math.min(LARGEST_KEPT, Integer.highestOneBit(rank / 4));
  }

  private int affordable(int wanted, int outputs) {
    int m = wanted;
    while (m >= SMALLEST / 4 && !fits(m, outputs)) {
      m /= 2;
    }
    return m >= SMALLEST / 4 ? m : 0;
  }

  /**
   * Predicts the time of a fit whose curvature is known beforehand. A sketch of m columns leaves
   * eigenvalues of about {@code tail / m}, and the rounds go as the root of the condition number.
   */
  private double quadraticCost(int m, double tailOverLambda, int outputs) {
    double rounds = 2 * Math.sqrt(1 + tailOverLambda / m);
    return costs.growth(0, m)
        + costs.factoring(m, 1, (double) data.rows())
        + rounds * costs.round(m, outputs);
  }

  /** Grows the basis to at most the rank of the data. */
  public void grow(Basis basis, int wanted, Run run) {
    int before = basis.size();
    size = Math.min(wanted, rank);
    if (size > before) {
      run.listener().report(Progress.Phase.SKETCH, 0, Double.NaN, 0);
      try (Span _ = Span.of(Progress.Phase.SKETCH, data.rowCount())) {
        basis.grow(size);
      }
      fixed |= basis.size() <= before; // The rows have no more directions to give.
    }
    workSinceGrowth = 0;
  }

  /**
   * Returns whether sparse data has so few columns, and entries in a row, that Newton's method on
   * all of them is best.
   */
  public boolean suitsNewton(int outputs) {
    double entries = (double) outputs * data.columns();
    return data.sparse()
        && data.workers() == 0
        && entries <= MOST_NEWTON_ENTRIES
        && hessianInRounds((int) entries) <= NEWTON_ROUNDS;
  }

  /**
   * Returns the cost of the Hessian in so many coefficients, over that of two reads of the data.
   */
  public double hessianInRounds(int entries) {
    return data.sparse()
        ? costs.sparseHessian(entries) / costs.round(0, 1)
        : hessianInRounds(data.rowCount(), data.columns(), entries);
  }

  /** As {@link #hessianInRounds(int)}, for dense data of this shape. */
  public static double hessianInRounds(int rows, int columns, int entries) {
    CostModel costs =
        new CostModel(
            new ProblemSize(rows, columns, (double) rows * columns, false, 0, columns),
            Precision.F64);
    return costs.factoring(entries, 1, rows) / costs.round(0, 1);
  }

  /** Returns the most numbers that a copy of some dense columns may have. */
  public long mostCopiedValues() {
    return (long) Math.min(mostCopiedValues(data.entries()), roomBytes / (3.0 * Double.BYTES));
  }

  public static double mostCopiedValues(double entries) {
    return Math.max(FREE_ENTRIES, entries / 4);
  }

  public boolean isSmallBesideData() {
    return 20.0 * size * ((double) data.rows() + data.columns()) < data.entries();
  }

  /** Forgets the rate of progress, because another problem begins. */
  public void restart() {
    bestExcess.clear();
  }

  /** Notes a round, after which the error must still shrink by {@code excess}. */
  public void noteRound(int outputs, double excess) {
    workSinceGrowth += costs.round(size, outputs);
    workSinceFactoring += costs.round(size, outputs);
    bestExcess.add(bestExcess.isEmpty() ? excess : Math.min(excess, bestExcess.getLast()));
  }

  /** Factoring may take as long as the rounds between two factorisations. */
  public boolean claimFactoring(int outputs, int sampleSize) {
    this.sampleSize = sampleSize;
    double cost = costs.factoring(size, outputs, sampleSize);
    boolean due = workSinceFactoring >= cost;
    if (due) {
      workSinceFactoring = 0;
      workSinceGrowth += cost;
    }
    return due;
  }

  /**
   * Returns the size to grow to, or 0. Growth must be paid for twice: by the work already spent at
   * this size, which bounds the regret, and by the work that still seems to lie ahead.
   */
  public int dueSize(int outputs, int allOutputs) {
    int doubled = Math.max(SMALLEST, 2 * size);
    int next = doubled <= 0.7 * rank ? doubled : rank;
    if (fixed || next <= size || !fits(next, allOutputs)) {
      return 0;
    }
    double round = costs.round(size, outputs);
    double price =
        costs.growth(size, next)
            + costs.factoring(next, outputs, 2.0 * sampleSize)
            + 30 * (costs.round(next, outputs) - round + (size == 0 ? costs.margins(outputs) : 0));
    return workSinceGrowth >= price && roundsAhead() * round >= 2 * price ? next : 0;
  }

  private double roundsAhead() {
    int window = Math.min(RATE_WINDOW, bestExcess.size() - 1);
    if (window < 3) {
      return 0;
    }
    double now = bestExcess.getLast();
    double rate = Math.log(bestExcess.get(bestExcess.size() - 1 - window) / now) / window;
    return rate > 0 && now > 1 ? Math.log(now) / rate : Double.POSITIVE_INFINITY;
  }

  /** Returns the size at which Q, B and the factors hold a quarter as many numbers as the data. */
  public static double largestSize(double rows, double columns, double entries, int outputs) {
    double numbers = Math.max(FREE_ENTRIES, entries / 4);
    double sides = rows + columns;
    return 2 * numbers / (sides + Math.sqrt(sides * sides + 4 * outputs * numbers));
  }

  private boolean fits(int m, int outputs) {
    double sent = ((double) data.columns() + (double) outputs * m) * m;
    return (data.workers() == 0 || sent <= MOST_SENT)
        && m <= largestSize((double) data.rows(), data.columns(), data.entries(), outputs)
        && MemoryModel.sketchBytes((double) data.rows(), data.columns(), m, outputs)
            <= (double) roomBytes;
  }
}
