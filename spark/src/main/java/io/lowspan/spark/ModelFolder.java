package io.lowspan.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.BiFunction;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/** A saved Spark model: Spark's own metadata, and beside it the plain model's file. */
final class ModelFolder {
  private static final String FILE = "model.lowspan";

  private ModelFolder() {}

  static MLWriter writer(Params stage, PortableModel model) {
    return new MLWriter() {
      @Override
      public void saveImpl(String folder) {
        DefaultParamsWriter.saveMetadata(stage, folder, sparkSession());
        Path file = new Path(folder, FILE);
        try (OutputStream out = fileSystem(file, sparkSession()).create(file)) {
          model.write(out);
        } catch (IOException e) {
          throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
        }
      }
    };
  }

  /** The factory takes the id and the model. */
  static <M extends Params> MLReader<M> reader(
      Class<M> type, BiFunction<String, PortableModel, M> factory) {
    return new MLReader<>() {
      @Override
      public M load(String folder) {
        DefaultParamsReader.Metadata metadata =
            DefaultParamsReader.loadMetadata(folder, sparkSession(), type.getName());
        Path file = new Path(folder, FILE);
        try (InputStream in = fileSystem(file, sparkSession()).open(file)) {
          M stage = factory.apply(metadata.uid(), PortableModel.read(in));
          metadata.getAndSetParams(stage, Option.empty());
          return stage;
        } catch (IOException e) {
          throw new UncheckedIOException("cannot read " + file + ": " + e.getMessage(), e);
        }
      }
    };
  }

  private static FileSystem fileSystem(Path file, SparkSession session) throws IOException {
    return file.getFileSystem(session.sessionState().newHadoopConf());
  }
}
