package io.lowspan.bench.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.bench.CondaForge;
import io.lowspan.bench.Launcher;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import tools.jackson.jr.ob.JSON;

/** The command lines that start contenders on one job. */
record WorkerCommands(Settings settings, Job job, Path data, Path coefficients) {

  ProcessBuilder of(Contender contender, Solver solver) throws IOException {
    return contender == Contender.SKLEARN ? python(solver) : java(contender, solver);
  }

  private ProcessBuilder java(Contender contender, Solver solver) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xlog:disable", "-Xlog:all=warning:stderr", "--add-modules=jdk.incubator.vector"));
    if (contender.isPeer()) {
      // They hold an object for each entry: this collector, with room, builds those fastest.
      long room = (long) (2 * contender.heapBytes(job)) + (256L << 20);
      command.add("-XX:+UseParallelGC");
      command.add("-Xms" + (room >> 20) + "m");
      command.add("-Xmx" + (Math.max(room, settings.peerBytes()) >> 20) + "m");
      command.add(
          "-Djava.util.concurrent.ForkJoinPool.common.parallelism=" + (settings.threads - 1));
    }
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), JavaWorker.class.getName()));
    command.addAll(
        List.of(contender.name(), solver.name(), job.name(), Boolean.toString(settings.quick)));
    command.addAll(
        List.of(Integer.toString(settings.threads), data.toString(), coefficients.toString()));
    return new ProcessBuilder(command);
  }

  private ProcessBuilder python(Solver solver) throws IOException {
    Map<String, Object> task =
        Map.of(
            "data", data.toString(),
            "output", coefficients.toString(),
            "solver", solver.name().replace(Solver.WIDENED, ""),
            "widen", solver.name().endsWith(Solver.WIDENED),
            "form", job.form().name().toLowerCase(Locale.ROOT),
            "columns", job.data().columns(),
            "classes", job.classes(),
            "lambdas", job.lambdas(),
            "folds", job.folds(),
            "intercept", job.intercept());
    String script;
    try (InputStream in =
        Objects.requireNonNull(getClass().getResourceAsStream("sklearn_worker.py"))) {
      script = new String(in.readAllBytes(), UTF_8);
    }
    ProcessBuilder command =
        Launcher.process(List.of(interpreter().toString(), "-c", script, JSON.std.asString(task)));
    for (String name : List.of("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")) {
      command.environment().put(name, Integer.toString(settings.threads));
    }
    return command;
  }

  private Path interpreter() throws IOException {
    return settings.python != null
        ? settings.python
        : CondaForge.python(settings.cache.resolve("python"), "scikit-learn");
  }
}
