package io.lowspan.sparkbench;

import io.lowspan.kernels.Backend;
import io.lowspan.solver.Model;
import io.lowspan.spark.LowspanClassifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./lowspan bench spark}. */
@Command(
    name = "lowspan bench spark",
    showDefaultValues = true,
    description =
        "Races LowspanClassifier against MLlib's LogisticRegression to an error bound of 1e-3: softmax on 50000 x 4000 Fourier features of MNIST, with lambda 1e-6.")
public final class Main implements Callable<Integer> {
  private static final double LAMBDA = 1e-6;
  private static final double TARGET = 1e-3;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "The folder of the MNIST files.")
  Path mnist = Path.of(System.getProperty("lowspan.data", "."));

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the results here.")
  @Nullable Path json;

  @Option(names = "--quick", description = "Use 5000 x 500 features.")
  boolean quick;

  @Option(
      names = "--floats",
      description = "Round the features to floats, which lowspan then holds in half the bytes.")
  boolean floats;

  @Option(names = "--cores", paramLabel = "N", description = "Spark's cores, and partitions.")
  int cores = 2;

  @Option(names = "--limit", paramLabel = "SECONDS", description = "Cut MLlib off after this long.")
  double limitSeconds = 360;

  @Option(names = "--blas", description = "MLlib's BLAS: ${COMPLETION-CANDIDATES}.")
  MllibBlas blas = MllibBlas.JAVA;

  @Option(names = "--block", paramLabel = "MB", description = "MLlib's maxBlockSizeInMB.")
  double blockMegabytes = 16;

  private int rounds;

  private Main() {}

  static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }

  @Override
  public Integer call() {
    if (cores < 1 || !(limitSeconds > 0) || !(blockMegabytes > 0)) {
      System.err.println("lowspan: --cores, --limit and --block must be positive");
      return 2;
    }
    try {
      Digits data = Digits.make(mnist, quick ? 5000 : 50_000, quick ? 500 : 4000, floats);
      Report report = race(data);
      report.print();
      if (json != null) {
        report.write(json);
      }
      return 0;
    } catch (IOException e) {
      System.err.println("lowspan: " + e.getMessage());
      return 1;
    }
  }

  private Report race(Digits data) {
    Map<String, Object> setUp = new LinkedHashMap<>();
    setUp.put("rows", data.labels().length);
    setUp.put("columns", data.columns());
    setUp.put("floats", floats);
    setUp.put("lambda", LAMBDA);
    setUp.put("master", "local[" + cores + "]");
    setUp.put("vectorBits", Backend.current().vectorBits());
    setUp.put("mllibBlas", blas.install());
    setUp.put("mllibBlockMB", blockMegabytes);
    System.out.println(setUp);
    WatchedContext context = new WatchedContext(conf());
    SparkSession session = SparkSession.builder().getOrCreate();
    try {
      Dataset<Row> frame = LocalFrame.of(session, data, cores);
      Judge judge = new Judge(data, LAMBDA);
      Outcome first = lowspan("lowspan, first fit", frame, judge);
      Outcome again = lowspan("lowspan, second fit", frame, judge);
      System.err.println("running MLlib");
      LogisticRegression estimator =
          new LogisticRegression()
              .setRegParam(LAMBDA)
              .setStandardization(false)
              .setTol(0)
              .setMaxBlockSizeInMB(blockMegabytes);
      Outcome mllib =
          new MllibRun(context, frame, estimator, data, judge).race(TARGET, limitSeconds);
      return new Report(setUp, rounds, first, again, mllib);
    } finally {
      session.stop();
    }
  }

  private Outcome lowspan(String name, Dataset<Row> frame, Judge judge) {
    System.err.println("running " + name);
    LowspanClassifier estimator =
        new LowspanClassifier().setRegParam(LAMBDA).setStandardization(false).setTol(TARGET);
    try (Meter meter = Meter.start(frame.sparkSession().sparkContext())) {
      Model model = estimator.fit(frame).model();
      Cost cost = meter.read();
      double bound =
          judge.bound(
              IntStream.range(0, model.outputs())
                  .mapToObj(model::coefficients)
                  .toArray(double[][]::new));
      if (!(bound <= TARGET)) {
        throw new IllegalStateException(
            "the judge finds a bound of " + bound + ", but lowspan " + model.report());
      }
      rounds = model.report().rounds();
      return new Outcome(name, model.report().dataReads(), bound, false, cost);
    }
  }

  private SparkConf conf() {
    return new SparkConf()
        .setMaster("local[" + cores + "]")
        .setAppName("lowspan bench spark")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.ui.enabled", "false")
        .set("spark.sql.inMemoryColumnarStorage.batchSize", "256");
  }
}
