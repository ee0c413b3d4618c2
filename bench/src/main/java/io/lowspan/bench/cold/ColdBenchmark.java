package io.lowspan.bench.cold;

import io.lowspan.bench.CondaForge;
import io.lowspan.bench.Launcher;
import io.lowspan.bench.fit.DataSets;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./lowspan bench cold}. */
@Command(
    name = "cold",
    description = "Times first calls, fits and whole commands, each in a new JVM.")
public final class ColdBenchmark implements Callable<Integer> {
  enum Part {
    KERNELS,
    FITS,
    COMMANDS,
    SERVICES
  }

  /** Runs both sides once, and returns pairs of figures. */
  private interface Round {
    double[] run() throws IOException;
  }

  private static final List<String> VECTORS = List.of("--add-modules", "jdk.incubator.vector");

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = "Of kernels, fits, commands and services (default: all).")
  Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--rounds", paramLabel = "N", description = "Turns of each side (default: 3).")
  int rounds = 3;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Holds MNIST, which fits and commands need.")
  @Nullable Path mnist;

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description = "Holds the jars of an earlier release, to compare services with.")
  @Nullable Path release;

  @Option(
      names = "--python",
      paramLabel = "FILE",
      description = "A Python with scikit-learn (default: one that micromamba installs).")
  @Nullable Path python;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description = "Holds the data (default: ~/.cache/lowspan).")
  Path cache = Path.of(System.getProperty("user.home"), ".cache", "lowspan");

  @Override
  public Integer call() throws IOException {
    Files.createDirectories(cache);
    System.out.println("| In a new JVM | Ours | Against | Ratio |\n|---|---|---|---|");
    for (Part part : parts) {
      switch (part) {
        case KERNELS -> kernels();
        case FITS -> fits();
        case COMMANDS -> commands();
        case SERVICES -> services();
      }
    }
    return 0;
  }

  private void kernels() throws IOException {
    report(() -> join(ours("gemm"), ours("loop")), "First f64 GEMM 1000, over a triple loop");
    report(() -> join(ours("cholesky"), ours("ejml-cholesky")), "First Cholesky 1000, over EJML's");
    report(() -> join(ours("eigen"), ours("ejml-eigen")), "First eigen 300, over EJML's");
    for (String name : FirstFactors.NAMES) {
      report(
          () -> join(ours("factor", name), ours("ejml-factor", name)),
          "First " + name + " 500, over EJML's");
    }
    report(
        () -> join(worker(List.of(), "", "warm-gemm"), ours("warm-gemm")),
        "Warm GEMM 1000 without the vector module, over SIMD");
  }

  private void fits() throws IOException {
    Path digits = DataSets.folder("mnist", 20_000, 4000, cache, mnist);
    String values = digits.resolve(DataSets.VALUES).toString();
    String labels = DataSets.labelColumn(digits).toString();
    report(() -> ours("softmax", values, labels), "First softmax fit, 20000×4000, over a warm one");
    report(
        () -> ours("headline", String.valueOf(mnist)),
        "First headline fit, over a warm one",
        "Making its features, over warm");
    report(
        () -> join(ours("deadline", values, labels), new double[] {0.02}),
        "A first fit, over its deadline");
  }

  /** Each tolerance is about the loosest at which the peer comes as near the optimum as we must. */
  private void commands() throws IOException {
    Path digits = DataSets.folder("mnist", 20_000, 4000, cache, mnist);
    command("softmax, 20000×4000", digits, "logistic", "1e-5", "newton-cg", "1e-6");
    command("ridge, 20000×4000", digits, "squared", "1e-5", "cholesky", "0");
    command(
        "logistic, 100000×1024",
        DataSets.folder("embeddings", 100_000, 1024, cache, null),
        "logistic",
        "1e-5",
        "lbfgs",
        "1e-8");
    command(
        "logistic, 569×30",
        DataSets.folder("gaussian", 569, 30, cache, null),
        "logistic",
        "2e-3",
        "newton-cholesky",
        "1e-5");
  }

  private void command(
      String name, Path folder, String loss, String lambda, String solver, String tolerance)
      throws IOException {
    String values = folder.resolve(DataSets.VALUES).toString();
    String labels = DataSets.labelColumn(folder).toString();
    List<String> own =
        List.of(
            Launcher.lowspan().toString(),
            "train",
            values,
            "--labels",
            labels,
            "--loss",
            loss,
            "--lambda",
            lambda,
            "--quiet");
    List<String> peer =
        List.of(
            (python != null ? python : CondaForge.pythonForTables()).toString(),
            "-c",
            Launcher.script(ColdBenchmark.class, "whole_process.py"),
            values,
            labels,
            lambda,
            solver,
            tolerance);
    seconds(own); // The command may have to be built, and the file be read from the disk.
    report(
        () -> new double[] {seconds(own), seconds(peer)},
        "The command over Python's process: " + name);
  }

  private static double seconds(List<String> command) throws IOException {
    long start = System.nanoTime();
    Launcher.output(command);
    return (System.nanoTime() - start) / 1e9;
  }

  private void services() throws IOException {
    String earlier = release == null ? "" : Launcher.jarsFirst(release);
    String model = cache.resolve("service.lowspan").toString();
    worker(VECTORS, earlier, "model", model);
    for (String job : List.of("rows", "batches", "kalman")) {
      String name =
          job.equals("rows")
              ? "First 1,000 scored rows"
              : job.equals("batches") ? "First 100 batches of 64" : "First 1,000 Kalman steps";
      report(
          () -> {
            double[] own = ours(job, model);
            double[] other =
                release == null
                    ? new double[] {Double.NaN, Double.NaN}
                    : worker(VECTORS, earlier, job, model);
            return new double[] {own[0], other[0], own[1], other[1]};
          },
          name + ", over the release's",
          "Their garbage, in MB");
    }
  }

  private static double[] ours(String... job) throws IOException {
    return worker(VECTORS, "", job);
  }

  private static double[] worker(List<String> modules, String pathBefore, String... job)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(modules);
    Stream.of(System.getenv().getOrDefault("JAVA_OPTS", "").split(" "))
        .filter(word -> !word.isEmpty())
        .forEach(command::add);
    // Each class is looked for in every jar before its own, which neither side should pay for.
    List<String> jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .sorted(Comparator.comparing(jar -> !jar.matches(".*(lowspan|ejml)-[^/]*")))
            .toList();
    command.addAll(
        List.of(
            "-cp", pathBefore + String.join(File.pathSeparator, jars), ColdWorker.class.getName()));
    command.addAll(List.of(job));
    return Launcher.output(command).lines().mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] join(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  /** Prints, for each pair of figures, those of the round with the median ratio. */
  private void report(Round round, String... names) throws IOException {
    List<double[]> results = new ArrayList<>();
    for (int r = 0; r < rounds; r++) {
      results.add(round.run());
    }
    for (int pair = 0; pair < names.length; pair++) {
      int at = 2 * pair;
      results.sort(Comparator.comparingDouble(figures -> figures[at] / figures[at + 1]));
      double[] median = results.get(rounds / 2);
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3g | %.3g | %.2f |%n",
          names[pair],
          median[at],
          median[at + 1],
          median[at] / median[at + 1]);
    }
  }
}
