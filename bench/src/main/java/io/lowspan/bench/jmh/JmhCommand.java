package io.lowspan.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Runs JMH with its allocation profiler. */
@Command(
    name = "jmh",
    description =
        "Run the JMH benchmarks, with bytes allocated a call. Takes JMH's own arguments, such as 'cholesky -p n=64'.")
public final class JmhCommand implements Callable<Integer> {
  @Unmatched List<String> arguments = new ArrayList<>();

  /** For picocli. */
  public JmhCommand() {}

  @Override
  public Integer call() throws CommandLineOptionException, RunnerException {
    new Runner(
            new OptionsBuilder()
                .parent(new CommandLineOptions(arguments.toArray(String[]::new)))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .build())
        .run();
    return 0;
  }
}
