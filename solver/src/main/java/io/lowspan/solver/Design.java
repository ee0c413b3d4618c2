package io.lowspan.solver;

import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.data.ColumnMoments;
import io.lowspan.solver.internal.data.DenseBlock;
import io.lowspan.solver.internal.data.RowBlock;
import io.lowspan.solver.internal.data.UsedColumns;
import io.lowspan.solver.internal.features.FourierFeatures;
import io.lowspan.solver.internal.features.FourierTransform;
import io.lowspan.solver.internal.run.Run;
import io.lowspan.solver.internal.run.Vectors;
import io.lowspan.solver.internal.space.CoefficientSpace;
import io.lowspan.solver.internal.space.Coordinates;
import io.lowspan.solver.internal.space.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The matrix A that the solver sees: the user's features, mapped, compacted and measured. */
final class Design {
  /** Smaller problems gain nothing from F32 that is worth a second attempt. */
  private static final long SMALLEST_F32_ENTRIES = 1 << 16;

  /** Centring in F32 loses too many digits once the squared means outweigh the variances so. */
  private static final double LARGEST_F32_OFFSET = 1e3;

  private final RowBlock input;
  private final @Nullable FourierFeatures features;
  private final UsedColumns columns;
  private final Scaling scaling;
  private final double[] weights;
  private final ColumnMoments moments;
  private final Coordinates coordinates;
  private final double featureSeconds;

  /** The weights and lambda shape the preconditioning, and scaling ahead of a feature map. */
  Design(RowBlock input, double[] weights, double lambda, Settings settings, Run run) {
    this.input = input;
    this.weights = weights;
    FeatureMap map = settings.featureMap();
    RowBlock data = input;
    if (map == null) {
      features = null;
      scaling = settings.scaling();
      featureSeconds = 0;
    } else {
      MatrixView mapped = run.memory().matrix(input.precision(), input.rows(), map.count());
      features =
          FourierFeatures.draw(map, inputDivisors(settings, run), settings.seed(), run.engine());
      fill(mapped, features, run);
      data = new DenseBlock(mapped);
      scaling = Scaling.NONE;
      featureSeconds = run.seconds();
      run.forgetReads();
    }
    columns = UsedColumns.of(data, run.memory());
    data = columns.data();
    moments = data.moments(weights, scaling != Scaling.NONE, run);
    // The paper's methods keep the subspace that its theorems describe.
    boolean equalise =
        settings.method() == Method.REFINE && (data.isSparse() || data.rows() >= data.columns());
    coordinates =
        Coordinates.choose(
            moments, moments.divisors(scaling), settings.intercept(), equalise, lambda);
  }

  /** The space of one weighting of the rows, and the total variance of its scaled columns. */
  record Geometry(Space space, double variance) {}

  static boolean suitsF32(double magnitude) {
    return magnitude >= 1e-8 && magnitude <= 1e8;
  }

  RowBlock input() {
    return input;
  }

  RowBlock data() {
    return columns.data();
  }

  UsedColumns columns() {
    return columns;
  }

  @Nullable FourierFeatures features() {
    return features;
  }

  Coordinates coordinates() {
    return coordinates;
  }

  double featureSeconds() {
    return featureSeconds;
  }

  /** Returns the native bytes that mapped features take from the budget. */
  long featureBytes() {
    return features == null ? 0 : data().storage().byteSize();
  }

  /** Returns F32 if the data is, unless its statistics show that F32 products would stall. */
  Precision startingPrecision() {
    RowBlock data = data();
    if (data.precision() == Precision.F64
        || data.isSparse()
        || data.entries() < SMALLEST_F32_ENTRIES) {
      return Precision.F64;
    }
    double[] divisors = moments.divisors(scaling);
    double[] variance = new double[divisors.length];
    double offset = 0;
    for (int j = 0; j < divisors.length; j++) {
      double square = divisors[j] * divisors[j];
      variance[j] = moments.variance()[j] / square;
      offset += moments.mean()[j] * moments.mean()[j] / square;
      if (!suitsF32(divisors[j])) {
        return Precision.F64;
      }
    }
    boolean tame =
        suitsF32(moments.largest())
            && offset <= LARGEST_F32_OFFSET * Vectors.sum(variance)
            && !Coordinates.isUneven(variance);
    return tame ? Precision.F32 : Precision.F64;
  }

  /** Scaling follows the weights, as a penalty, while the coordinates and the sketch stay. */
  Geometry geometry(double[] sampleWeights, double lambda, Run run) {
    ColumnMoments own =
        scaling == Scaling.NONE || Arrays.equals(weights, sampleWeights)
            ? moments
            : data().moments(sampleWeights, true, run);
    double[] divisors = own.divisors(scaling);
    double variance = 0;
    for (int j = 0; j < divisors.length; j++) {
      double mean = coordinates.isCentred() ? 0 : own.mean()[j];
      variance += (own.variance()[j] + mean * mean) / (divisors[j] * divisors[j]);
    }
    return new Geometry(CoefficientSpace.of(coordinates, divisors, own.sizes(), lambda), variance);
  }

  private double[] inputDivisors(Settings settings, Run run) {
    return settings.scaling() == Scaling.NONE
        ? Vectors.filled(input.columns(), 1)
        : input.moments(weights, true, run).divisors(settings.scaling());
  }

  private void fill(MatrixView mapped, FourierFeatures drawn, Run run) {
    try (FourierTransform transform =
        new FourierTransform(drawn, mapped.precision(), run.memory(), run.engine())) {
      input.visit(
          FourierTransform.BLOCK_ROWS,
          run,
          (first, block) -> {
            if (!transform.apply(block, mapped.block(first, 0, block.rows(), mapped.columns()))) {
              input.explainOverflow();
            }
            double done = (double) (first + block.rows()) / input.rows();
            run.listener().report(Progress.Phase.FEATURES, 0, Double.NaN, done);
          });
    }
  }
}
