package io.lowspan.bench;

import io.lowspan.bench.cold.ColdBenchmark;
import io.lowspan.bench.fit.FitBenchmark;
import io.lowspan.bench.glm.GlmBenchmark;
import io.lowspan.bench.jmh.JmhCommand;
import io.lowspan.bench.kernels.KernelsBenchmark;
import io.lowspan.bench.latency.LatencyBenchmark;
import io.lowspan.bench.load.LoadBenchmark;
import io.lowspan.bench.paper.PaperBenchmark;
import io.lowspan.bench.search.SearchBenchmark;
import io.lowspan.bench.tables.TablesBenchmark;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** {@code ./lowspan bench NAME}. */
@Command(
    name = "lowspan bench",
    // The launcher runs this one from another module.
    footer = "  spark    Races the Spark estimators against MLlib. Downloads Spark.",
    subcommands = {
      KernelsBenchmark.class,
      FitBenchmark.class,
      GlmBenchmark.class,
      ColdBenchmark.class,
      SearchBenchmark.class,
      LatencyBenchmark.class,
      LoadBenchmark.class,
      TablesBenchmark.class,
      PaperBenchmark.class,
      JmhCommand.class
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }
}
