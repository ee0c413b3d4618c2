package io.lowspan.bench.fit;

import io.lowspan.bench.fit.DataSpec.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One problem to solve: the mean loss plus {@code lambda / 2 * |x|^2}, with any intercept free.
 *
 * @param classes the labels that get an output; its target is +1 on their rows and -1 elsewhere
 * @param folds 0, or the number of folds, where row i belongs to fold {@code i % folds}
 * @param aim how many times as fast as the fastest peer lowspan should be; 0 to run no peers
 */
record Job(
    String name,
    DataSpec data,
    Form form,
    List<Integer> classes,
    List<Double> lambdas,
    int folds,
    boolean intercept,
    double aim) {

  enum Form {
    LOGISTIC,
    SOFTMAX,
    RIDGE
  }

  /** One coefficient vector; {@code fold} is the one held out, or -1. */
  record Output(int label, double lambda, int fold) {}

  /** The error bound that every contender must reach. */
  static final double TOLERANCE = 1e-3;

  static final String SCALING_SMALL = "scaling-small";
  static final String SCALING_LARGE = "scaling-large";

  static List<Job> all(boolean quick) {
    DataSpec mnist = sized(Kind.MNIST, 50_000, 10_000, quick);
    DataSpec embeddings = sized(Kind.EMBEDDINGS, 100_000, 1024, quick);
    DataSpec text = sized(Kind.TEXT, 200_000, 100_000, quick);
    DataSpec forPath = sized(Kind.MNIST, 20_000, 4000, quick);
    List<Integer> digits = IntStream.range(0, 10).boxed().toList();
    List<Integer> centres = IntStream.range(0, DataSpec.CENTRES).boxed().toList();
    List<Integer> zero = List.of(0);
    // Half-decades from 1e-2 down to 3e-7.
    List<Double> path = IntStream.range(0, 10).mapToObj(i -> Math.pow(10, -2 - i / 2.0)).toList();
    return List.of(
        new Job("headline", mnist, Form.LOGISTIC, digits, List.of(1e-5), 0, false, 8),
        new Job("softmax", mnist, Form.SOFTMAX, digits, List.of(1e-5), 0, false, 4),
        new Job(
            "softmax-200",
            sized(Kind.CLUSTERS, 20_000, 256, quick),
            Form.SOFTMAX,
            centres,
            List.of(5e-5),
            0,
            false,
            1),
        new Job("one-class", mnist, Form.LOGISTIC, zero, List.of(1e-5), 0, false, 1.5),
        new Job("one-class-1e-7", mnist, Form.LOGISTIC, zero, List.of(1e-7), 0, false, 2.5),
        new Job("ridge", mnist, Form.RIDGE, digits, List.of(1e-5), 0, false, 4),
        new Job("path", forPath, Form.LOGISTIC, zero, path, 5, false, 4),
        binary("embeddings", embeddings, 1e-5, true, 1.2),
        binary("sparse", text, 5e-6, false, 1),
        binary("small", sized(Kind.GAUSSIAN, 1000, 20, quick), 1e-3, false, 1),
        binary(SCALING_SMALL, sized(Kind.SMOOTH, 20_000, 1000, quick), 1e-5, true, 0),
        binary(SCALING_LARGE, sized(Kind.SMOOTH, 200_000, 1000, quick), 1e-5, true, 0));
  }

  private static DataSpec sized(Kind kind, int rows, int columns, boolean quick) {
    DataSpec full = new DataSpec(kind, rows, columns);
    return quick ? full.shrunk() : full;
  }

  private static Job binary(
      String name, DataSpec data, double lambda, boolean intercept, double aim) {
    return new Job(name, data, Form.LOGISTIC, List.of(1), List.of(lambda), 0, intercept, aim);
  }

  static Job named(String name, boolean quick) {
    return all(quick).stream()
        .filter(job -> job.name.equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("there is no job '" + name + "'"));
  }

  /** Returns the outputs in the order that contenders report them: by fold, lambda, then class. */
  List<Output> outputs() {
    List<Output> outputs = new ArrayList<>();
    for (int fold = folds == 0 ? -1 : 0; fold < folds; fold++) {
      for (double lambda : lambdas) {
        for (int label : classes) {
          outputs.add(new Output(label, lambda, fold));
        }
      }
    }
    return outputs;
  }

  boolean trainsOn(Output output, int row) {
    return folds == 0 || row % folds != output.fold;
  }

  int[] trainingRows(Output output) {
    return IntStream.range(0, data.rows()).filter(row -> trainsOn(output, row)).toArray();
  }

  /** Returns the size of gradient that the tolerance asks for, if the penalty is about 0.025. */
  double likelyGradientNorm() {
    return TOLERANCE * Math.sqrt(0.05 * lambdas.getLast());
  }

  boolean isOneVsAll() {
    return form == Form.LOGISTIC && classes.size() > 1;
  }

  /** Returns the part of this job that belongs to one class. */
  Job only(int label) {
    return new Job(name + "-" + label, data, form, List.of(label), lambdas, folds, intercept, aim);
  }
}
