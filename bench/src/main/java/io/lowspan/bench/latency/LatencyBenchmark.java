package io.lowspan.bench.latency;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** Trains the models, and times them in a new JVM, where a first call really is the first. */
@Command(
    name = "latency",
    description =
        "Time scoring beside liblinear-java, Tribuo and ONNX Runtime; refits; and deadlines.")
public final class LatencyBenchmark implements Callable<Integer> {
  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("lowspan-latency");
    try {
      SharedModel.train(folder);
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(
          List.of(
              "-cp",
              System.getProperty("java.class.path"),
              Fork.class.getName(),
              folder.toString()));
      ProcessBuilder fork = new ProcessBuilder(command).inheritIO();
      fork.environment().put("ORT_DISABLE_TELEMETRY", "1"); // It would otherwise report its use.
      return fork.start().waitFor();
    } finally {
      SharedModel.delete(folder);
    }
  }

  /** The JVM that does the timing. */
  static final class Fork {
    private Fork() {}

    static void main(String[] arguments) throws IOException {
      ScoringRace race = new ScoringRace(Path.of(arguments[0]));
      race.run("idle");
      try (Refits refits = new Refits()) {
        refits.whileRefitting(() -> race.run("while another thread refits"));
        refits.compareWithFreshFits();
        refits.overrunDeadlines();
      }
    }
  }
}
