package io.lowspan.bench.kernels;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import tools.jackson.jr.ob.JSON;

/** Runs the forks one after another, and reports the medians over them. */
@Command(
    name = "kernels",
    showDefaultValues = true,
    description = "Time the kernels beside OpenBLAS, netlib, ojAlgo and EJML.")
public final class KernelsBenchmark implements Callable<Integer> {
  @Option(names = "--quick", description = "A few rows in one fork, in under a minute.")
  boolean quick;

  @Option(names = "--forks", description = "JVMs for each thread count.")
  int forks = 3;

  @Option(
      names = "--threads",
      split = ",",
      description = "Thread counts: 1 and 2, or 1 if quick.",
      showDefaultValue = Visibility.NEVER)
  List<Integer> threadCounts = List.of();

  @Option(names = "--only", paramLabel = "REGEX", description = "Rows to run, such as 'f32 gemm'.")
  String only = ".";

  @Option(
      names = "--no-java-peers",
      description = "Leave out netlib, ojAlgo and EJML, which run in the first fork only.")
  boolean noJavaPeers;

  @Option(names = "--json", paramLabel = "FILE", description = "Where to write the figures.")
  Path json = Path.of("target", "kernels.json");

  @Option(names = "--chart", paramLabel = "FILE", description = "Where to write the PNG chart.")
  Path chart = Path.of("target", "kernels.png");

  /** For picocli. */
  public KernelsBenchmark() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> openBlas = new ArrayList<>();
    run(Fork.Describe.class, List.of(), openBlas::add);
    Map<String, List<Timing>> byRow = new LinkedHashMap<>();
    int forkCount = quick ? 1 : forks;
    List<Integer> usualThreads = quick ? List.of(1) : List.of(1, 2);
    for (int fork = 0; fork < forkCount; fork++) {
      for (int threads : threadCounts.isEmpty() ? usualThreads : threadCounts) {
        System.err.printf("fork %d of %d, %d thread(s)%n", fork + 1, forkCount, threads);
        boolean javaPeers = fork == 0 && !noJavaPeers && !quick;
        run(
            Fork.class,
            List.of("" + threads, only, "" + quick, "" + javaPeers),
            line -> {
              Timing timing = JSON.std.beanFrom(Timing.class, line);
              System.err.printf(
                  Locale.ROOT,
                  "  %s %s: %.2f%n",
                  timing.precision(),
                  timing.name(),
                  timing.mainRatio());
              byRow
                  .computeIfAbsent(
                      timing.name() + timing.precision() + threads, _ -> new ArrayList<>())
                  .add(timing);
            });
      }
    }
    if (byRow.isEmpty()) {
      System.err.println("no row matches '" + only + "'");
      return 2;
    }
    Report report =
        new Report(
            byRow.values().stream().map(Timing::medianOf).toList(),
            String.join(" ", openBlas),
            forkCount);
    System.out.print(report.table());
    for (Path file : List.of(json, chart)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
    }
    report.writeJson(json);
    report.writeChart(chart);
    System.err.println("wrote " + json + " and " + chart);
    return 0;
  }

  private static void run(Class<?> main, List<String> arguments, Consumer<String> lines)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // OpenBLAS picks its own best kernel. Its idle threads spin for 2^22 cycles, not 2^28, in which
    // they would take a core from whoever runs next.
    builder.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    String coreType = System.getProperty("openblas.coretype");
    if (coreType != null) {
      builder.environment().put("OPENBLAS_CORETYPE", coreType);
      // Haswell's dgemm crashes on Zen 5 unless OPENBLAS_L2_SIZE is 512.
      builder.environment().compute("OPENBLAS_L2_SIZE", (name, _) -> System.getenv(name));
    }
    builder.environment().put("OPENBLAS_THREAD_TIMEOUT", "22");
    Process process = builder.start();
    try (BufferedReader output = process.inputReader()) {
      output.lines().forEach(lines);
    }
    if (process.waitFor() != 0) {
      throw new IOException("a fork failed with status " + process.exitValue());
    }
  }
}
