package io.lowspan.solver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.Matrix;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Saving, loading, and the refusal of files that are not whole. */
final class ModelFileTest {
  @TempDir Path folder;

  private final double[][] a = Data.gaussian(30, 2, new Random(1));

  private Model model(Trainer.Builder builder) {
    String[] labels =
        IntStream.range(0, 30)
            .mapToObj(i -> List.of(" caf\u00e9", "#a=b\n", "\u732b").get(i % 3))
            .toArray(String[]::new);
    return builder.build().fit(Dataset.of(Data.view(a), labels)).model();
  }

  private Path saved() throws IOException {
    Path file = folder.resolve("model.zip");
    model(Trainer.builder(Loss.logistic())).save(file);
    return file;
  }

  @Test
  void everythingSurvivesARoundTrip() throws IOException {
    Path file = folder.resolve("model.zip");
    for (Model made :
        List.of(
            model(Trainer.builder(Loss.logistic()).featureMap(FeatureMap.fourier(9000, 0.5))),
            model(Trainer.builder(Loss.hinge()).intercept(false)),
            Trainer.builder(Loss.huber(2))
                .build()
                .fit(Dataset.of(Data.view(a), Data.view(a)))
                .model(),
            Trainer.builder(Loss.logistic())
                .positiveClass("0")
                .timeLimit(Duration.ofNanos(1))
                .build()
                .fit(Dataset.of(Data.view(a), IntStream.range(0, 30).map(i -> i % 2).toArray()))
                .bestModel())) {
      Model model = made.withMetadata(Map.of("column.0", "height, in cm", "index base", "1"));
      model.save(file);
      assertThat(Model.load(file))
          .usingRecursiveComparison()
          .withEqualsForType(Double::equals, Double.class)
          .isEqualTo(model);
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(file);
    }
  }

  @Test
  void theCoefficientsAreAnOrdinaryNpyFile() throws IOException {
    Path file = saved();
    Path extracted = folder.resolve("coefficients.npy");
    try (ZipFile zip = new ZipFile(file.toFile())) {
      Files.copy(zip.getInputStream(zip.getEntry("coefficients.npy")), extracted);
    }
    try (Matrix coefficients = Matrix.map(extracted)) {
      assertThat(coefficients.shape()).isEqualTo("3 x 2 F64 matrix");
      assertThat(coefficients.get(2, 1)).isEqualTo(Model.load(file).coefficients(2)[1]);
    }
  }

  @Test
  void aStreamGetsTheBytesOfTheFileAndStaysOpen() throws IOException {
    Model model = model(Trainer.builder(Loss.logistic()).featureMap(FeatureMap.fourier(9000, 0.5)));
    Path file = folder.resolve("file");
    Path streamed = folder.resolve("streamed");
    model.save(file);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(streamed))) {
      model.save(out);
      assertThat(streamed).hasSameBinaryContentAs(file);
      out.write(0);
    }
    assertThat(streamed).hasSize(Files.size(file) + 1);
  }

  @Test
  void aCutOrAFlippedBitAnywhereIsRefused() throws IOException {
    Path file = saved();
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] = (byte) (flipped[at] ^ (1 << (at % 8)));
      Files.write(file, flipped);
      assertThatThrownBy(() -> Model.load(file), "byte %d", at)
          .isInstanceOf(IOException.class)
          .hasMessageContaining(at < 2 ? "not a lowspan model" : "damaged");
      assertThatThrownBy(() -> Model.load(new ByteArrayInputStream(flipped)))
          .isInstanceOf(IOException.class);
      Files.write(file, Arrays.copyOf(whole, at));
      assertThatThrownBy(() -> Model.load(file), "length %d", at)
          .hasMessageStartingWith(file.toString())
          .hasMessageContaining("cut short");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "format.version=2, format.version=3, format version 3",
    "columns=2, columns=2000000000, smaller than",
    "outputs=3, outputs=2, do not match",
    "loss=, lost=, it has no loss"
  })
  void anEditedDescriptionIsRefused(String before, String after, String cause) throws IOException {
    Path edited = folder.resolve("edited.zip");
    try (ZipFile zip = new ZipFile(saved().toFile());
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(edited))) {
      for (ZipEntry entry : zip.stream().toList()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(
            new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1)
                .replace(before, after)
                .getBytes(ISO_8859_1));
      }
    }
    assertThatThrownBy(() -> Model.load(edited))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cause);
  }
}
