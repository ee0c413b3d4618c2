package io.lowspan.formats;

import io.lowspan.formats.internal.export.FloatLoss;
import io.lowspan.formats.internal.export.LiblinearExport;
import io.lowspan.formats.internal.export.OnnxExport;
import io.lowspan.solver.Model;
import java.io.IOException;

/** Writes a model in the formats of other runtimes. */
public final class Export {
  private Export() {}

  /**
   * Returns an ONNX graph of a linear or Fourier-feature model.
   *
   * <p>Its input {@code features} is rows x numeric columns, in float32 unless it {@link
   * #needsDoubles}; a model with columns of words also takes {@code text}, strings, and one with an
   * exposure column takes {@code exposure}, rows x 1. The outputs are {@code label} or {@code
   * prediction}, then {@code scores}, and {@code probabilities} for the logistic loss.
   *
   * @throws IllegalArgumentException if the model is of another kind
   */
  public static byte[] onnx(Model model) throws IOException {
    return OnnxExport.of(model);
  }

  /** Returns whether the ONNX graph of a model takes and gives float64, as float32 cannot serve. */
  public static boolean needsDoubles(Model model) {
    return FloatLoss.matters(model);
  }

  /**
   * Returns the model file with which LIBLINEAR's {@code predict} makes the same predictions. Its
   * indices count from 1: the columns of LIBSVM training data, or else the features.
   *
   * @throws IllegalArgumentException if the format cannot express the model, with the reason
   */
  public static byte[] liblinear(Model model) throws IOException {
    return LiblinearExport.of(model);
  }
}
