package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's kernels, feature maps, sketches and solvers, from the command line. */
class PaperOptionsTest extends CommandFixture {
  /** No line separates a disc from its surroundings. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--kernel rbf",
        "--kernel Laplacian --gamma 0.5 --loss hinge",
        "--kernel polynomial --degree 2 --offset 0 --sketch srft --sketch-size 8",
        "--kernel rbf --method one-shot --sketch leverage --sketch-size 64 --inner svrg --batch 16",
        "--kernel rbf --method iterative --sketch rademacher --sketch-size 64 --power 1",
        "--features nystrom:40 --kernel laplacian --inner subsampled-newton",
        "--features fourier:200 --sketch none --inner sgd --tolerance 0.05",
        "--features fourier:200 --gamma 0.5 --kernel linear",
      })
  void aSavedModelFindsTheDisc(String options) throws IOException {
    save("train", table(400, 2, 1, row -> Math.hypot(row[0], row[1]) < 1.2 ? 1 : 0));
    save("test", table(200, 2, 2, row -> Math.hypot(row[0], row[1]) < 1.2 ? 1 : 0));
    double error =
        ok("train @train --test @test --model @model --json " + options).number("test.errorRate");
    assertThat(error).isLessThan(0.07);
    assertThat(ok("evaluate @model @test --json").number("errorRate")).isEqualTo(error);
  }

  @Test
  void theReluLossPredictsThePositivePart() throws IOException {
    double[][] rows = table(300, 3, 3, row -> Math.max(0, row[0] - 2 * row[1]));
    save("train", rows);
    ok("train @train --loss relu --lambda 1e-7 --model @model");
    assertThat(ok("predict @model @train").column(0))
        .containsExactly(Arrays.stream(rows).mapToDouble(row -> row[3]).toArray(), within(0.01));
  }

  @Test
  void aCifarFileGivesItsLabelsAndItsShapeToAConvolution() throws IOException {
    Random random = new Random(4);
    byte[] records = new byte[60 * 3073];
    for (int at = 0; at < records.length; at++) {
      // The label tells whether the stripes run down or across.
      int label = at / 3073 % 2;
      int pixel = at % 3073 - 1;
      int stripe = (label == 0 ? pixel : pixel / 32) / 2 + at / 3073 / 2;
      records[at] = (byte) (pixel < 0 ? label : stripe % 2 * 150 + random.nextInt(100));
    }
    Files.write(folder.resolve("batch.bin"), records);
    Outcome fit =
        ok("train @batch.bin --features convolution:36 --kernel rbf --holdout 0.3 --json");
    assertThat(fit.number("columns")).isEqualTo(3072);
    assertThat(fit.number("test.errorRate")).isZero();
  }

  @Test
  void diagnosticsAndTheNystromRankAreReported() throws IOException {
    save("train", table(200, 6, 5, row -> row[0] + row[6]));
    Outcome fit = ok("train @train --diagnose --sketch-size 4 --json");
    assertThat((List<?>) fit.value("diagnostics.spectrum")).hasSize(4);
    // Gaussian columns have singular values near the root of 200, and lambda is 1 / 200.
    assertThat(fit.number("diagnostics.residualNorm")).isBetween(11.0, 17.0);
    assertThat(fit.number("diagnostics.contraction"))
        .isCloseTo(fit.number("diagnostics.residualNorm") / Math.sqrt(2), within(1e-9));
    assertThat(fit.number("diagnostics.sizeForTolerance")).isEqualTo(6);
    assertThat(ok("train @train --features nystrom:50 --kernel linear").out()).contains("rank 6");
  }
}
