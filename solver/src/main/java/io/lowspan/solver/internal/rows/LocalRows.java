package io.lowspan.solver.internal.rows;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.loss.DataTerm;
import io.lowspan.solver.internal.loss.Doubts;
import io.lowspan.solver.internal.loss.MarginError;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@link RowSums} that this process holds, worked on by its threads. */
public final class LocalRows implements RowSums {
  private final HeldRows held;
  private final List<DataTerm> terms;
  private final Products products;
  private final Run run;

  /** For each problem, the step at which its derivatives were last taken. */
  private final double[] probedAt;

  private double[][] scratch = new double[0][];

  /** Starts every problem at margins of 0. */
  public LocalRows(HeldRows held, List<DataTerm> terms, Products products, Run run) {
    this.held = held;
    this.terms = terms;
    this.products = products;
    this.run = run;
    this.probedAt = new double[terms.size()];
    int[] all = new int[terms.size()];
    Arrays.setAll(all, p -> p);
    differentiate(all);
  }

  public HeldRows held() {
    return held;
  }

  public DataTerm term(int problem) {
    return terms.get(problem);
  }

  @Override
  public void addHessian(int problem, Entries entries, int from, MatrixView out) {
    EntryHessian.addAll(held.read(), entries, from, Curvatures.of(term(problem)), out, run);
  }

  @Override
  public double leastValue(int problem) {
    return sum(new int[] {problem}, (term, from, to) -> new double[] {term.least(from, to)})[0][0];
  }

  @Override
  public int count() {
    return held.projected().rows();
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  @Override
  public Precision precision() {
    return held.precision();
  }

  @Override
  public Minibatch minibatch(int[] rows, boolean inSubspace) {
    RowBlock matrix = inSubspace ? projected() : held.stored().orElseThrow();
    return new LocalMinibatch(matrix, rows, terms, precision(), products);
  }

  @Override
  public void setMargins(int[] problems, Points coefficients) {
    multiplyData(Precision.F64, coefficients, gather(problems, DataTerm::margins));
    differentiate(problems);
  }

  @Override
  public void setCompensatedMargins(int[] problems, Points coefficients) {
    double[][] margins = gather(problems, DataTerm::margins).vectors();
    CompensatedProducts.multiply(held.read(), coefficients.vectors(), margins, run);
    differentiate(problems);
  }

  @Override
  public Evidence[] evidence(int[] problems, MarginError[] errors, Scrutiny scrutiny) {
    Points remainders = scrutiny == Scrutiny.PLAIN ? null : scratch(problems);
    boolean corrected = scrutiny == Scrutiny.CORRECTED;
    List<Doubts> doubts =
        run.reduceChunks(
            problems.length,
            count(),
            (p, from, to, worker) ->
                terms
                    .get(problems[p])
                    .doubts(
                        errors[p],
                        remainders == null ? null : remainders.get(p),
                        corrected,
                        from,
                        to),
            Doubts::plus);
    CompensatedVectors gradients = gradientsForBound(problems, remainders);
    Rounding[] rounding = rounding(problems);
    Value[] values = values(problems);
    Evidence[] evidence = new Evidence[problems.length];
    int outputs = gradients.values().length / problems.length;
    for (int p = 0; p < evidence.length; p++) {
      CompensatedVectors own = gradients.range(p * outputs, (p + 1) * outputs);
      evidence[p] = new Evidence(own, doubts.get(p), rounding[p], values[p]);
    }
    return evidence;
  }

  @Override
  public Points gradientChanges(int[] problems) {
    Points curved = curved(problems);
    return curved.regroup(held.multiplyTransposed(Precision.F64, curved.vectors()));
  }

  @Override
  public Points gradients(int[] problems, Precision precision) {
    Points slopes = gather(problems, DataTerm::slope);
    double[][] gradients = held.multiplyTransposed(precision, slopes.vectors());
    for (double[] vector : gradients) {
      requireFinite(vector);
    }
    return slopes.regroup(gradients);
  }

  @Override
  public Points subspaceGradients(int[] problems) {
    return intoSubspace(gather(problems, DataTerm::slope));
  }

  @Override
  public Points subspaceGradientChanges(int[] problems) {
    return intoSubspace(curved(problems));
  }

  @Override
  public void subspaceHessians(int[] problems, int sampleSize, List<MatrixView> out) {
    double[][] curvatures = gather(problems, DataTerm::curvature).vectors();
    new SubspaceHessians(held.projected(), products, run).write(curvatures, sampleSize, out);
  }

  @Override
  public InterceptSystem[] interceptSystems(int[] problems) {
    double[][] gradients =
        sum(
            problems,
            (term, from, to) -> {
              double[] sums = new double[term.slope().length];
              Arrays.setAll(sums, c -> Vectors.sum(term.slope()[c], from, to));
              return sums;
            });
    double[][] hessians =
        run.sumChunks(
            problems.length,
            count(),
            (p, from, to, worker) -> terms.get(problems[p]).interceptHessian(from, to, worker));
    InterceptSystem[] systems = new InterceptSystem[problems.length];
    Arrays.setAll(systems, p -> new InterceptSystem(gradients[p], hessians[p]));
    return systems;
  }

  @Override
  public void setDirections(int[] problems, Points changes) {
    multiplyData(held.precision(), changes, gather(problems, DataTerm::direction));
  }

  @Override
  public void setSubspaceDirections(int[] problems, double keep, Points changes) {
    directions(projected(), problems, keep, changes);
  }

  @Override
  public void setInterceptDirections(int[] problems, Points changes) {
    RowBlock noColumns = new DenseBlock(held.projected().block(0, 0, count(), 0));
    directions(noColumns, problems, 0, changes);
  }

  @Override
  public Line[] lines(int[] problems) {
    // A shard that is asked twice has already probed these lines.
    if (Arrays.stream(problems).anyMatch(problem -> probedAt[problem] != 0)) {
      probe(problems, new double[problems.length]);
    }
    double[][] sums =
        sum(
            problems,
            (term, from, to) -> {
              double[] along = term.along(from, to);
              return new double[] {
                along[0],
                along[1],
                term.meanSquare(term.margins(), from, to),
                term.meanSquare(term.direction(), from, to)
              };
            });
    Line[] lines = new Line[problems.length];
    for (int p = 0; p < lines.length; p++) {
      requireFinite(sums[p]);
      lines[p] = new Line(new Slopes(sums[p][0], sums[p][1]), sums[p][2], sums[p][3], List.of());
    }
    return lines;
  }

  @Override
  public Slopes[] probe(int[] problems, double[] steps) {
    run.checkStop();
    double[][] sums =
        run.sumChunks(
            problems.length,
            count(),
            (p, from, to, worker) -> {
              DataTerm term = terms.get(problems[p]);
              term.differentiate(steps[p], from, to);
              return term.along(from, to);
            });
    Slopes[] slopes = new Slopes[problems.length];
    for (int p = 0; p < slopes.length; p++) {
      probedAt[problems[p]] = steps[p];
      slopes[p] = new Slopes(sums[p][0], sums[p][1]);
    }
    return slopes;
  }

  @Override
  public void advance(int[] problems, double[] steps) {
    run.forChunks(
        problems.length,
        count(),
        (p, from, to, worker) -> {
          DataTerm term = terms.get(problems[p]);
          if (steps[p] != probedAt[problems[p]]) {
            term.differentiate(steps[p], from, to);
          }
          term.advance(steps[p], from, to);
        });
    for (int problem : problems) {
      probedAt[problem] = 0;
    }
  }

  @Override
  public Rounding[] rounding(int[] problems) {
    double[][] sums = sum(problems, DataTerm::roundingLevels);
    Rounding[] levels = new Rounding[problems.length];
    Arrays.setAll(
        levels, p -> new Rounding(sums[p][0], Math.sqrt(sums[p][1]), Math.sqrt(sums[p][2])));
    return levels;
  }

  @Override
  public Value[] values(int[] problems) {
    double[][] sums = sum(problems, DataTerm::valueAndSlack);
    Value[] values = new Value[problems.length];
    Arrays.setAll(values, p -> new Value(sums[p][0], sums[p][1]));
    return values;
  }

  @Override
  public void steepen(int problem, double steepness) {
    DataTerm term = terms.get(problem);
    term.steepen(steepness);
    differentiate(new int[] {problem});
  }

  private CompensatedVectors gradientsForBound(int[] problems, @Nullable Points remainders) {
    double[][] slopes = gather(problems, DataTerm::slope).vectors();
    CompensatedVectors gradients;
    if (remainders == null) {
      double[][] plain = held.multiplyTransposedInParts(slopes);
      gradients = new CompensatedVectors(plain, new double[plain.length][plain[0].length]);
    } else {
      CompensatedVectors exact = new CompensatedVectors(slopes, remainders.vectors());
      gradients = CompensatedProducts.multiplyTransposed(held.read(), exact, run);
    }
    for (double[] vector : gradients.values()) {
      requireFinite(vector);
    }
    return gradients;
  }

  /** Returns the products of the curvatures with the directions, in scratch space. */
  public Points curved(int[] problems) {
    Points curved = scratch(problems);
    run.forChunks(
        problems.length,
        count(),
        (p, from, to, worker) -> terms.get(problems[p]).curve(curved.get(p), from, to));
    return curved;
  }

  /** Returns a vector of n numbers for each output, valid until the next call. */
  private Points scratch(int[] problems) {
    Points shape = gather(problems, DataTerm::slope);
    int outputs = shape.vectors().length;
    if (scratch.length < outputs) {
      scratch = new double[outputs][count()];
    }
    return shape.regroup(scratch);
  }

  private interface TermSum {
    double[] of(DataTerm term, int from, int to);
  }

  private double[][] sum(int[] problems, TermSum sum) {
    return run.sumChunks(
        problems.length,
        count(),
        (p, from, to, worker) -> sum.of(terms.get(problems[p]), from, to));
  }

  /** Takes the derivatives at margins that have just been written. */
  public void differentiate(int[] problems) {
    run.forChunks(
        problems.length,
        count(),
        (p, from, to, _) -> terms.get(problems[p]).differentiate(0, from, to));
  }

  private Points gather(int[] problems, Function<DataTerm, double[][]> part) {
    return Points.of(problems.length, p -> part.apply(terms.get(problems[p])));
  }

  private RowBlock projected() {
    return new DenseBlock(held.projected());
  }

  private void multiplyData(Precision precision, Points x, Points out) {
    held.multiply(precision, x.vectors(), out.vectors());
  }

  private void directions(RowBlock b, int[] problems, double keep, Points changes) {
    double[][] out = gather(problems, DataTerm::direction).vectors();
    products.multiply(b, b.precision(), changes.vectors(), keep, out);
  }

  private Points intoSubspace(Points g) {
    RowBlock b = projected();
    return g.regroup(products.multiplyTransposed(b, b.precision(), g.vectors()));
  }

  /** A NaN in A shows in any product with it, so no pass is spent looking for one. */
  private void requireFinite(double[] sums) {
    if (!Double.isFinite(Vectors.sum(sums))) {
      held.explainOverflow();
    }
  }
}
