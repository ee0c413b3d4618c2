package io.lowspan.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/**
 * Serves a {@link Learner} on loopback, with a virtual thread for each request. A body is numbers
 * between commas.
 *
 * <pre>
 * POST /score   a row                   the label, the probability of 1, and the model's version
 * POST /learn   a label, then its row
 * POST /refit                           the fit's report
 * </pre>
 */
final class Service implements AutoCloseable {
  private static final int LARGEST_BODY = 1 << 16;

  private final Learner learner;
  private final HttpServer server;
  private final ExecutorService requests = Executors.newVirtualThreadPerTaskExecutor();

  /** A fit computes without a pause, so on a virtual thread it would hold up the others. */
  private final ExecutorService fits = Executors.newSingleThreadExecutor();

  /** A port of 0 stands for any free one. */
  Service(Learner learner, int port) throws IOException {
    this.learner = learner;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/score", exchange -> answer(exchange, this::score));
    server.createContext("/learn", exchange -> answer(exchange, this::learn));
    server.createContext("/refit", exchange -> answer(exchange, _ -> refit()));
    server.setExecutor(requests);
    server.start();
  }

  URI address() {
    return URI.create("http://localhost:" + server.getAddress().getPort());
  }

  private String score(String body) {
    // One read of the version, so that a swap cannot come between the label and its probability.
    Learner.Version version = learner.current();
    Model model = version.model();
    double[] scores = model.scores(numbers(body));
    double[] probabilities = new double[2];
    model.probabilitiesOf(scores, probabilities);
    return model.classes().get(model.classOf(scores))
        + ","
        + probabilities[1]
        + ","
        + version.number();
  }

  private String learn(String body) {
    double[] numbers = numbers(body);
    int label = numbers[0] == (int) numbers[0] ? (int) numbers[0] : -1;
    learner.add(Arrays.copyOfRange(numbers, 1, numbers.length), label);
    return "added";
  }

  private String refit() {
    return CompletableFuture.supplyAsync(learner::refit, fits)
        .handle((fit, failure) ->
            failure == null ? fit.report().message() : "kept the model: " + failure.getCause())
        .join();
  }

  private static double[] numbers(String body) {
    double[] numbers =
        Arrays.stream(body.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("the numbers must be finite");
    }
    return numbers;
  }

  private static void answer(HttpExchange exchange, UnaryOperator<String> handler)
      throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readNBytes(LARGEST_BODY + 1);
      int status = 200;
      String text;
      try {
        if (!exchange.getRequestMethod().equals("POST") || body.length > LARGEST_BODY) {
          throw new IllegalArgumentException("send a POST of at most " + LARGEST_BODY + " bytes");
        }
        text = handler.apply(new String(body, UTF_8));
      } catch (IllegalArgumentException e) {
        status = 400;
        text = String.valueOf(e.getMessage());
      }
      byte[] reply = (text + "\n").getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.sendResponseHeaders(status, reply.length);
      exchange.getResponseBody().write(reply);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    requests.close();
    fits.close();
  }
}
