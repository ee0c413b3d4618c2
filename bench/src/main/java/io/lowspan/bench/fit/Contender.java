package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Job.Form;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The libraries compared, and which of their solvers are tried on a job. */
enum Contender {
  LOWSPAN,
  NO_SKETCH,
  SKLEARN,
  LIBLINEAR,
  TRIBUO;

  /** An object of 24 bytes and a reference to it. */
  private static final double LIBLINEAR_BYTES_PER_ENTRY = 28;

  /** A name and a value in the example, and then liblinear-java's copy. */
  private static final double TRIBUO_BYTES_PER_ENTRY = 12 + LIBLINEAR_BYTES_PER_ENTRY;

  /** The array as f32 and as f64, and then 16 bytes in LIBLINEAR's copy. */
  private static final double NATIVE_LIBLINEAR_BYTES_PER_ENTRY = 4 + 8 + 16;

  private static final int WIDEST_FOR_NEWTON_CHOLESKY = 2000;
  private static final double FIRST_DUAL_TOLERANCE = 0.01;
  private static final String NO_SOFTMAX = "has no softmax";
  private static final String PENALISED = "penalises the intercept";

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static Contender labelled(String label) {
    return Stream.of(values())
        .filter(contender -> contender.label().equalsIgnoreCase(label))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no contender '" + label + "'"));
  }

  boolean isPeer() {
    return this != LOWSPAN && this != NO_SKETCH;
  }

  double heapBytes(Job job) {
    return job.data().entries()
        * (this == TRIBUO ? TRIBUO_BYTES_PER_ENTRY : LIBLINEAR_BYTES_PER_ENTRY);
  }

  /** Returns the solvers, the likely fastest first so that it sets the others' time limit. */
  List<Solver> solvers(Job job, long allowedBytes) {
    return switch (this) {
      case LOWSPAN, NO_SKETCH -> List.of(new Solver("refine", Job.TOLERANCE));
      case SKLEARN ->
          job.form() == Form.RIDGE ? sklearnRidge(job) : sklearnLogistic(job, allowedBytes);
      case LIBLINEAR, TRIBUO ->
          primalAndDual(job, "primal", Solver.DUAL).stream()
              .map(solver -> solver.needing(heapBytes(job), allowedBytes))
              .map(solver ->
                  solver.barredIf(
                      job.intercept() && (this == TRIBUO || solver.name().equals(Solver.DUAL)),
                      PENALISED))
              .map(solver ->
                  solver.barredIf(
                      this == TRIBUO && job.form() == Form.RIDGE,
                      "not run: its ridge is liblinear's"))
              .toList();
    };
  }

  private static List<Solver> sklearnRidge(Job job) {
    double relativeResidual = job.likelyGradientNorm() / 2;
    return List.of(
        new Solver("cholesky", 0),
        new Solver("lsqr", relativeResidual),
        new Solver("sparse_cg", relativeResidual),
        new Solver("sag", Job.TOLERANCE),
        new Solver("saga", Job.TOLERANCE));
  }

  private static List<Solver> sklearnLogistic(Job job, long allowedBytes) {
    DataSpec data = job.data();
    // These three stop on the gradient's largest entry, some four times a typical one.
    double largestEntry = 4 * job.likelyGradientNorm() / Math.sqrt((double) data.columns());
    Solver cholesky =
        new Solver("newton-cholesky", largestEntry)
            .barredIf(
                data.columns() > WIDEST_FOR_NEWTON_CHOLESKY,
                "not run: forms a d x d Hessian at each step");
    Stream<Solver> liblinear =
        primalAndDual(job, "liblinear", "liblinear-dual").stream()
            .map(solver -> solver.barredIf(job.intercept(), PENALISED))
            .map(solver ->
                solver.needing(data.entries() * NATIVE_LIBLINEAR_BYTES_PER_ENTRY, allowedBytes));
    // On sparse data the dual solver's own test stops it long after it has reached the bound.
    Stream<Solver> counted =
        data.isSparse() ? Stream.of(new Solver("liblinear-sweeps", Job.TOLERANCE)) : Stream.empty();
    Stream<Solver> smooth =
        Stream.of(
            new Solver("lbfgs", largestEntry), new Solver("newton-cg", largestEntry), cholesky);
    // These two stop on the relative change of the coefficients in a sweep.
    Stream<Solver> stochastic =
        Stream.of(new Solver("sag", Job.TOLERANCE), new Solver("saga", Job.TOLERANCE));
    return Stream.of(smooth, liblinear, counted, stochastic).flatMap(solvers -> solvers).toList();
  }

  private static List<Solver> primalAndDual(Job job, String primal, String dual) {
    boolean softmax = job.form() == Form.SOFTMAX;
    return List.of(
        new Solver(primal, 100 * job.likelyGradientNorm()).barredIf(softmax, NO_SOFTMAX),
        new Solver(dual, FIRST_DUAL_TOLERANCE).barredIf(softmax, NO_SOFTMAX));
  }
}
