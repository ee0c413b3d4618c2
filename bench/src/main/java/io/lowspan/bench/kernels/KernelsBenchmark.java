package io.lowspan.bench.kernels;

import io.lowspan.bench.CondaForge;
import io.lowspan.bench.Launcher;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import tools.jackson.jr.ob.JSON;

/** Runs the forks one after another, and reports the medians over them. */
@Command(
    name = "kernels",
    showDefaultValues = true,
    description = "Time the kernels beside OpenBLAS, BLIS, MKL, netlib, ojAlgo and EJML.")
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

  @Option(names = "--every-size", description = "GEMM of each size from 8 to 128.")
  boolean everySize;

  @Option(
      names = "--blas",
      paramLabel = "DIR",
      description = "Holds OpenBLAS, BLIS, MKL and libxsmm; otherwise micromamba installs them.",
      showDefaultValue = Visibility.NEVER)
  @Nullable Path blas;

  @Option(names = "--json", paramLabel = "FILE", description = "Where to write the figures.")
  Path json = Path.of("target", "kernels.json");

  @Option(names = "--chart", paramLabel = "FILE", description = "Where to write the PNG chart.")
  Path chart = Path.of("target", "kernels.png");

  /** For picocli. */
  public KernelsBenchmark() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path libraries = blas != null ? blas : CondaForge.blas();
    Map<String, List<Timing>> byRow = new LinkedHashMap<>();
    int forkCount = quick ? 1 : forks;
    List<Integer> usualThreads = quick ? List.of(1) : List.of(1, 2);
    for (int fork = 0; fork < forkCount; fork++) {
      for (int threads : threadCounts.isEmpty() ? usualThreads : threadCounts) {
        System.err.printf("fork %d of %d, %d thread(s)%n", fork + 1, forkCount, threads);
        boolean javaPeers = fork == 0 && !noJavaPeers && !quick;
        run(
            libraries,
            List.of("" + threads, only, "" + quick, "" + javaPeers, "" + everySize),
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
    Report report = new Report(byRow.values().stream().map(Timing::medianOf).toList(), forkCount);

    System.out.print(report.table());
    for (Path file : List.of(json, chart)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
    }
    report.writeJson(json);
    report.writeChart(chart);
    System.err.println("wrote " + json + " and " + chart);
    return 0;
  }

  private static void run(Path libraries, List<String> arguments, Consumer<String> lines)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.add("-D" + NativeBlas.FOLDER + "=" + libraries);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Fork.class.getName()));
    command.addAll(arguments);
    ProcessBuilder builder =
        Launcher.process(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Each library picks its own best kernel. Idle threads must not spin for long, or they would
    // take a core from whoever runs next.
    builder.environment().put("OPENBLAS_THREAD_TIMEOUT", "22");
    builder.environment().put("KMP_BLOCKTIME", "1");
    Process process = builder.start();
    try (BufferedReader output = process.inputReader()) {
      output.lines().forEach(lines);
    }
    if (process.waitFor() != 0) {
      throw new IOException("a fork failed with status " + process.exitValue());
    }
  }
}
