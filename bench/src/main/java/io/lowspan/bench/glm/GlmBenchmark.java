package io.lowspan.bench.glm;

import io.lowspan.bench.CondaForge;
import io.lowspan.bench.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code ./lowspan bench glm}. The peers' scripts make the data, and find their own loosest
 * settings.
 */
@Command(
    name = "glm",
    description =
        "Races L1 paths against glmnet and LIBLINEAR, and Poisson and Tweedie against glum.")
public final class GlmBenchmark implements Callable<Integer> {
  private static final List<String> JOBS =
      List.of(
          "dense gaussian",
          "dense binomial",
          "text gaussian",
          "text binomial",
          "claims poisson",
          "claims tweedie");

  @Option(names = "--only", paramLabel = "PATTERN", description = "Run the jobs whose names match.")
  Pattern only = Pattern.compile("");

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "For us and for glum; glmnet has one (default: 1).")
  int threads = 1;

  @Override
  public Integer call() throws IOException {
    Path python =
        CondaForge.python(
            CondaForge.CACHE.resolve("python-glm"), "r-glmnet", "glum", "scikit-learn", "pandas");
    String script = Launcher.script(GlmBenchmark.class, "peers.py");
    System.out.println(
        "| Job | Ours, warm | Cold | Peer | Its time | Ratio, warm | Cold |\n|---|---|---|---|---|---|---|");
    for (String job : JOBS.stream().filter(only.asPredicate()).toList()) {
      String[] words = job.split(" ", -1);
      String folder = CondaForge.CACHE.resolve("glm").resolve(words[0]).toString();
      Launcher.output(List.of(python.toString(), "-c", script, folder, "make", "" + threads));
      String[] ours =
          Launcher.output(
                  List.of(
                      Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                      "--add-modules",
                      "jdk.incubator.vector",
                      "-cp",
                      System.getProperty("java.class.path"),
                      GlmWorker.class.getName(),
                      folder,
                      words[1],
                      "" + threads))
              .split(" ", -1);
      List<String> lines = new ArrayList<>();
      if (!words[0].equals("claims")) {
        lines.addAll(
            Launcher.output(
                    List.of(
                        python.resolveSibling("Rscript").toString(),
                        Files.writeString(
                                Path.of(folder, "glmnet.R"),
                                Launcher.script(GlmBenchmark.class, "glmnet.R"))
                            .toString(),
                        folder,
                        words[1]))
                .lines()
                .toList());
      }
      lines.addAll(
          Launcher.output(List.of(python.toString(), "-c", script, folder, words[1], "" + threads))
              .lines()
              .toList());
      for (String line : lines) {
        String[] peer = line.split(" ", 2);
        double cold = Double.parseDouble(ours[0]);
        double warm = Double.parseDouble(ours[1]);
        double seconds = Double.parseDouble(peer[0]);
        System.out.printf(
            Locale.ROOT,
            "| %s | %.3g | %.3g | %s | %.3g | %.2f | %.2f |%n",
            job,
            warm,
            cold,
            peer[1],
            seconds,
            seconds / warm,
            seconds / cold);
      }
    }
    return 0;
  }
}
