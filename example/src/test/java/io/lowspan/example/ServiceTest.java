package io.lowspan.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

final class ServiceTest {
  @BeforeAll
  static void answerAtOnce() {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** Odd versions follow the first feature, and even ones the second. */
  @Test
  void everyAnswerUnderLoadComesFromOneWholeModel() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    try (Service service = new Service(Traffic.firstLearner(), 0);
        Traffic traffic = new Traffic(service.address());
        ExecutorService clients = Executors.newFixedThreadPool(3)) {
      List<Future<?>> scoring = new ArrayList<>();
      for (int client = 0; client < 3; client++) {
        scoring.add(
            clients.submit(() -> {
              do {
                String[] answer = traffic.post("/score", "1,-1,0").split(",", -1);
                assertThat(Integer.parseInt(answer[0])).isEqualTo(Integer.parseInt(answer[2]) % 2);
              } while (!done.get());
              return null;
            }));
      }
      try {
        assertThat(traffic.teach(1)).startsWith("converged");
        assertThat(traffic.teach(0)).startsWith("converged");
      } finally {
        done.set(true);
      }
      for (Future<?> client : scoring) {
        client.get();
      }
      assertThat(traffic.post("/score", "1,-1,0")).startsWith("1,").endsWith(",3");
      assertThatThrownBy(() -> traffic.post("/score", "1,2"))
          .hasMessage("400: the model takes 3 columns, but the data has 2");
      assertThatThrownBy(() -> traffic.post("/learn", "1,NaN,0,0")).hasMessageContaining("finite");
    }
  }
}
