package io.lowspan.bench.latency;

import ai.onnxruntime.OrtException;
import com.sun.management.ThreadMXBean;
import io.lowspan.formats.Export;
import io.lowspan.solver.Model;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.tribuo.classification.liblinear.LibLinearClassificationModel;

/** Scores single rows with each library in turn, timing every call. */
final class ScoringRace {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int ROWS = 16;
  private static final int TURNS = 50;
  private static final int CALLS_PER_TURN = 1000;

  private interface Opener {
    Entrant open() throws OrtException;
  }

  private final List<Entrant> entrants = new ArrayList<>();
  private final List<Long> firstCalls = new ArrayList<>();

  /** Keeps the calls from being optimised away. */
  double sink;

  private final String subject;

  private ScoringRace(String subject) {
    this.subject = subject;
  }

  static ScoringRace ofNumbers(Path folder) throws IOException {
    double[][] rows = SharedModel.rows(ROWS, 2);
    Model ours = Model.load(folder.resolve(SharedModel.OURS));
    LibLinearClassificationModel tribuo =
        (LibLinearClassificationModel)
            org.tribuo.Model.deserializeFromFile(folder.resolve(SharedModel.TRIBUO));
    ScoringRace race = new ScoringRace("One row of 784 features over 10 classes");
    race.enter(() -> Entrant.ofDoubles(ours, rows));
    race.enter(() -> Entrant.ofFloats(ours, rows));
    race.enter(() -> Entrant.ofLiblinear(tribuo, rows));
    race.enter(() -> Entrant.ofTribuo(tribuo, rows));
    race.enter(() -> Entrant.ofOnnx(ours, rows));
    race.requireAgreement();
    return race;
  }

  static ScoringRace ofRawRows() throws IOException {
    RawRows raw = new RawRows();
    byte[] export = Export.onnx(raw.model);
    ScoringRace race = new ScoringRace("One raw row of 14 numbers and 6 words");
    race.enter(() -> raw.ofForm(ROWS));
    race.enter(raw::ofMap);
    race.enter(() -> raw.ofOnnx(ROWS, export));
    race.requireAgreement();
    return race;
  }

  private void requireAgreement() {
    for (int i = 0; i < ROWS; i++) {
      double expected = entrants.getFirst().call().applyAsDouble(i);
      for (Entrant entrant : entrants) {
        double found = entrant.call().applyAsDouble(i);
        if (!entrant.name().equals(Entrant.TRIBUO) && !(Math.abs(found - expected) <= 1e-3)) {
          throw new IllegalStateException(
              entrant.name() + " scores " + found + ", not " + expected);
        }
      }
    }
  }

  /** The first call's time includes making the scorer or session, but not reading the model. */
  private void enter(Opener opener) throws IOException {
    long start = System.nanoTime();
    try {
      entrants.add(opener.open());
    } catch (OrtException e) {
      throw new IOException("ONNX Runtime did not start", e);
    }
    sink += entrants.getLast().call().applyAsDouble(0);
    firstCalls.add(System.nanoTime() - start);
  }

  void run(String circumstances) {
    long[] bytes = new long[entrants.size()];
    measure(new long[bytes.length]); // Warms up.
    List<Samples> samples = measure(bytes);
    System.out.printf("%n%s, %s%n", subject, circumstances);
    System.out.printf(
        "%-18s %8s %8s %9s %12s %14s %10s%n",
        "", "p50 us", "p99 us", "p99.9 us", "bytes a call", "first call ms", "p50 / ours");
    for (int e = 0; e < bytes.length; e++) {
      Samples own = samples.get(e);
      System.out.printf(
          Locale.ROOT,
          "%-18s %8.2f %8.2f %9.2f %12d %14.1f %10.1f%n",
          entrants.get(e).name(),
          own.quantile(0.5) / 1e3,
          own.quantile(0.99) / 1e3,
          own.quantile(0.999) / 1e3,
          Math.ceilDiv(bytes[e], own.count()),
          firstCalls.get(e) / 1e6,
          own.quantile(0.5) / samples.getFirst().quantile(0.5));
    }
  }

  private List<Samples> measure(long[] bytes) {
    List<Samples> samples =
        entrants.stream().map(_ -> new Samples(TURNS * CALLS_PER_TURN)).toList();
    for (int turn = 0; turn < TURNS; turn++) {
      for (int e = 0; e < bytes.length; e++) {
        bytes[e] -= THREADS.getCurrentThreadAllocatedBytes();
        for (int call = 0; call < CALLS_PER_TURN; call++) {
          long start = System.nanoTime();
          sink += entrants.get(e).call().applyAsDouble(call % ROWS);
          samples.get(e).add(System.nanoTime() - start);
        }
        bytes[e] += THREADS.getCurrentThreadAllocatedBytes();
      }
    }
    return samples;
  }
}
