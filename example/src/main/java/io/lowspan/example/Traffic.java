package io.lowspan.example;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/** Clients of a service, in a world where the label is the sign of one feature. */
final class Traffic implements AutoCloseable {
  static final int COLUMNS = 3;
  static final int WINDOW = 200;

  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private final URI service;

  Traffic(URI service) {
    this.service = service;
  }

  /** Returns a learner that has seen the first feature decide. */
  static Learner firstLearner() {
    double[] values = ThreadLocalRandom.current().doubles(WINDOW * COLUMNS, -1, 1).toArray();
    int[] labels = new int[WINDOW];
    Arrays.setAll(labels, i -> values[i * COLUMNS] > 0 ? 1 : 0);
    return new Learner(values, labels);
  }

  /** Sends a window of rows that the given feature decides, and returns the refit's report. */
  String teach(int feature) throws IOException, InterruptedException {
    for (int i = 0; i < WINDOW; i++) {
      double[] row = ThreadLocalRandom.current().doubles(COLUMNS, -1, 1).toArray();
      String numbers =
          Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(","));
      post("/learn", (row[feature] > 0 ? "1," : "0,") + numbers);
    }
    return post("/refit", "");
  }

  /** Returns the answer, or throws it if it is a refusal. */
  String post(String path, String body) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(service.resolve(path))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(response.statusCode() + ": " + response.body().strip());
    }
    return response.body().strip();
  }

  @Override
  public void close() {
    client.close();
  }
}
