package io.lowspan.solver;

import io.lowspan.kernels.internal.leaf.WarmUp;
import io.lowspan.memory.CsrView;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.SparseBlock;
import io.lowspan.solver.internal.features.MapSpec;
import io.lowspan.solver.internal.fit.Diagnosis;
import io.lowspan.solver.internal.fit.LambdaSearch;
import io.lowspan.solver.internal.fit.LocalSource;
import io.lowspan.solver.internal.kernel.KernelSpec;
import io.lowspan.solver.internal.loss.Family;
import io.lowspan.solver.internal.loss.Link;
import io.lowspan.solver.internal.model.Trained;
import io.lowspan.solver.internal.options.Conflicts;
import io.lowspan.solver.internal.options.Settings;
import io.lowspan.solver.internal.prepare.KeptSketch;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.shard.Cluster;
import io.lowspan.solver.internal.shard.ClusterSource;
import io.lowspan.solver.internal.sketch.SketchSpec;
import io.lowspan.solver.internal.solve.InnerSolver;
import io.lowspan.solver.internal.solve.StoppingRule;
import io.lowspan.solver.internal.vector.Checks;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Fits models that minimise the weighted mean of a loss plus {@code lambda / 2 * |x|^2}, or a
 * penalty with an {@linkplain Builder#l1Ratio L1 share}. Immutable and thread-safe. The same data,
 * options and seed give the same bits at any number of threads.
 *
 * <p>Every method throws {@link InvalidDataException} for data that cannot be fitted, {@link
 * MemoryBudgetException} if the budget is too small, and {@link java.io.UncheckedIOException} if a
 * mapped file has changed. All native memory is freed before it returns, except that of a {@link
 * Subspace}.
 */
public final class Trainer {
  private final Settings settings;

  private Trainer(Settings settings) {
    this.settings = settings;
  }

  /** Starts a trainer for the given loss. */
  public static Builder builder(Loss loss) {
    return new Builder(Objects.requireNonNull(loss, "loss"));
  }

  /** Returns a builder that starts from this trainer's options. */
  public Builder toBuilder() {
    return new Builder(settings);
  }

  /** Fits a model. Missing the tolerance is no exception here; see {@link Fit}. */
  public Fit fit(Dataset data) {
    return fit(data, (KeptSketch) null, null);
  }

  /**
   * Fits a model, starting from an earlier one of the same columns, feature map and kernel, such as
   * a saved one or the best model of a stopped fit. The rows may differ, except for a kernel
   * machine. Classes are matched by name, and may come and go. A feature map stays as that model
   * drew it.
   */
  public Fit fit(Dataset data, Model start) {
    return fit(data, (KeptSketch) null, Objects.requireNonNull(start, "start").trained);
  }

  /**
   * Fits a model on a kept subspace, which any trainer with the same scaling, feature map and
   * kernel may have made. The labels, weights, loss and lambda are free to differ. The fit starts
   * at the subspace's size, and any growth is its own.
   *
   * @throws IllegalArgumentException if the subspace belongs to other features or options
   */
  public Fit fit(Dataset data, Subspace subspace) {
    return fit(data, Objects.requireNonNull(subspace, "subspace").kept, null);
  }

  /**
   * As {@link #fit(Dataset, Subspace)}, starting as {@link #fit(Dataset, Model)} does. The start
   * changes how long the fit takes, not the optimum.
   */
  public Fit fit(Dataset data, Subspace subspace, Model start) {
    return fit(
        data,
        Objects.requireNonNull(subspace, "subspace").kept,
        Objects.requireNonNull(start, "start").trained);
  }

  private Fit fit(Dataset data, @Nullable KeptSketch kept, @Nullable Trained start) {
    LocalSource source = new LocalSource(settings, data.data, kept, System.nanoTime());
    return new Fit(source.fit(new double[] {source.targets().lambda}, start)[0]);
  }

  /** Not for users: only the Spark module can name a cluster's type. */
  @SuppressWarnings("exports")
  public Fit fitOn(Cluster cluster, boolean roundToF32) {
    return new Fit(ClusterSource.fit(settings, cluster, roundToF32));
  }

  /**
   * Maps and sketches dense features, which the subspace borrows, for many later fits. {@link
   * Sketch#auto} spends more on this sketch than on that of one fit.
   *
   * @throws java.util.concurrent.CancellationException if the call is cancelled or interrupted, or
   *     its time runs out
   */
  public Subspace sketch(MatrixView features) {
    return new Subspace(KeptSketch.build(new DenseBlock(features), null, settings));
  }

  /** As {@link #sketch(MatrixView)}, for sparse features. */
  public Subspace sketch(CsrView features) {
    return new Subspace(KeptSketch.build(new SparseBlock(features), null, settings));
  }

  /**
   * Makes a subspace for new rows from the basis and any feature map of an earlier one, as for a
   * sliding window. The earlier one stays open. Its basis serves for as long as the data varies in
   * the same directions; after that, fits are still right, but slower.
   *
   * @throws IllegalArgumentException if it has another width or other options, or a kernel, whose
   *     basis belongs to its rows
   */
  public Subspace sketch(MatrixView features, Subspace earlier) {
    return new Subspace(
        KeptSketch.build(
            new DenseBlock(features), Objects.requireNonNull(earlier, "earlier").kept, settings));
  }

  /** As {@link #sketch(MatrixView, Subspace)}, for sparse features. */
  public Subspace sketch(CsrView features, Subspace earlier) {
    return new Subspace(
        KeptSketch.build(
            new SparseBlock(features), Objects.requireNonNull(earlier, "earlier").kept, settings));
  }

  /** Returns the memory that {@link #fit(Dataset)} would take, without reading the features. */
  public MemoryEstimate estimateMemory(Dataset data) {
    return new MemoryEstimate(
        new LocalSource(settings, data.data, null, System.nanoTime()).memory());
  }

  /**
   * Fits the data, has the vector code compiled that the fit used, and fits again. It returns once
   * a fit meets no other such code. Give it data of the precision and about the size to come. The
   * listener hears nothing.
   *
   * @return whether that was done within the limit, and before {@link Builder#cancelWhen} ended it
   */
  public boolean warmUp(Dataset typical, Duration limit) {
    long start = System.nanoTime();
    BooleanSupplier over =
        () ->
            settings.cancelled().getAsBoolean()
                || Duration.ofNanos(System.nanoTime() - start).compareTo(limit) > 0;
    Trainer quiet = toBuilder().listener(_ -> {}).timeLimit(limit).cancelWhen(over).build();
    return WarmUp.repeat(() -> quiet.fit(typical), limit, over);
  }

  /**
   * Measures the sketch that {@link Method#ONE_SHOT} would draw, in about 25 more reads of the
   * data.
   *
   * @throws IllegalArgumentException if the options allow no sketch
   * @throws java.util.concurrent.CancellationException if the call is cancelled or interrupted, or
   *     its time runs out
   */
  public Diagnostics diagnose(Dataset data) {
    if (settings.sketch().isNone() || settings.l1Ratio() > 0) {
      throw new IllegalArgumentException("there is no sketch to diagnose");
    }
    return new Diagnostics(
        Diagnosis.of(data.data, toBuilder().method(Method.ONE_SHOT).build().settings));
  }

  /**
   * Fits each lambda in place of this trainer's own, on one sketch, from the largest to the
   * smallest with warm starts. The results are in the order given. The time limit covers the whole
   * path.
   *
   * @param lambdas with an L1 share they may be left out. As in glmnet, they are then 100, from the
   *     smallest that gives all zeros down to 1e-4 of it, or 1e-2 if the rows are fewer than the
   *     columns.
   */
  public List<Fit> path(Dataset data, double... lambdas) {
    LocalSource source = new LocalSource(settings, data.data, null, System.nanoTime());
    double[] chosen =
        lambdas.length == 0 && settings.l1Ratio() > 0 ? source.path() : lambdas.clone();
    Checks.atLeast("the number of lambdas", 1, chosen.length);
    return Arrays.stream(source.fit(chosen, null)).map(Fit::new).toList();
  }

  /**
   * Scores each lambda on held-out rows. Class weights, scaling, landmarks and any {@linkplain
   * Dataset#withEncoder encoding} come from each fold's training rows. Unless that gives them
   * different features, the folds share their reads of the data and one sketch, which sees no
   * labels. The largest lambdas are finished first, so a stopped search has scored those.
   *
   * @param lambdas if empty, ten from 1e3 down to 10^-1.5 times the {@linkplain Builder#lambda
   *     default}, and more in the same steps for as long as the best is at an end. With an L1 share
   *     they fall from the smallest that gives all zeros, ten to a decade.
   */
  public CrossValidation crossValidate(
      Dataset data, Folds folds, Metric metric, double... lambdas) {
    LambdaSearch search = new LambdaSearch(settings, data.data, folds.rule, metric);
    return new CrossValidation(lambdas.length == 0 ? search.ofGrid() : search.of(lambdas.clone()));
  }

  /** Returns the main options. */
  @Override
  public String toString() {
    return "a trainer for " + settings.describe();
  }

  /**
   * The options of a trainer. Not thread-safe. Each method throws {@link IllegalArgumentException}
   * for a value out of range, and {@link #build} for options that do not go together.
   */
  public static final class Builder {
    private final Family loss;
    private final Map<String, Double> classWeights = new TreeMap<>();
    private double lambda = Double.NaN;
    private double cost = Double.NaN;
    private double l1Ratio;
    private boolean intercept = true;
    private Multiclass multiclass;
    private @Nullable String positiveClass;
    private boolean balanced;
    private Scaling scaling = Scaling.NONE;
    private @Nullable MapSpec featureMap;
    private @Nullable KernelSpec kernel;
    private InnerSolver inner = SubspaceSolver.newton().inner;
    private Method method = Method.REFINE;
    private SketchSpec sketch = Sketch.auto().spec;
    private double tolerance = 1e-3;
    private double gapTolerance = 1e-4;
    private int maxRounds = 1000;
    private long timeLimitNanos = Long.MAX_VALUE;
    private BooleanSupplier cancelled = Settings.NEVER;
    private long seed;
    private int threads = 1;
    private @Nullable Executor executor;
    private MemoryBudget budget = MemoryBudget.process();
    private Run.Listener listener = Run.Listener.NONE;

    private Builder(Loss loss) {
      this.loss = loss.family;
      this.multiclass = this.loss.link == Link.LOGIT ? Multiclass.SOFTMAX : Multiclass.ONE_VS_ALL;
    }

    private Builder(Settings from) {
      loss = from.loss();
      classWeights.putAll(from.classWeights());
      lambda = from.lambda();
      cost = from.cost();
      l1Ratio = from.l1Ratio();
      intercept = from.intercept();
      multiclass = from.multiclass();
      positiveClass = from.positiveClass();
      balanced = from.balanced();
      scaling = from.scaling();
      featureMap = from.featureMap();
      kernel = from.kernel();
      inner = from.inner();
      method = from.method();
      sketch = from.sketch();
      tolerance = from.goal().tolerance();
      gapTolerance = from.goal().gapTolerance();
      maxRounds = from.goal().maxRounds();
      timeLimitNanos = from.timeLimitNanos();
      cancelled = from.cancelled();
      seed = from.seed();
      threads = from.threads();
      executor = from.executor();
      budget = from.budget();
      listener = from.listener();
    }

    /**
     * Sets the penalty's strength, which must be positive. Replaces any {@link #cost}. The default
     * is 1 over the number of rows, where weights that are whole multiples of the smallest count
     * repeats, and others count as if their mean were 1. It follows the units of the targets: for
     * the quantile loss over their spread, for Huber times its threshold over that spread, for
     * Poisson times their mean, and for Tweedie that to the power 2 - p. Pure L1 also multiplies it
     * by the deviation of a target that the margin predicts.
     */
    public Builder lambda(double lambda) {
      this.lambda = Checks.lambda(lambda);
      return this;
    }

    /**
     * Sets {@code lambda = 1 / (cost * total weight)}, class weights included, so that the cost is
     * the C of scikit-learn and LIBLINEAR.
     */
    public Builder cost(double cost) {
      this.cost = Checks.positive("the cost", cost);
      this.lambda = Double.NaN;
      return this;
    }

    /**
     * Sets the L1 share of the penalty, which is {@code lambda * (ratio * |x|_1 + (1 - ratio) / 2 *
     * |x|^2)} as in glmnet and scikit-learn. The default is 0. Any share gives exact zeros, and
     * needs a smooth loss and no kernel. At 1 there is no error bound, and the fit stops on {@link
     * #gapTolerance}.
     */
    public Builder l1Ratio(double ratio) {
      if (!(ratio == 0 || (ratio >= 1e-6 && ratio <= 1))) {
        throw new IllegalArgumentException(
            "the L1 ratio must be 0, or from 1e-6 to 1, not " + ratio);
      }
      this.l1Ratio = ratio;
      return this;
    }

    /** Sets whether to fit an intercept, which is not penalised. The default is true. */
    public Builder intercept(boolean intercept) {
      this.intercept = intercept;
      return this;
    }

    /** Sets how to fit three or more classes: by default softmax if logistic, else one-vs-all. */
    public Builder multiclass(Multiclass multiclass) {
      this.multiclass = Objects.requireNonNull(multiclass, "multiclass");
      return this;
    }

    /** Names the one of two classes that positive scores stand for; by default the second. */
    public Builder positiveClass(String label) {
      this.positiveClass = Objects.requireNonNull(label, "label");
      return this;
    }

    /** Multiplies the weights of one class's rows. A number is named by its text, such as "1". */
    public Builder classWeight(String label, double weight) {
      classWeights.put(label, Checks.positive("the weight of class " + label, weight));
      return this;
    }

    /** Gives every class the same total weight, before any {@link #classWeight} applies. */
    public Builder balancedClassWeights() {
      this.balanced = true;
      return this;
    }

    /** Sets the scaling of the input columns. The default is none. */
    public Builder scaling(Scaling scaling) {
      this.scaling = Objects.requireNonNull(scaling, "scaling");
      return this;
    }

    /** Fits the model on mapped features instead of the columns themselves. */
    public Builder featureMap(FeatureMap featureMap) {
      this.featureMap = Objects.requireNonNull(featureMap, "featureMap").spec;
      return this;
    }

    /**
     * Fits a kernel machine on the rows, or on their mapped features: one coefficient for each
     * training row, under the penalty {@code lambda / 2 * w^T K w}. K is kept as far as the memory
     * budget allows, and otherwise computed again. The model holds the rows on the heap, in F64.
     */
    public Builder kernel(Kernel kernel) {
      this.kernel = Objects.requireNonNull(kernel, "kernel").spec;
      return this;
    }

    /** Sets the method. The default is {@link Method#REFINE}. */
    public Builder method(Method method) {
      this.method = Objects.requireNonNull(method, "method");
      return this;
    }

    /** Sets the sketch. The default is {@link Sketch#auto}. */
    public Builder sketch(Sketch sketch) {
      this.sketch = Objects.requireNonNull(sketch, "sketch").spec;
      return this;
    }

    /** Sets the solver inside the subspace. The default is {@link SubspaceSolver#newton}. */
    public Builder subspaceSolver(SubspaceSolver solver) {
      this.inner = Objects.requireNonNull(solver, "solver").inner;
      return this;
    }

    /** Sets the {@link FitReport#errorBound} to reach with a smooth loss. The default is 1e-3. */
    public Builder tolerance(double tolerance) {
      this.tolerance = Checks.positive("the tolerance", tolerance);
      return this;
    }

    /**
     * Sets the {@link FitReport#relativeGap} to reach with hinge, quantile or pure L1; by default
     * 1e-4.
     */
    public Builder gapTolerance(double gapTolerance) {
      this.gapTolerance = Checks.positive("the gap tolerance", gapTolerance);
      return this;
    }

    /**
     * Sets the most rounds for one lambda, or the most subspace steps of one shot. The default is
     * 1000.
     */
    public Builder maxRounds(int maxRounds) {
      this.maxRounds = Checks.atLeast("the number of rounds", 1, maxRounds);
      return this;
    }

    /** Limits the time of each call, features included. It is checked between blocks of rows. */
    public Builder timeLimit(Duration limit) {
      this.timeLimitNanos = TimeUnit.NANOSECONDS.convert(Checks.positive("the time limit", limit));
      return this;
    }

    /**
     * Ends a call, as the time limit does, once the condition is true. It is asked often, on the
     * fitting thread, so it must be quick; an {@code AtomicBoolean}'s {@code get} will do.
     */
    public Builder cancelWhen(BooleanSupplier cancelled) {
      this.cancelled = Objects.requireNonNull(cancelled, "cancelled");
      return this;
    }

    /** Sets the seed of the sketch, the feature map and the folds. The default is 0. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /**
     * Lets each call use this many threads, its own included, and end the others before it returns.
     * The default is 1. Small problems and confined memory use the calling thread alone.
     */
    public Builder threads(int threads) {
      this.threads = Checks.atLeast("the number of threads", 1, threads);
      this.executor = null;
      return this;
    }

    /** As {@link #threads}, but the helpers run on the caller's executor. */
    public Builder executor(Executor executor, int threads) {
      threads(threads);
      this.executor = Objects.requireNonNull(executor, "executor");
      return this;
    }

    /**
     * Sets the budget for a fit's native memory and its large arrays. The default, {@link
     * MemoryBudget#process}, leaves the arrays to the heap's own limit.
     */
    public Builder memoryBudget(MemoryBudget budget) {
      this.budget = Objects.requireNonNull(budget, "budget");
      return this;
    }

    /** Sets a listener, which runs on the fitting thread. What it throws ends the fit. */
    public Builder listener(Consumer<Progress> listener) {
      Objects.requireNonNull(listener, "listener");
      this.listener =
          (phase, round, bound, fraction) ->
              listener.accept(new Progress(phase, round, bound, fraction));
      return this;
    }

    /** Returns the trainer. */
    public Trainer build() {
      Settings settings =
          new Settings(
              loss,
              lambda,
              cost,
              l1Ratio,
              intercept,
              multiclass,
              positiveClass,
              Collections.unmodifiableMap(new TreeMap<>(classWeights)),
              balanced,
              scaling,
              featureMap,
              kernel,
              method,
              sketch,
              inner,
              new StoppingRule(tolerance, gapTolerance, maxRounds),
              timeLimitNanos,
              cancelled,
              seed,
              threads,
              executor,
              budget,
              listener);
      Conflicts.refuse(settings);
      if (timeLimitNanos < FirstDeadline.SHORT_NANOS) {
        FirstDeadline.prepare();
      }
      return new Trainer(settings);
    }
  }

  /**
   * Loading the code of a fit takes longer than a short limit allows, so a toy fit does that first.
   */
  private static final class FirstDeadline {
    static final long SHORT_NANOS = 500_000_000;

    static {
      Dataset toy = Dataset.of(MatrixView.of(new double[] {0, 1, 2, 1}), new int[] {0, 0, 1, 1});
      builder(Loss.logistic()).build().fit(toy);
      builder(Loss.logistic()).cancelWhen(() -> true).build().fit(toy);
    }

    /** Initialises this class. */
    static void prepare() {}
  }
}
