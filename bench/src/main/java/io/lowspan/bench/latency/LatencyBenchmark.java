package io.lowspan.bench.latency;

import io.lowspan.bench.Launcher;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Trains the models, and times them in a new JVM, where a first call really is the first. */
@Command(
    name = "latency",
    description =
        "Time scoring beside liblinear-java, Tribuo and ONNX Runtime; refits; and deadlines.")
public final class LatencyBenchmark implements Callable<Integer> {
  @Option(
      names = "--release",
      paramLabel = "DIR",
      description =
          "The jars of an earlier release, to time its rows and batches in turn with ours.")
  @Nullable Path release;

  @Override
  public Integer call() throws IOException, InterruptedException {
    compareRowsAndBatches();
    Path folder = Files.createTempDirectory("lowspan-latency");
    try {
      SharedModel.train(folder);
      ProcessBuilder fork = new ProcessBuilder(java("", Fork.class, folder.toString())).inheritIO();
      fork.environment().put("ORT_DISABLE_TELEMETRY", "1"); // It would otherwise report its use.
      return fork.start().waitFor();
    } finally {
      SharedModel.delete(folder);
    }
  }

  private void compareRowsAndBatches() throws IOException {
    System.out.println(
        "Microseconds for a row of 20 numbers, alone and in batches of " + MappedRows.BATCHES);
    for (String model : MappedRows.MODELS) {
      printRow(model, "", model);
      if (release != null) {
        printRow("  the release", Launcher.jarsFirst(release), model);
      }
    }
  }

  private static void printRow(String name, String firstJars, String model) throws IOException {
    System.out.printf("%-14s", name);
    Launcher.output(java(firstJars, MappedRows.class, model))
        .lines()
        .forEach(micros -> System.out.printf(Locale.ROOT, "%9.3f", Double.parseDouble(micros)));
    System.out.println();
  }

  private static List<String> java(String firstJars, Class<?> main, String argument) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp", firstJars + System.getProperty("java.class.path"), main.getName(), argument));
    return command;
  }

  /** The JVM that does the timing. */
  static final class Fork {
    private Fork() {}

    static void main(String[] arguments) throws IOException {
      ScoringRace race = ScoringRace.ofNumbers(Path.of(arguments[0]));
      race.run("idle");
      ScoringRace.ofRawRows().run("idle");
      try (Refits refits = new Refits()) {
        refits.whileRefitting(() -> race.run("while another thread refits"));
        refits.compareWithFreshFits();
        refits.overrunDeadlines();
      }
    }
  }
}
