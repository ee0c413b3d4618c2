package io.lowspan.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.lowspan.solver.InvalidDataException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import tools.jackson.core.JacksonException;
import tools.jackson.jr.ob.JSON;

/**
 * Serves a {@link LiveModel} on loopback, in JSON, with a virtual thread for each request.
 *
 * <pre>
 * GET  /model     the version, and the fields that a row needs
 * POST /predict   a row by column name; gives the prediction, or 400 with the field and the cause
 * POST /reload    swaps in what the model's file now holds
 * </pre>
 */
final class Service implements AutoCloseable {
  private static final int LARGEST_BODY = 1 << 20;

  private record Answer(int status, Map<String, ?> body) {
    static Answer error(int status, String cause) {
      return new Answer(status, Map.of("error", cause));
    }
  }

  private final LiveModel model;
  private final HttpServer server;
  private final ExecutorService requests = Executors.newVirtualThreadPerTaskExecutor();

  /** A port of 0 stands for any free one. */
  Service(LiveModel model, int port) throws IOException {
    this.model = model;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/", this::serve);
    server.setExecutor(requests);
    server.start();
  }

  URI address() {
    return URI.create("http://localhost:" + server.getAddress().getPort());
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Answer answer =
          switch (exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath()) {
            case "GET /model" -> new Answer(200, model.describe());
            case "POST /predict" -> predict(exchange.getRequestBody().readNBytes(LARGEST_BODY + 1));
            case "POST /reload" -> reload();
            default -> Answer.error(404, "use GET /model, POST /predict or POST /reload");
          };
      byte[] reply = (JSON.std.asString(answer.body()) + "\n").getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(answer.status(), reply.length);
      exchange.getResponseBody().write(reply);
    }
  }

  private Answer predict(byte[] body) {
    if (body.length > LARGEST_BODY) {
      return Answer.error(413, "a row may have " + LARGEST_BODY + " bytes at most");
    }
    try {
      Map<String, Object> row = JSON.std.mapFrom(body);
      return row == null
          ? Answer.error(400, "the body is no JSON object")
          : new Answer(200, model.predict(row));
    } catch (JacksonException e) {
      return Answer.error(400, "the body is no JSON object: " + e.getOriginalMessage());
    } catch (InvalidDataException e) {
      return new Answer(400, Map.of("field", e.field().orElse(""), "error", e.problem()));
    }
  }

  private Answer reload() {
    try {
      return new Answer(200, model.reload());
    } catch (IOException e) {
      return Answer.error(409, "the old model stays: " + e);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    requests.close();
  }
}
