package io.lowspan.formats;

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
   * <p>Its input {@code features} is float32, rows x numeric columns; a model with columns of words
   * also takes {@code text}, strings. The outputs are {@code label} or {@code prediction}, then
   * {@code scores}, and {@code probabilities} for the logistic loss.
   *
   * @throws IllegalArgumentException if the model is of another kind
   * @throws IOException if the model's encoding is damaged
   */
  public static byte[] onnx(Model model) throws IOException {
    return OnnxExport.of(model, ColumnEncoding.of(model).schema());
  }

  /**
   * Returns the model file with which LIBLINEAR's {@code predict} makes the same predictions.
   * Feature j, from 0, is its index j + 1.
   *
   * @throws IllegalArgumentException if the format cannot express the model, with the reason
   * @throws IOException if the model's encoding is damaged
   */
  public static byte[] liblinear(Model model) throws IOException {
    return LiblinearExport.of(model, ColumnEncoding.of(model).schema());
  }
}
