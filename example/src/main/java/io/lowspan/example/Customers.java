package io.lowspan.example;

import io.lowspan.solver.Column;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Records;
import io.lowspan.solver.Scaling;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Made-up customers, for when no model is given. */
final class Customers {
  static final String ROW = "{\"plan\": \"pro\", \"age\": 26}";

  private Customers() {}

  /** Saves a model of a world in which the customers of one plan tend to leave. */
  static void saveModel(String leavingPlan, Path file) throws IOException {
    Random random = new Random(1);
    List<Map<String, ?>> rows = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      String plan = List.of("free", "basic", "pro").get(i % 3);
      boolean leaves = random.nextDouble() < (plan.equals(leavingPlan) ? 0.9 : 0.1);
      rows.add(Map.of("plan", plan, "age", random.nextInt(18, 80), "churn", leaves ? "yes" : "no"));
    }
    try (Records records =
        Records.builder()
            .features(Column.Type.CATEGORY, "plan")
            .features(Column.Type.NUMBER, "age")
            .target("churn")
            .read(rows)) {
      Trainer.builder(Loss.logistic())
          .scaling(Scaling.AUTO)
          .build()
          .fit(records.dataset())
          .model()
          .save(file);
    }
  }
}
