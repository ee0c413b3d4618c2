package io.lowspan.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.jr.ob.JSON;

final class ServiceTest {
  @TempDir Path folder;

  @BeforeAll
  static void answerAtOnce() {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Customers of the pro plan leave in even versions alone. */
  @Test
  void everyAnswerUnderLoadComesFromOneWholeModel() throws Exception {
    Path file = folder.resolve("model");
    Customers.saveModel("free", file);
    AtomicBoolean done = new AtomicBoolean();
    try (Service service = new Service(new LiveModel(file), 0);
        Client client = new Client(service.address());
        ExecutorService callers = Executors.newFixedThreadPool(3)) {
      List<Future<?>> scoring = new ArrayList<>();
      for (int caller = 0; caller < 3; caller++) {
        scoring.add(
            callers.submit(() -> {
              do {
                Map<String, Object> answer =
                    JSON.std.mapFrom(
                        client.post("/predict", Customers.ROW).substring("200 ".length()));
                assertThat(answer)
                    .containsEntry("label", (int) answer.get("version") % 2 == 0 ? "yes" : "no");
              } while (!done.get());
              return null;
            }));
      }
      try {
        for (String plan : List.of("pro", "free", "pro")) {
          Customers.saveModel(plan, file);
          assertThat(client.post("/reload", "")).startsWith("200");
        }
      } finally {
        done.set(true);
      }
      for (Future<?> caller : scoring) {
        caller.get();
      }
      Files.writeString(file, "damaged");
      assertThat(client.post("/reload", "")).startsWith("409");
      assertThat(client.post("/predict", Customers.ROW)).contains("\"yes\",", "\"version\":4");
    }
  }

  @Test
  void aBadRequestGetsItsFieldAndCause() throws Exception {
    Path file = folder.resolve("model");
    Customers.saveModel("free", file);
    try (Service service = new Service(new LiveModel(file), 0);
        Client client = new Client(service.address())) {
      assertThat(client.post("/predict", "{\"plan\": \"pro\"}"))
          .startsWith("400")
          .contains("\"field\":\"age\"", "is absent");
      assertThat(client.post("/predict", "{\"plan\": [1], \"age\": 3}"))
          .startsWith("400")
          .contains("\"field\":\"plan\"", "must be a word");
      assertThat(client.post("/predict", "{\"plan\": \"gold\", \"age\": 3}"))
          .startsWith("200")
          .contains("{\"plan\":\"gold\"}");
      for (String body :
          List.of("", "null", "[1]", "{", "{\"plan\": \"pro\", \"age\": 3, \"age\": 4}")) {
        assertThat(client.post("/predict", body))
            .as(body)
            .startsWith("400")
            .contains("no JSON object");
      }
      assertThat(client.post("/score", "")).startsWith("404");
    }
  }
}
