package io.lowspan.sparkbench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The result of a race. The ratios are of lowspan's first fit, which includes the JIT's work.
 *
 * @param setUp what both ran on
 */
record Report(Map<String, Object> setUp, int rounds, Outcome first, Outcome again, Outcome mllib) {
  /** Ours over MLlib's: lower is better. */
  double passRatio() {
    return (double) first.passes() / mllib.passes();
  }

  /** MLlib's time over ours: higher is better. */
  double speedRatio() {
    return mllib.cost().seconds() / first.cost().seconds();
  }

  void print() {
    System.out.printf(
        "%n%-20s %8s %7s %6s %8s %8s %9s%n",
        "", "seconds", "passes", "jobs", "MB out", "MB back", "bound");
    for (Outcome outcome : List.of(first, again, mllib)) {
      Cost cost = outcome.cost();
      System.out.printf(
          Locale.ROOT,
          "%-20s %8.1f %7d %6d %8.1f %8.1f %9.1e%s%n",
          outcome.name(),
          cost.seconds(),
          outcome.passes(),
          cost.jobs(),
          (double) cost.bytesOut() / 1e6,
          (double) cost.bytesBack() / 1e6,
          outcome.bound(),
          outcome.cutOff() ? "  stopped short of the bound" : "");
    }
    System.out.printf(
        Locale.ROOT,
        "%nlowspan took %d rounds. Its first fit made %s%.2f of MLlib's passes, and was %s%.1f times as fast.%n",
        rounds,
        mllib.cutOff() ? "at most " : "",
        passRatio(),
        mllib.cutOff() ? "at least " : "",
        speedRatio());
  }

  void write(Path file) throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("passRatio", passRatio());
    json.put("speedRatio", speedRatio());
    json.put("setUp", setUp);
    json.put("rounds", rounds);
    json.put("lowspan", first);
    json.put("lowspanAgain", again);
    json.put("mllib", mllib);
    new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(file.toFile(), json);
  }
}
