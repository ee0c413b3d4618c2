package io.lowspan.spark;

import io.lowspan.solver.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** A model that travels to the executors as its file, and scores Spark's vectors. Thread-safe. */
final class PortableModel implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] file;
  private final transient Model model;

  private PortableModel(byte[] file, Model model) {
    this.file = file;
    this.model = model;
  }

  static PortableModel of(Model model) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try {
      model.save(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new PortableModel(file.toByteArray(), model);
  }

  static PortableModel read(InputStream in) throws IOException {
    byte[] file = in.readAllBytes();
    return new PortableModel(file, Model.load(new ByteArrayInputStream(file)));
  }

  void write(OutputStream out) throws IOException {
    out.write(file);
  }

  Model model() {
    return model;
  }

  /** Returns the scores of a value of the named column, which it checks as a fit does. */
  double[] scores(@Nullable Vector features, String column) {
    if (features == null) {
      throw Columns.holds(column, "a null");
    }
    if (features.size() != model.columns()) {
      throw Columns.holds(
          column,
          "a vector of size %d, but the model takes %d"
              .formatted(features.size(), model.columns()));
    }
    double[] values = Columns.valuesOf(features, column, Double.MAX_VALUE);
    int[] indices = Columns.indicesOf(features);
    return indices == null ? model.scores(values) : model.scores(indices, values);
  }

  private Object readResolve() {
    try {
      return read(new ByteArrayInputStream(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
