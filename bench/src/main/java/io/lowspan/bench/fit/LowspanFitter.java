package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Job.Form;
import io.lowspan.memory.CsrMatrix;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.solver.CrossValidation;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Fit;
import io.lowspan.solver.Folds;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Metric;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Sketch;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** lowspan through its public API, with every option that the job does not fix at its default. */
final class LowspanFitter implements Fitter {
  private final Job job;
  private final Sketch sketch;
  private final int threads;
  private final MemoryBudget budget = MemoryBudget.of(Long.MAX_VALUE);
  private final Supplier<Dataset> dataset;

  LowspanFitter(Job job, StoredData data, Path folder, Sketch sketch, int threads)
      throws IOException {
    this.job = job;
    this.sketch = sketch;
    this.threads = threads;
    int rows = job.data().rows();
    int classes = job.classes().size();
    double[] labels =
        IntStream.range(0, rows)
            .mapToDouble(
                row -> classes > 1 ? data.label(row) : data.target(row, job.classes().getFirst()))
            .toArray();
    // The matrices live as long as the process.
    if (job.data().isSparse()) {
      CsrMatrix features = sparseCopy(data);
      dataset = () -> Dataset.of(features, labels);
      return;
    }
    Matrix features = Npy.load(folder.resolve(StoredData.VALUES), budget);
    if (job.form() == Form.RIDGE) {
      double[] targets =
          IntStream.range(0, rows * classes)
              .mapToDouble(i -> data.target(i / classes, job.classes().get(i % classes)))
              .toArray();
      dataset = () -> Dataset.of(features, MatrixView.of(targets, rows, classes));
    } else {
      dataset = () -> Dataset.of(features, labels);
    }
  }

  private CsrMatrix sparseCopy(StoredData data) {
    DataSpec spec = job.data();
    try (CsrMatrix.Builder builder = CsrMatrix.builder(spec.precision(), spec.columns(), budget)) {
      builder.reserve(spec.rows(), spec.entries());
      StoredData.Row a = data.newRow();
      for (int row = 0; row < spec.rows(); row++) {
        a.moveTo(row);
        builder.addRow(a.columns, a.values);
      }
      return builder.build();
    }
  }

  @Override
  public Solution fit(double tolerance) {
    Trainer.Builder builder =
        Trainer.builder(job.form() == Form.RIDGE ? Loss.squared() : Loss.logistic())
            .lambda(job.lambdas().getFirst())
            .intercept(job.intercept())
            .tolerance(tolerance)
            .sketch(sketch)
            .threads(threads)
            .memoryBudget(budget);
    if (job.isOneVsAll()) {
      builder.multiclass(Multiclass.ONE_VS_ALL);
    }
    return job.folds() == 0 ? fitOnce(builder.build()) : crossValidate(builder.build());
  }

  private Solution fitOnce(Trainer trainer) {
    Fit fit = trainer.fit(dataset.get());
    return new Solution(
        () ->
            IntStream.range(0, job.classes().size())
                .mapToObj(fit.bestModel()::coefficients)
                .toArray(double[][]::new),
        fit.report().dataReads(),
        budget.peakBytes());
  }

  private Solution crossValidate(Trainer trainer) {
    Folds folds =
        Folds.of(IntStream.range(0, job.data().rows()).map(row -> row % job.folds()).toArray());
    double[] lambdas = job.lambdas().stream().mapToDouble(Double::doubleValue).toArray();
    CrossValidation result = trainer.crossValidate(dataset.get(), folds, Metric.LOSS, lambdas);
    return new Solution(
        () ->
            job.outputs().stream()
                .map(output ->
                    result
                        .model(job.lambdas().indexOf(output.lambda()), output.fold())
                        .coefficients(0))
                .toArray(double[][]::new),
        result.dataReads(),
        budget.peakBytes());
  }
}
