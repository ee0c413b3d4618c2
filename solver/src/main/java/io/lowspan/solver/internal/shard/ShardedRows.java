package io.lowspan.solver.internal.shard;

import io.lowspan.kernels.Blas;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.OffsetColumns;
import io.lowspan.solver.internal.loss.MarginError;
import io.lowspan.solver.internal.rows.Entries;
import io.lowspan.solver.internal.rows.Evidence;
import io.lowspan.solver.internal.rows.RowSums;
import io.lowspan.solver.internal.rows.Scrutiny;
import io.lowspan.solver.internal.rows.SketchRows;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.sketch.Recipe;
import io.lowspan.solver.internal.vector.Points;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * {@link RowSums} that a cluster holds. A call that returns nothing costs no job, and a job also
 * brings the small sums that the solver asks for next. The sketch is always the sparse one.
 */
@SuppressWarnings("serial") // Its lambdas travel to executors, which run the same jar.
public final class ShardedRows implements RowSums, SketchRows {
  /** Newton and quasi-Newton steps are nearly always best at about 1. */
  private static final double[] TRIAL_STEPS = {0.25, 0.5, 1, 2, 4};

  /** Sums that came with an earlier job, for these problems. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Kept(int[] problems, double[][] sums) {
    static final Kept NONE = new Kept(new int[0], new double[0][]);

    double[][] orElse(int[] wanted, Supplier<double[][]> ask) {
      return Arrays.equals(problems, wanted) ? Vectors.copy(sums) : ask.get();
    }
  }

  private final Shards shards;
  private final ShardState mirror;
  private final long rows;
  private final int columns;
  private final int outputs;
  private final Run run;
  private Precision precision;
  private Kept rounding = Kept.NONE;
  private Kept values = Kept.NONE;
  private Kept subspaceGradients = Kept.NONE;

  /** Starts problems of {@code outputs} outputs each, at margins of 0 and with no sketch. */
  ShardedRows(
      Shards shards,
      RowStatistics data,
      OffsetColumns offsets,
      Objective objective,
      int problems,
      int outputs,
      Precision precision,
      Run run) {
    this.shards = shards;
    this.mirror = new ShardState(problems, outputs, data.columns());
    this.rows = data.rows();
    this.columns = data.columns();
    this.outputs = outputs;
    this.precision = precision;
    this.run = run;
    double totalWeight = data.weight();
    long totalRows = data.rows();
    shards.establish(shard -> shard.pose(objective, offsets, precision, totalWeight, totalRows));
    shards.describeState(mirror::steps);
  }

  @Override
  public int count() {
    return (int) Math.min(rows, Integer.MAX_VALUE);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public Precision precision() {
    return precision;
  }

  @Override
  public void useExactProducts() {
    precision = Precision.F64;
    mirror.useExactProducts();
    tell(shard -> shard.sketchRows().useExactProducts());
  }

  @Override
  public double[] sketch(Recipe recipe, int kept, MatrixView out) {
    long seed = recipe.seed();
    int count = out.columns();
    return transposedProduct(out, shard -> ShardSums.sketch(shard, seed, kept, count));
  }

  @Override
  public double[] powerStep(MatrixView x, double[] offsets, MatrixView out) {
    double[][] vectors = Layout.columnsOf(x, offsets);
    run.countRead();
    return transposedProduct(out, shard -> ShardSums.powerStep(shard, vectors));
  }

  @Override
  public void project(int kept, MatrixView x, double[] offsets) {
    if (x.columns() > 0) {
      run.countRead();
    }
    tell(mirror.project(kept, Layout.columnsOf(x, offsets)));
  }

  @Override
  public Minibatch minibatch(int[] chosen, boolean inSubspace) {
    throw new UnsupportedOperationException("minibatches need the rows in one process");
  }

  @Override
  public void setMargins(int[] problems, Points coefficients) {
    Points sent = place(problems, coefficients, false);
    tell(shard -> shard.rows().setMargins(problems, sent));
  }

  @Override
  public void setCompensatedMargins(int[] problems, Points coefficients) {
    Points sent = place(problems, coefficients, true);
    tell(shard -> shard.rows().setCompensatedMargins(problems, sent));
  }

  @Override
  public Evidence[] evidence(int[] problems, MarginError[] errors, Scrutiny scrutiny) {
    run.countRead();
    Question<Testimony> question =
        shard -> new Testimony(shard.rows().evidence(problems, errors, scrutiny));
    return shards.ask(2 * size(problems, columns), question).evidence();
  }

  @Override
  public Points gradientChanges(int[] problems) {
    run.countRead();
    return points(
        problems,
        ask(
            size(problems, columns),
            shard -> new Sums(shard.rows().gradientChanges(problems).vectors())));
  }

  @Override
  public Points gradients(int[] problems, Precision wanted) {
    run.countRead();
    double[][] sums =
        ask(
            size(problems, columns),
            shard ->
                ShardSums.joined(
                    shard.rows().gradients(problems, wanted).vectors(),
                    ShardSums.values(shard, problems),
                    ShardSums.rounding(shard, problems)));
    int end = problems.length * outputs;
    values = new Kept(problems, Arrays.copyOfRange(sums, end, end + problems.length));
    keepRounding(problems, sums);
    return points(problems, sums);
  }

  @Override
  public Points subspaceGradients(int[] problems) {
    Question<Sums> question =
        shard ->
            ShardSums.joined(
                shard.rows().subspaceGradients(problems).vectors(),
                ShardSums.rounding(shard, problems));
    return points(
        problems,
        subspaceGradients.orElse(
            problems,
            () -> keepRounding(problems, ask(size(problems, mirror.sketchSize()), question))));
  }

  @Override
  public Points subspaceGradientChanges(int[] problems) {
    return points(
        problems,
        ask(
            size(problems, mirror.sketchSize()),
            shard -> new Sums(shard.rows().subspaceGradientChanges(problems).vectors())));
  }

  @Override
  public void subspaceHessians(int[] problems, int sampleSize, List<MatrixView> out) {
    int count = out.size();
    int order = mirror.sketchSize() + 1;
    double share = sampleSize >= count() ? 1 : sampleSize / (double) rows;
    double[][] sums =
        ask(
            count * Layout.triangleSize(order),
            shard -> ShardSums.hessians(shard, problems, count, order, share));
    for (int c = 0; c < count; c++) {
      Layout.setTriangle(out.get(c), sums[c]);
    }
    subspaceGradients = new Kept(problems, Arrays.copyOfRange(sums, count, sums.length));
  }

  @Override
  public void addHessian(int problem, Entries entries, int from, MatrixView out) {
    run.countRead();
    int count = entries.count();
    Question<Sums> question =
        shard -> {
          double[] sums = new double[(count - from) * count];
          shard.rows().addHessian(problem, entries, from, MatrixView.of(sums, count - from, count));
          return new Sums(new double[][] {sums});
        };
    Blas.axpy(
        1,
        MatrixView.of(ask((long) out.rows() * count, question)[0], out.rows(), count),
        out,
        run.engine());
  }

  @Override
  public double leastValue(int problem) {
    return ask(1, shard -> new Sums(new double[][] {{shard.rows().leastValue(problem)}}))[0][0];
  }

  @Override
  public InterceptSystem[] interceptSystems(int[] problems) {
    double[][] sums =
        ask(
            size(problems, outputs),
            shard ->
                ShardSums.joined(
                    ShardSums.interceptSystems(shard, problems),
                    ShardSums.rounding(shard, problems)));
    keepRounding(problems, sums);
    InterceptSystem[] systems = new InterceptSystem[problems.length];
    Arrays.setAll(systems, p -> new InterceptSystem(sums[2 * p], sums[2 * p + 1]));
    return systems;
  }

  @Override
  public void setDirections(int[] problems, Points changes) {
    Points sent = copy(changes);
    for (int p = 0; p < problems.length; p++) {
      mirror.setDirection(problems[p], sent.get(p));
    }
    run.countRead();
    tell(shard -> shard.rows().setDirections(problems, sent));
  }

  @Override
  public void setSubspaceDirections(int[] problems, double keep, Points changes) {
    Points sent = turn(problems, keep, changes);
    tell(shard -> shard.rows().setSubspaceDirections(problems, keep, sent));
  }

  @Override
  public void setInterceptDirections(int[] problems, Points changes) {
    Points sent = turn(problems, 0, changes);
    tell(shard -> shard.rows().setInterceptDirections(problems, sent));
  }

  @Override
  public Line[] lines(int[] problems) {
    double[][] sums = ask(problems.length, shard -> ShardSums.lines(shard, problems, TRIAL_STEPS));
    Line[] lines = new Line[problems.length];
    for (int p = 0; p < lines.length; p++) {
      List<Trial> trials = new ArrayList<>();
      for (int t = 0; t < TRIAL_STEPS.length; t++) {
        trials.add(new Trial(TRIAL_STEPS[t], slopes(sums[p], 4 + 2 * t)));
      }
      lines[p] = new Line(slopes(sums[p], 2), sums[p][0], sums[p][1], trials);
    }
    return lines;
  }

  @Override
  public Slopes[] probe(int[] problems, double[] steps) {
    return Arrays.stream(ask(problems.length, shard -> ShardSums.probe(shard, problems, steps)))
        .map(sums -> slopes(sums, 0))
        .toArray(Slopes[]::new);
  }

  @Override
  public void advance(int[] problems, double[] steps) {
    double[] sent = steps.clone();
    for (int p = 0; p < problems.length; p++) {
      mirror.advance(problems[p], sent[p]);
    }
    tell(shard -> shard.rows().advance(problems, sent));
  }

  @Override
  public Rounding[] rounding(int[] problems) {
    Question<Sums> question = shard -> new Sums(ShardSums.rounding(shard, problems));
    return Arrays.stream(rounding.orElse(problems, () -> ask(problems.length, question)))
        .map(sums -> new Rounding(sums[0], Math.sqrt(sums[1]), Math.sqrt(sums[2])))
        .toArray(Rounding[]::new);
  }

  @Override
  public Value[] values(int[] problems) {
    Question<Sums> question = shard -> new Sums(ShardSums.values(shard, problems));
    return Arrays.stream(values.orElse(problems, () -> ask(problems.length, question)))
        .map(sums -> new Value(sums[0], sums[1]))
        .toArray(Value[]::new);
  }

  @Override
  public void steepen(int problem, double steepness) {
    mirror.steepen(problem, steepness);
    tell(shard -> shard.rows().steepen(problem, steepness));
  }

  private void tell(Command change) {
    rounding = Kept.NONE;
    values = Kept.NONE;
    subspaceGradients = Kept.NONE;
    shards.tell(change);
  }

  private double[][] ask(long numbers, Question<Sums> question) {
    return shards.ask(numbers, question).vectors();
  }

  private double[] transposedProduct(MatrixView out, Question<Sums> question) {
    run.countRead();
    double[][] vectors = ask((long) columns * out.columns(), question);
    Blas.copy(Layout.asColumns(vectors, columns), out, run.engine());
    return Layout.lastOf(vectors);
  }

  /** Keeps the rounding levels that end the sums, and returns the sums. */
  private double[][] keepRounding(int[] problems, double[][] sums) {
    rounding =
        new Kept(problems, Arrays.copyOfRange(sums, sums.length - problems.length, sums.length));
    return sums;
  }

  private Points place(int[] problems, Points coefficients, boolean compensated) {
    mirror.setPoints(problems, coefficients, compensated);
    run.countRead();
    return copy(coefficients);
  }

  private Points turn(int[] problems, double keep, Points changes) {
    for (int p = 0; p < problems.length; p++) {
      mirror.turnDirection(problems[p], keep, changes.get(p));
    }
    return copy(changes);
  }

  /** Returns the numbers in a point for each problem. */
  private long size(int[] problems, int length) {
    return (long) problems.length * outputs * (length + 1);
  }

  /** Groups the first vectors into a point for each problem. */
  private Points points(int[] problems, double[][] vectors) {
    return Points.of(
        problems.length, p -> Arrays.copyOfRange(vectors, p * outputs, (p + 1) * outputs));
  }

  private static Slopes slopes(double[] sums, int at) {
    return new Slopes(sums[at], sums[at + 1]);
  }

  /** A change is sent later, when the caller may have overwritten its arguments. */
  private static Points copy(Points points) {
    return points.map(Vectors::copy);
  }
}
