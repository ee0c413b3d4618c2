package io.lowspan.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lowspan.solver.Fit;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The lasso's path on 12,625 genes, against the steps that glmnet-path.R stored. */
class GlmnetPathTest extends FileFixture {
  @Test
  void theLambdasAndCoefficientsAreGlmnets() throws IOException {
    Path genes = Path.of(System.getProperty("lowspan.data", "data"), "tables/all-train.csv.gz");
    assumeTrue(Files.exists(genes), () -> genes + " is missing");
    List<Fit> path;
    try (Table table = DataFile.read(genes, options.withTargetColumns(List.of(12626)))) {
      path =
          Trainer.builder(Loss.logistic())
              .l1Ratio(1)
              .scaling(Scaling.STANDARD)
              .gapTolerance(1e-8)
              .build()
              .path(table.dataset());
    }
    assertThat(path).hasSize(100);
    try (InputStream in = getClass().getResourceAsStream("glmnet-path.csv")) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] cells = line.split(",", -1);
        Model model = path.get(Integer.parseInt(cells[0])).model();
        double[] theirs = new double[model.columns()];
        Arrays.stream(cells[2].split(" ", -1))
            .filter(entry -> !entry.isEmpty())
            .map(entry -> entry.split(":", -1))
            .forEach(entry -> theirs[Integer.parseInt(entry[0])] = Double.parseDouble(entry[1]));
        assertThat(model.lambda() / Double.parseDouble(cells[1])).isCloseTo(1, within(1e-6));
        assertThat(model.coefficients(0)).containsExactly(theirs, within(2e-5));
        assertThat(Arrays.stream(model.coefficients(0)).filter(x -> x != 0).count())
            .isEqualTo(Arrays.stream(theirs).filter(x -> x != 0).count());
      }
    }
  }
}
