package io.lowspan.example;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * {@code ./lowspan example}: shows the service under its own load, or with a port, serves there.
 */
public final class Main {
  private Main() {}

  static void main(String[] arguments)
      throws IOException, InterruptedException, ExecutionException {
    // The JDK's server otherwise holds each small answer back for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    if (arguments.length > 1 || (arguments.length == 1 && !arguments[0].matches("\\d{1,5}"))) {
      System.err.println("usage: lowspan example [PORT]");
      System.exit(2);
    }
    if (arguments.length == 1) {
      Service service = new Service(Traffic.firstLearner(), Integer.parseInt(arguments[0]));
      System.out.println("try: curl -d 0.5,-0.2,0.1 " + service.address() + "/score");
      return; // The server's thread keeps the JVM alive.
    }
    try (Service service = new Service(Traffic.firstLearner(), 0);
        Traffic traffic = new Traffic(service.address());
        ExecutorService teacher = Executors.newSingleThreadExecutor()) {
      for (int feature = 1; feature <= Traffic.COLUMNS; feature++) {
        int deciding = feature % Traffic.COLUMNS;
        Future<String> refit = teacher.submit(() -> traffic.teach(deciding));
        int scored = 0;
        for (; !refit.isDone(); scored++) {
          traffic.post("/score", "1,-1,1");
        }
        System.out.printf("feature %d now decides: %s%n", deciding, refit.get());
        System.out.printf(
            "  %d rows were scored meanwhile; 1,-1,1 now gives %s%n",
            scored, traffic.post("/score", "1,-1,1"));
      }
    }
  }
}
