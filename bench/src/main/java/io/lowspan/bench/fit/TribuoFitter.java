package io.lowspan.bench.fit;

import de.bwaldvogel.liblinear.Model;
import io.lowspan.bench.fit.Job.Output;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import org.tribuo.Dataset;
import org.tribuo.MutableDataset;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.liblinear.LibLinearClassificationTrainer;
import org.tribuo.classification.liblinear.LinearClassificationType;
import org.tribuo.classification.liblinear.LinearClassificationType.LinearType;
import org.tribuo.common.liblinear.LibLinearModel;
import org.tribuo.dataset.DatasetView;
import org.tribuo.impl.ArrayExample;
import org.tribuo.provenance.SimpleDataSourceProvenance;

/** Tribuo's LIBLINEAR trainer, its one logistic regression that converges to a tolerance. */
final class TribuoFitter implements Fitter {
  /**
   * Tribuo always appends a penalised feature of 1. Scaling the others up by this power of two, and
   * the cost down by its square, leaves the problem as it is and that feature without effect.
   */
  private static final double SCALE = 0x1p20;

  private final Job job;
  private final LinearType solver;
  private final String[] names;
  private final Map<Integer, Dataset<Label>> datasetOfFold = new HashMap<>();

  TribuoFitter(Job job, StoredData data, boolean dual) {
    LogManager.getLogManager().reset();
    this.job = job;
    this.solver = dual ? LinearType.L2R_LR_DUAL : LinearType.L2R_LR;
    this.names =
        IntStream.range(0, job.data().columns())
            .mapToObj(column -> String.format(Locale.ROOT, "%07d", column))
            .toArray(String[]::new);
    LabelFactory labels = new LabelFactory();
    MutableDataset<Label> all =
        new MutableDataset<>(new SimpleDataSourceProvenance(job.name(), labels), labels);
    StoredData.Row a = data.newRow();
    for (int row = 0; row < job.data().rows(); row++) {
      a.moveTo(row);
      boolean named = job.classes().contains(data.label(row));
      all.add(
          new ArrayExample<>(
              new Label(named ? Integer.toString(data.label(row)) : "rest"),
              Arrays.stream(a.columns).mapToObj(column -> names[column]).toArray(String[]::new),
              Arrays.stream(a.values).map(value -> value * SCALE).toArray()));
    }
    for (Output output : job.outputs()) {
      datasetOfFold.computeIfAbsent(
          output.fold(),
          fold -> fold < 0 ? all : new DatasetView<>(all, job.trainingRows(output), "fold"));
    }
  }

  @Override
  public Solution fit(double tolerance) {
    double[][] coefficients;
    if (job.folds() == 0) {
      LibLinearModel<Label> model = train(job.outputs().getFirst(), tolerance);
      coefficients = Fitter.eachOutput(job, output -> coefficients(model, output));
    } else {
      coefficients =
          Fitter.eachOutput(job, output -> coefficients(train(output, tolerance), output));
    }
    return new Solution(() -> coefficients, 0, 0);
  }

  private LibLinearModel<Label> train(Output output, double tolerance) {
    Dataset<Label> dataset = Objects.requireNonNull(datasetOfFold.get(output.fold()));
    double cost = 1 / (dataset.size() * output.lambda() * SCALE * SCALE);
    return new LibLinearClassificationTrainer(
            new LinearClassificationType(solver), cost, LiblinearFitter.MOST_ITERATIONS, tolerance)
        .train(dataset);
  }

  private double[] coefficients(LibLinearModel<Label> model, Output output) {
    Model inner = model.getInnerModels().getFirst();
    int id = model.getOutputIDInfo().getID(new Label(Integer.toString(output.label())));
    int place = Arrays.stream(inner.getLabels()).boxed().toList().indexOf(id);
    double[] coefficients = new double[names.length];
    for (int column = 0; column < names.length; column++) {
      int feature = model.getFeatureIDMap().getID(names[column]);
      coefficients[column] = feature < 0 ? 0 : SCALE * inner.getDecfunCoef(feature + 1, place);
    }
    return coefficients;
  }
}
