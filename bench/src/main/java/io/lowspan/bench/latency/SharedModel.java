package io.lowspan.bench.latency;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Multiclass;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import org.tribuo.Example;
import org.tribuo.MutableDataset;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.liblinear.LibLinearClassificationTrainer;
import org.tribuo.classification.liblinear.LinearClassificationType;
import org.tribuo.classification.liblinear.LinearClassificationType.LinearType;
import org.tribuo.impl.ArrayExample;
import org.tribuo.provenance.SimpleDataSourceProvenance;

/**
 * Ten one-vs-all logistic classifiers of 784 features. Neither lowspan nor Tribuo takes weights
 * from outside, so each fits the same problem, and the race checks that their scores agree.
 */
final class SharedModel {
  static final int COLUMNS = 784;
  static final int CLASSES = 10;
  static final String OURS = "lowspan.model";
  static final String TRIBUO = "tribuo.model";

  private static final int ROWS = 300;

  /** Features this large leave no effect to the penalised feature of 1 that Tribuo appends. */
  private static final double SCALE = 1024;

  private static final String[] NAMES =
      IntStream.range(0, COLUMNS)
          .mapToObj(j -> String.format(Locale.ROOT, "%03d", j))
          .toArray(String[]::new);

  private SharedModel() {}

  /** Returns random rows that f32 holds exactly. */
  static double[][] rows(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = new double[count][COLUMNS];
    for (double[] row : rows) {
      Arrays.setAll(row, _ -> (float) (SCALE * random.nextGaussian()));
    }
    return rows;
  }

  static Example<Label> example(double[] row, int label) {
    return new ArrayExample<>(new Label(Integer.toString(label)), NAMES, row);
  }

  static void train(Path folder) throws IOException {
    LogManager.getLogManager().reset();
    double[][] rows = rows(ROWS, 1);
    int[] labels = IntStream.range(0, ROWS).map(i -> i % CLASSES).toArray();
    double cost = 0.01 / (SCALE * SCALE);
    double[] values = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    Trainer.builder(Loss.logistic())
        .multiclass(Multiclass.ONE_VS_ALL)
        .intercept(false)
        .cost(cost)
        .tolerance(1e-6)
        .build()
        .fit(Dataset.of(MatrixView.of(values, ROWS, COLUMNS), labels))
        .model()
        .save(folder.resolve(OURS));
    LabelFactory factory = new LabelFactory();
    MutableDataset<Label> data =
        new MutableDataset<>(new SimpleDataSourceProvenance("latency", factory), factory);
    for (int i = 0; i < ROWS; i++) {
      data.add(example(rows[i], labels[i]));
    }
    new LibLinearClassificationTrainer(
            new LinearClassificationType(LinearType.L2R_LR), cost, 1000, 1e-8)
        .train(data)
        .serializeToFile(folder.resolve(TRIBUO));
  }

  static void delete(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(OURS));
    Files.deleteIfExists(folder.resolve(TRIBUO));
    Files.delete(folder);
  }
}
