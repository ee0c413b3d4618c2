package io.lowspan.example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * {@code ./lowspan example}: serves a model on a port, or with none, shows the service under its
 * own load.
 */
public final class Main {
  private Main() {}

  static void main(String[] arguments) throws InterruptedException, ExecutionException {
    // The JDK's server otherwise holds each small answer back for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    if (arguments.length > 2
        || (arguments.length > 0
            && !(arguments[0].matches("\\d{1,5}") && Integer.parseInt(arguments[0]) < 65536))) {
      System.err.println(
          """
          usage: lowspan example [PORT [MODEL]]
          Serves a saved model, or a made-up one, as JSON on a port of the loopback address.
          With no port it sends itself requests, and ends.\
          """);
      System.exit(2);
    }
    try {
      Path file = arguments.length == 2 ? Path.of(arguments[1]) : madeUpModel();
      if (arguments.length == 0) {
        demonstrate(file);
        return;
      }
      LiveModel model = new LiveModel(file);
      // The server's thread keeps the JVM alive.
      Service service = new Service(model, Integer.parseInt(arguments[0]));
      System.out.println(
          "POST a JSON object with "
              + model.describe().get("fields")
              + " to "
              + service.address()
              + "/predict");
    } catch (IOException e) {
      System.err.println("lowspan example: " + e);
      System.exit(1);
    }
  }

  private static Path madeUpModel() throws IOException {
    Path file = Files.createTempFile("customers", ".lowspan");
    file.toFile().deleteOnExit();
    Customers.saveModel("free", file);
    return file;
  }

  private static void demonstrate(Path file)
      throws IOException, InterruptedException, ExecutionException {
    try (Service service = new Service(new LiveModel(file), 0);
        Client client = new Client(service.address());
        ExecutorService trainer = Executors.newSingleThreadExecutor()) {
      for (String row :
          List.of(
              Customers.ROW,
              "{\"plan\": \"gold\", \"age\": 26}",
              "{\"plan\": \"pro\", \"age\": \"young\"}")) {
        System.out.println(row + " -> " + client.post("/predict", row));
      }
      Future<String> swap =
          trainer.submit(() -> {
            Customers.saveModel("pro", file);
            return client.post("/reload", "");
          });
      int answered = 0;
      for (; !swap.isDone(); answered++) {
        client.post("/predict", Customers.ROW);
      }
      System.out.println(
          "a new model, swapped in during " + answered + " requests -> " + swap.get());
      System.out.println(Customers.ROW + " -> " + client.post("/predict", Customers.ROW));
    }
  }
}
