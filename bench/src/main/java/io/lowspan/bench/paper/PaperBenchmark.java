package io.lowspan.bench.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the experiments in the paper's order. */
@Command(name = "paper", description = "Rerun the paper's experiments, with tables and charts.")
public final class PaperBenchmark implements Callable<Integer> {
  enum Experiment {
    FIGURE1,
    CONDITIONING,
    FIGURE2,
    TABLES,
    FIGURE3,
    CIFAR
  }

  @Option(names = "--data", paramLabel = "DIR", description = "The folder of the MNIST files.")
  private @Nullable Path mnist;

  @Option(
      names = "--cifar",
      paramLabel = "DIR",
      description = "The folder of CIFAR-10's binary batches. Without it, Fashion-MNIST stands in.")
  private @Nullable Path cifar;

  @Option(
      names = "--fashion",
      paramLabel = "DIR",
      description = "The folder of Fashion-MNIST (default: ${DEFAULT-VALUE}).")
  private Path fashion = Path.of("/usr/share/datasets/fashion-mnist");

  @Option(
      names = "--cifar-rows",
      paramLabel = "N",
      description = "The training images of the CIFAR experiments (default: ${DEFAULT-VALUE}).")
  private int cifarRows = 10_000;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Seeds for Figures 1 and 2 and the tables (default: ${DEFAULT-VALUE}).")
  private int trials = 2;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Of figure1, conditioning, figure2, tables, figure3 and cifar (default: all).")
  private @Nullable Set<Experiment> only;

  @Option(names = "--quick", description = "Shrink everything, to check that the experiments run.")
  private boolean quick;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where the tables and charts go (default: ${DEFAULT-VALUE}).")
  private Path output = Path.of("target", "paper");

  @Override
  public Integer call() {
    if (trials < 1 || threads < 1 || cifarRows < 100) {
      System.err.println(
          "--trials and --threads must be at least 1, and --cifar-rows at least 100");
      return 2;
    }
    int status = 0;
    Setup setup = new Setup(trials, threads, quick);
    for (Experiment experiment : EnumSet.allOf(Experiment.class)) {
      if (only == null || only.contains(experiment)) {
        Page page = new Page(output, experiment);
        try {
          run(experiment, setup, page);
        } catch (IOException e) {
          System.err.println(page.name() + " was not run: " + e.getMessage());
          status = 1;
        }
      }
    }
    return status;
  }

  private void run(Experiment experiment, Setup setup, Page page) throws IOException {
    switch (experiment) {
      case FIGURE1 -> new SpectralDecay(setup).run(page);
      case CONDITIONING -> new Conditioning(setup).run(page);
      case FIGURE2 -> new EvenAgainstOdd(setup, mnist()).run(page);
      case TABLES -> new TestErrors(setup, mnist()).run(page);
      case FIGURE3 -> new SolverRace(setup, mnist()).run(page);
      case CIFAR -> new CifarPath(setup, quick ? 300 : cifarRows).run(cifar, fashion, page);
    }
    page.save();
  }

  private Path mnist() throws IOException {
    if (mnist == null) {
      throw new IOException("it needs MNIST: name its folder with --data");
    }
    return mnist;
  }
}
