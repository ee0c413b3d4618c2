package io.lowspan.bench.fit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.solver.Sketch;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The process in which a Java contender runs. {@link Worker} describes what it is asked. */
public final class JavaWorker {
  private JavaWorker() {}

  /**
   * Takes the contender, solver, job, whether it is quick, threads, data folder and output file.
   */
  public static void main(String[] args) throws IOException {
    Job job = Job.named(args[2], Boolean.parseBoolean(args[3]));
    int threads = Integer.parseInt(args[4]);
    Path folder = Path.of(args[5]);
    boolean dual = args[1].equals(Solver.DUAL);
    StoredData data = new StoredData(job.data(), folder);
    Fitter fitter =
        switch (Contender.valueOf(args[0])) {
          case LOWSPAN -> new LowspanFitter(job, data, folder, Sketch.auto(), threads);
          case NO_SKETCH -> new LowspanFitter(job, data, folder, Sketch.none(), threads);
          case LIBLINEAR -> new LiblinearFitter(job, data, dual);
          case TRIBUO -> new TribuoFitter(job, data, dual);
          case SKLEARN -> throw new IllegalArgumentException("scikit-learn runs in Python");
        };
    data.close(); // The labels stay; the mapping would count as the contender's memory.
    System.gc();
    System.out.println(Worker.READY);
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] request = line.split(" ", -1);
      answer(
          fitter, Double.parseDouble(request[0]), Double.parseDouble(request[1]), Path.of(args[6]));
    }
  }

  private static void answer(Fitter fitter, double tolerance, double leastSeconds, Path output)
      throws IOException {
    List<Double> times = new ArrayList<>();
    double total = 0;
    Fitter.Solution solution;
    do {
      long start = System.nanoTime();
      solution = fitter.fit(tolerance);
      times.add((System.nanoTime() - start) / 1e9);
      total += times.getLast();
    } while (total < leastSeconds);
    List<Double> later = times.stream().skip(times.size() / 2).sorted().toList();
    Npy.write(output, solution.coefficients().get());
    System.out.println(
        later.get(later.size() / 2) + " " + solution.reads() + " " + solution.nativeBytes());
  }
}
