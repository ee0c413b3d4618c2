package io.lowspan.bench.search;

import io.lowspan.bench.CondaForge;
import io.lowspan.bench.Launcher;
import io.lowspan.kernels.Backend;
import io.lowspan.kernels.Blas;
import io.lowspan.kernels.Context;
import io.lowspan.kernels.Svd;
import io.lowspan.kernels.TopK;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MatrixView;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./lowspan bench search}. The peer's script makes the data and the true answers. */
@Command(
    name = "search",
    description = "Races the truncated SVD against scikit-learn, and nearest rows against FAISS.")
public final class SearchBenchmark implements Callable<Integer> {
  @Option(names = "--rounds", paramLabel = "N", description = "Turns of each side (default: 3).")
  int rounds = 3;

  @Option(names = "--threads", paramLabel = "N", description = "For both sides (default: 1).")
  int threads = 1;

  @Option(
      names = "--python",
      paramLabel = "FILE",
      description = "A Python with scikit-learn and FAISS (default: one that micromamba installs).")
  @Nullable Path python;

  @Option(names = "--no-svd", description = "Race only the nearest rows.")
  boolean noSvd;

  private final Path folder = CondaForge.CACHE.resolve("search");

  @Override
  public Integer call() throws IOException {
    Files.createDirectories(folder);
    peer("make");
    System.out.println(
        "| Job | Our seconds | The peer's | Our speed over its |\n|---|---|---|---|");
    try (Context context = Context.of(threads)) {
      for (String spectrum : noSvd ? List.<String>of() : List.of("slow", "fast")) {
        for (int k : new int[] {10, 100}) {
          truncatedSvd(spectrum, k, 1e-4, context);
        }
      }
      for (String measure : List.of("product", "distance")) {
        for (int queries : new int[] {1, 16, 500}) {
          nearest(measure, queries, context);
        }
      }
    }
    return 0;
  }

  /** Each side gets its cheapest settings at which no value is off by more than the given share. */
  private void truncatedSvd(String spectrum, int k, double error, Context context)
      throws IOException {
    try (Matrix a = Matrix.map(folder.resolve(spectrum + ".npy"));
        Matrix truth = Matrix.map(folder.resolve(spectrum + "-values.npy"));
        Matrix u = Matrix.allocate(Precision.F32, a.rows(), k);
        Matrix v = Matrix.allocate(Precision.F32, a.columns(), k)) {
      double[] values = new double[k];
      DoubleFunction<Runnable> ours =
          tolerance -> () -> Svd.truncated(a, MatrixView.of(values), u, v, 1, tolerance, context);
      double tolerance = 0.2;
      do {
        tolerance /= 2;
        ours.apply(tolerance).run();
      } while (IntStream.range(0, k)
          .anyMatch(i -> Math.abs(values[i] / truth.get(i, 0) - 1) > error));
      String settings = peer("tune", spectrum, "" + k, "" + error);
      race(
          "SVD, " + spectrum + " decay, k = " + k,
          ours.apply(tolerance),
          "svd",
          spectrum,
          "" + k,
          settings);
    }
  }

  private void nearest(String measure, int count, Context context) throws IOException {
    int k = 10;
    try (Matrix stored = Matrix.map(folder.resolve("rows.npy"));
        Matrix rows = Matrix.allocate(Precision.F32, stored.rows(), stored.columns());
        Matrix all = Matrix.map(folder.resolve("queries.npy"));
        Matrix scores = Matrix.allocate(Precision.F32, count, k)) {
      Blas.copy(stored, rows); // FAISS has a copy in memory too.
      MatrixView queries = all.block(0, 0, count, all.columns());
      int[] found = new int[count * k];
      Runnable ours =
          measure.equals("product")
              ? () -> TopK.byDotProduct(rows, queries, scores, found, context)
              : () -> TopK.byDistance(rows, queries, scores, found, context);
      ours.run();
      race(
          "Nearest by " + measure + ", queries: " + count,
          ours,
          "nearest",
          measure,
          "" + count,
          "" + found[k - 1]);
    }
  }

  /** Prints the round with the median ratio. In a round, each side has the best of three calls. */
  private void race(String name, Runnable ours, String... job) throws IOException {
    Backend.current().warmUp(ours, Duration.ofSeconds(20));
    List<double[]> results = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      double best = Double.POSITIVE_INFINITY;
      for (int call = 0; call < 3; call++) {
        long start = System.nanoTime();
        ours.run();
        best = Math.min(best, (System.nanoTime() - start) / 1e9);
      }
      results.add(new double[] {best, Double.parseDouble(peer(job))});
    }
    results.sort(Comparator.comparingDouble(pair -> pair[1] / pair[0]));
    double[] median = results.get(rounds / 2);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3g | %.3g | %.2f |%n",
        name,
        median[0],
        median[1],
        median[1] / median[0]);
  }

  private String peer(String... job) throws IOException {
    Path interpreter =
        python != null
            ? python
            : CondaForge.python(
                CondaForge.CACHE.resolve("python-search"),
                "faiss-cpu",
                "libblas=*=*openblas",
                "scikit-learn");
    List<String> command =
        new ArrayList<>(
            List.of(
                interpreter.toString(),
                "-c",
                Launcher.script(SearchBenchmark.class, "peers.py"),
                folder.toString(),
                "" + threads));
    command.addAll(List.of(job));
    return Launcher.output(command);
  }
}
