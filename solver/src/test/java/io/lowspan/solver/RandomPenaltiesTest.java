package io.lowspan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.memory.CsrMatrix;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Seeded problems over losses, offsets, shapes, scales and L1 shares. No bound or gap may ever be
 * false.
 */
final class RandomPenaltiesTest {
  private static final int CASES = Integer.getInteger("lowspan.cases", 270);

  @Test
  void nearlyAllConvergeAndNoClaimIsFalse() {
    int converged = 0;
    for (int seed = 0; seed < CASES; seed++) {
      converged += check(seed) ? 1 : 0;
    }
    assertThat(converged).isGreaterThanOrEqualTo(CASES * 95 / 100);
  }

  private static boolean check(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int n = 8 + random.nextInt(random.nextBoolean() ? 40 : 150);
    int d = 2 + random.nextInt(random.nextBoolean() ? 20 : 100);
    boolean sparse = d > 10 && random.nextInt(3) == 0;
    double[][] a =
        Data.thinned(
            Data.decaying(
                n,
                d,
                random.nextInt(3) == 0 ? 1 + random.nextInt(d) : d,
                1.5 * random.nextDouble(),
                random),
            sparse ? 0.3 : 1,
            random);
    PenalisedProblem problem = new PenalisedProblem(a, seed % 9, random);
    boolean intercept = random.nextBoolean();
    int spread = random.nextInt(4);
    for (int j = 0; j < d; j++) {
      double scale = Math.pow(10, spread * random.nextDouble(-1, 1));
      double shift = intercept && random.nextInt(20) == 0 ? 100 : 0;
      for (double[] row : a) {
        row[j] = j == 1 && seed % 5 == 0 ? row[0] : (row[j] + shift) * scale;
      }
    }
    double ratio = new double[] {0, 0.1, 0.9, 1, 1}[random.nextInt(5)];
    Trainer trainer =
        Trainer.builder(problem.loss)
            .l1Ratio(ratio)
            .lambda(Math.pow(10, random.nextDouble(-5, -1)))
            .intercept(intercept)
            .build();
    try (CsrMatrix rows = Data.sparse(a, d, 1)) {
      Dataset data = sparse ? problem.on(Dataset.of(rows, problem.y)) : problem.dense();
      Model best =
          trainer.toBuilder()
              .tolerance(1e-9)
              .gapTolerance(1e-10)
              .build()
              .fit(problem.dense())
              .bestModel();
      Fit usual = trainer.fit(data);
      Fit rough =
          trainer.toBuilder().tolerance(0.3).gapTolerance(0.3).maxRounds(1).build().fit(data);
      for (Fit fit : List.of(usual, rough)) {
        String name =
            "seed %d, %s, ratio %s: %s".formatted(seed, problem.loss, ratio, fit.report());
        if (ratio == 1) {
          double objective = problem.objective(fit.bestModel());
          assertThat(1 - problem.objective(best) / objective)
              .as(name)
              .isLessThanOrEqualTo(fit.report().relativeGap().orElseThrow() + 1e-9);
        } else {
          // The judge proves how near the better fit is.
          double doubt = Data.norm(problem.subgradient(best)) / (best.lambda() * (1 - ratio));
          assertThat(
                  Data.distance(Data.coefficients(fit.bestModel()), Data.coefficients(best))
                      - doubt)
              .as(name)
              .isLessThanOrEqualTo(fit.report().absoluteErrorBound());
        }
      }
      // Along a large column, the last bit of x leaves a slope that the judge cannot tell from an
      // error.
      if (best.report().converged() && spread <= 1) {
        problem.assertSolvedBy(best);
      }
      return usual.report().converged();
    }
  }
}
