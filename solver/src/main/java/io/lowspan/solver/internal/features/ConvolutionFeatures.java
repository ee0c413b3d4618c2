package io.lowspan.solver.internal.features;

import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Gaussian;
import io.lowspan.kernels.internal.array.RowProducts;
import io.lowspan.kernels.internal.runtime.Engine;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import io.lowspan.solver.internal.run.Allocator;
import io.lowspan.solver.internal.run.Heap;
import io.lowspan.solver.internal.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One random convolutional layer. Feature {@code filter * regions + region} is the mean, over the
 * region's patches, of {@code max(0, filter . patch)}.
 *
 * @param scale what each input is multiplied by first
 * @param filters one after another, each laid out as {@link ImageShape#patchOffsets} says
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record ConvolutionFeatures(ImageShape shape, int count, double[] scale, double[] filters)
    implements Mapping {
  private static final long FILTER_STREAM = 4;
  private static final int IMAGES_PER_TASK = 32;

  /** The patches whose responses are held at a time. */
  private static final int PLACES_AT_ONCE = 192;

  public static ConvolutionFeatures draw(
      ImageShape shape, int count, double[] scale, long seed, Context context) {
    int filterCount = filterCount(shape, count);
    int size = shape.patchValues();
    double[] filters =
        new double
            [Heap.elements("the filters", filterCount, size, Double.BYTES, "use fewer features")];
    Gaussian.fill(MatrixView.of(filters, filterCount, size), seed, FILTER_STREAM, 0, 0, context);
    for (int first = 0; first < filters.length; first += size) {
      // A filter that sums to 0 sees edges and texture, where brightness would drown them.
      double mean = size > 1 ? Vectors.sum(filters, first, first + size) / size : 0;
      for (int k = first; k < first + size; k++) {
        filters[k] = (filters[k] - mean) * Math.sqrt(2.0 / filterCount);
      }
    }
    return new ConvolutionFeatures(shape, count, scale, filters);
  }

  public static int filterCount(ImageShape shape, int count) {
    return Math.ceilDiv(count, shape.regions());
  }

  /** Returns the filters as the rows of a matrix. */
  public MatrixView view() {
    return MatrixView.of(filters, filterCount(shape, count), shape.patchValues());
  }

  @Override
  public OfBlocks ofBlocks(Precision precision, Allocator memory, Engine context) {
    return (block, out, _, engine) -> {
      engine.forEach(
          Math.ceilDiv(block.rows(), IMAGES_PER_TASK),
          (task, worker) -> {
            Layer layer = new Layer();
            double[] image = new double[scale.length];
            double[] features = new double[count];
            int end = Math.min(block.rows(), (task + 1) * IMAGES_PER_TASK);
            for (int i = task * IMAGES_PER_TASK; i < end; i++) {
              block.readRow(i, image);
              layer.apply(image, features, worker);
              Blas.copy(MatrixView.of(features), out.row(i), worker);
            }
          },
          Engine.shareable(block.storage()));
      return Double.isFinite(Blas.norm(out, engine));
    };
  }

  @Override
  public OfRows ofRows() {
    Layer layer = new Layer();
    return (image, features) -> layer.apply(image, features, null);
  }

  /** The buffers of one thread. */
  private final class Layer {
    private final int size = shape.patchValues();
    private final int width = filterCount(shape, count);
    private final int[] offsets = shape.patchOffsets();
    private final int[] placesInRegion = new int[shape.regions()];
    private final double[][] pooled = new double[shape.regions()][width];
    private final double[] patches = new double[PLACES_AT_ONCE * size];
    private final double[] responses = new double[PLACES_AT_ONCE * width];
    private final double[] response = new double[width];

    Layer() {
      for (int place = 0; place < shape.places(); place++) {
        placesInRegion[shape.region(place)]++;
      }
    }

    /** Without a context, plain loops take the place of the matrix product. */
    void apply(double[] image, double[] features, @Nullable Context context) {
      for (double[] sums : pooled) {
        Arrays.fill(sums, 0);
      }
      for (int first = 0; first < shape.places(); first += PLACES_AT_ONCE) {
        int places = Math.min(PLACES_AT_ONCE, shape.places() - first);
        cutPatches(image, first, places);
        respond(places, context);
        for (int p = 0; p < places; p++) {
          System.arraycopy(responses, p * width, response, 0, width);
          addTwiceThePositive(response, pooled[shape.region(first + p)]);
        }
      }
      for (int f = 0; f < count; f++) {
        int region = f % pooled.length;
        features[f] = pooled[region][f / pooled.length] / (2 * placesInRegion[region]);
      }
    }

    private void cutPatches(double[] image, int first, int places) {
      for (int p = 0; p < places; p++) {
        int start = shape.start(first + p);
        for (int k = 0; k < size; k++) {
          patches[p * size + k] = image[start + offsets[k]] * scale[start + offsets[k]];
        }
      }
    }

    private void respond(int places, @Nullable Context context) {
      if (context == null) {
        for (int at = 0; at < places * width; at++) {
          responses[at] =
              RowProducts.scalarDot(patches, at / width * size, filters, at % width * size, size);
        }
        return;
      }
      Blas.gemm(
          1,
          MatrixView.of(patches, PLACES_AT_ONCE, size).block(0, 0, places, size),
          view().transposed(),
          0,
          MatrixView.of(responses, PLACES_AT_ONCE, width).block(0, 0, places, width),
          context);
    }

    private static void addTwiceThePositive(double[] values, double[] sums) {
      for (int f = 0; f < sums.length; f++) {
        sums[f] += values[f] + Math.abs(values[f]);
      }
    }
  }
}
