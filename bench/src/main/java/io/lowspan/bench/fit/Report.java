package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Result.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** One job's results, as a table and as JSON. */
record Report(Job job, List<Result> results) {
  private static final String ROW = "  %-10s %-19s %14s %9s %8s %9s %6s %9s  %s";

  Optional<Result> reached(Contender contender) {
    return results.stream()
        .filter(r -> r.contender().equals(contender.label()) && r.reached())
        .findFirst();
  }

  private Optional<Result> fastestPeer() {
    return Result.fastest(
        results.stream()
            .filter(result -> Contender.labelled(result.contender()).isPeer())
            .toList());
  }

  void print() {
    DataSpec data = job.data();
    System.out.println(format("%n%s: %d x %d", job.name(), data.rows(), data.columns()));
    System.out.println(
        format(ROW, "", "solver", "seconds", "cold", "bound", "tolerance", "reads", "peak", ""));
    for (Result result : results) {
      System.out.println(row(result));
    }
    reached(Contender.LOWSPAN).ifPresent(this::printRatios);
  }

  private static String row(Result result) {
    if (result.status() == Status.NOT_RUN || result.status() == Status.FAILED) {
      String failed = result.status() == Status.FAILED ? "FAILED: " : "";
      return format(
          "  %-10s %-19s %s", result.contender(), result.solver(), failed + result.remark());
    }
    return format(
        ROW,
        result.contender(),
        result.solver(),
        (result.status() == Status.CUT_OFF ? "more than " : "") + known("%.3g", result.seconds()),
        known("%.3g", result.coldSeconds()),
        known("%.1e", result.bound()),
        known("%.1e", result.tolerance()),
        known("%.0f", result.reads()),
        result.peakBytes() == 0 ? "-" : size(result.peakBytes()),
        (result.status() == Status.STALLED ? "stalls short of the bound " : "") + result.remark());
  }

  private void printRatios(Result ours) {
    fastestPeer()
        .ifPresent(peer ->
            System.out.println(
                format(
                    "  against %s %s: %s%.2fx warm, %.2fx cold (aim: %sx)",
                    peer.contender(),
                    peer.solver(),
                    peer.reached() ? "" : "at least ",
                    peer.seconds() / ours.seconds(),
                    peer.seconds() / ours.coldSeconds(),
                    job.aim())));
    reached(Contender.NO_SKETCH)
        .ifPresent(plain ->
            System.out.println(
                format("  against no sketch: %.2fx warm", plain.seconds() / ours.seconds())));
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("job", job.name());
    json.put("rows", job.data().rows());
    json.put("columns", job.data().columns());
    json.put("aim", job.aim());
    reached(Contender.LOWSPAN)
        .ifPresent(ours -> {
          fastestPeer()
              .ifPresent(peer -> json.put("speedupOverPeers", peer.seconds() / ours.seconds()));
          reached(Contender.NO_SKETCH)
              .ifPresent(
                  plain -> json.put("speedupOverNoSketch", plain.seconds() / ours.seconds()));
        });
    json.put("results", results);
    return json;
  }

  static String size(long bytes) {
    return bytes >= 1L << 30 ? format("%.1f GiB", bytes / 0x1p30) : (bytes >> 20) + " MiB";
  }

  private static String known(String pattern, double value) {
    return value == 0 ? "-" : format(pattern, value);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Some patterns are chosen at run time.
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values).stripTrailing();
  }
}
