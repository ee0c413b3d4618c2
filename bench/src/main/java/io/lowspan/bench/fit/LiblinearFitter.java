package io.lowspan.bench.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import io.lowspan.bench.fit.Job.Form;
import io.lowspan.bench.fit.Job.Output;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** liblinear-java. Independent outputs, or the folds of a path, run side by side. */
final class LiblinearFitter implements Fitter {
  static final int MOST_ITERATIONS = 10_000;

  private static final Pattern NEWTON_STEP = Pattern.compile("CG\\s+(\\d+)");
  private static final Pattern SWEEPS = Pattern.compile("#iter = (\\d+)");

  private final Job job;
  private final StoredData data;
  private final boolean dual;
  private final Feature[][] features;
  private double countedTolerance = Double.NaN;
  private int reads;

  LiblinearFitter(Job job, StoredData data, boolean dual) {
    this.job = job;
    this.data = data;
    this.dual = dual;
    this.features = new Feature[job.data().rows()][];
    StoredData.Row a = data.newRow();
    int entries = a.values.length;
    for (int row = 0; row < features.length; row++) {
      a.moveTo(row);
      features[row] = new Feature[entries + (job.intercept() ? 1 : 0)];
      Arrays.setAll(
          features[row],
          i ->
              i < entries
                  ? new FeatureNode(a.columns[i] + 1, a.values[i])
                  : new FeatureNode(job.data().columns() + 1, 1));
    }
  }

  @Override
  public Solution fit(double tolerance) {
    // The log gives the count of reads. It would slow a tiny fit, so repeats go without it.
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    boolean counting = tolerance != countedTolerance;
    Linear.setDebugOutput(counting ? new PrintStream(log, false, UTF_8) : null);
    double[][] coefficients =
        job.folds() == 0
            ? Fitter.eachOutput(job, output -> solve(output, tolerance, new double[0]))
            : paths(tolerance);
    if (counting) {
      countedTolerance = tolerance;
      reads = countReads(log.toString(UTF_8));
    }
    return new Solution(() -> coefficients, reads, 0);
  }

  private double[][] paths(double tolerance) {
    int lambdas = job.lambdas().size();
    double[][] coefficients = new double[job.folds() * lambdas][];
    IntStream.range(0, job.folds())
        .parallel()
        .forEach(fold -> {
          double[] last = new double[0];
          for (int k = fold * lambdas; k < (fold + 1) * lambdas; k++) {
            last = solve(job.outputs().get(k), tolerance, last);
            coefficients[k] = last;
          }
        });
    return coefficients;
  }

  private double[] solve(Output output, double tolerance, double[] start) {
    int[] rows = job.trainingRows(output);
    Problem problem = new Problem();
    problem.l = rows.length;
    problem.n = job.data().columns() + (job.intercept() ? 1 : 0);
    problem.bias = job.intercept() ? 1 : -1;
    problem.x = Arrays.stream(rows).mapToObj(row -> features[row]).toArray(Feature[][]::new);
    problem.y = Arrays.stream(rows).mapToDouble(row -> data.target(row, output.label())).toArray();

    boolean ridge = job.form() == Form.RIDGE;
    SolverType solver =
        ridge
            ? (dual ? SolverType.L2R_L2LOSS_SVR_DUAL : SolverType.L2R_L2LOSS_SVR)
            : (dual ? SolverType.L2R_LR_DUAL : SolverType.L2R_LR);
    double cost = 1 / (rows.length * output.lambda() * (ridge ? 2 : 1));
    Parameter parameter = new Parameter(solver, cost, tolerance, MOST_ITERATIONS, 0);
    parameter.setRegularizeBias(!job.intercept());
    if (start.length > 0 && !dual) {
      parameter.setInitSol(start);
    }
    Model model = Linear.train(problem, parameter);
    // The labels -1 and +1 are always listed with +1 first, which is the side that scores above 0.
    return Arrays.copyOf(model.getFeatureWeights(), job.data().columns());
  }

  /** A Newton step reads for its value, gradient and preconditioner, then once for each CG step. */
  private static int countReads(String log) {
    return NEWTON_STEP.matcher(log).results().mapToInt(m -> 3 + Integer.parseInt(m.group(1))).sum()
        + SWEEPS.matcher(log).results().mapToInt(m -> Integer.parseInt(m.group(1))).sum();
  }
}
