package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Result.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.jr.ob.JSON;

/** Times lowspan and its peers to the same error bound, on features that are already in memory. */
@Command(
    name = "fit",
    sortOptions = false,
    description = {
      "Time whole fits beside scikit-learn, liblinear-java and Tribuo, to an error bound of 1e-3.",
      "Peers' results are kept: a later run starts from the tolerances found, and shows the kept"
          + " results of any peer that it leaves out."
    })
public final class FitBenchmark implements Callable<Integer> {
  @Option(names = "--data", paramLabel = "DIR", description = "The folder of the MNIST files.")
  @Nullable Path mnist;

  @Option(
      names = "--jobs",
      paramLabel = "JOB",
      split = ",",
      description =
          "Of headline, softmax, softmax-200, one-class, one-class-1e-7, ridge, path, embeddings, sparse, small,"
              + " scaling-small and scaling-large (default: all).")
  List<String> jobNames = new ArrayList<>();

  @Option(
      names = "--contenders",
      paramLabel = "NAME",
      split = ",",
      description = "Of lowspan, no-sketch, sklearn, liblinear and tribuo (default: all).")
  List<String> contenderNames = new ArrayList<>();

  @Option(names = "--prepare", description = "Only generate and cache the data.")
  boolean prepareOnly;

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the results here.")
  @Nullable Path jsonFile;

  @Mixin Settings settings = new Settings();

  private final Map<String, Report> reports = new LinkedHashMap<>();

  /** Returns 0, or 1 if a process failed or lowspan missed the bound, or 2 for bad usage. */
  @Override
  public Integer call() {
    try {
      return runAll();
    } catch (IllegalArgumentException | IOException e) {
      System.err.println("bench fit: " + e.getMessage());
      return e instanceof IOException ? 1 : 2;
    }
  }

  private int runAll() throws IOException {
    List<Job> jobs =
        jobNames.isEmpty()
            ? Job.all(settings.quick)
            : jobNames.stream().map(name -> Job.named(name, settings.quick)).toList();
    List<Contender> contenders =
        contenderNames.isEmpty()
            ? List.of(Contender.values())
            : contenderNames.stream().map(Contender::labelled).toList();
    Path cache = Files.createDirectories(settings.cache.resolve("fit"));
    for (Job job : jobs) {
      if (!DataGenerator.isCached(job.data(), cache)) {
        System.err.println("generating " + job.data().name());
      }
      Path folder = DataGenerator.cached(job.data(), cache, mnist);
      if (!prepareOnly) {
        Report report = run(job, contenders, folder);
        report.print();
        reports.put(job.name(), report);
        writeJson();
      }
    }
    scaling()
        .ifPresent(growth ->
            System.out.println(
                Report.format(
                    "%nten times the rows: %.1fx the time, %.1fx the native memory (aim: at most 12x)",
                    growth.time(), growth.nativeMemory())));
    boolean sound =
        reports.values().stream()
            .flatMap(report -> report.results().stream())
            .noneMatch(r ->
                r.status() == Status.FAILED
                    || (r.contender().equals(Contender.LOWSPAN.label()) && !r.reached()));
    return sound ? 0 : 1;
  }

  private Report run(Job job, List<Contender> contenders, Path folder) throws IOException {
    Map<Contender, List<Result>> results = new EnumMap<>(Contender.class);
    try (StoredData data = new StoredData(job.data(), folder)) {
      Race race =
          new Race(settings, job, data, folder, Files.createDirectories(folder.resolve("scratch")));
      for (Contender left : Contender.values()) {
        if (left.isPeer() && !contenders.contains(left)) {
          List<Result> kept = kept(job, left, folder);
          kept.forEach(race::note);
          results.put(left, kept.stream().map(FitBenchmark::markedEarlier).toList());
        }
      }
      for (Contender contender : contenders) {
        if (!contender.isPeer()) {
          results.put(contender, race.run(contender, List.of()));
        } else if (job.aim() > 0) {
          List<Result> fresh = race.run(contender, kept(job, contender, folder));
          Files.writeString(keptFile(job, contender, folder), JSON.std.asString(fresh));
          results.put(contender, fresh);
        }
      }
    }
    return new Report(job, results.values().stream().flatMap(List::stream).toList());
  }

  private static Result markedEarlier(Result kept) {
    // A failure of an earlier run is not this run's.
    Status status = kept.status() == Status.FAILED ? Status.NOT_RUN : kept.status();
    return kept.with(status, kept.coldSeconds(), (kept.remark() + " (earlier run)").strip());
  }

  private Path keptFile(Job job, Contender peer, Path folder) {
    return folder.resolve(
        job.name() + "-" + peer.label() + "-" + settings.threads + "-threads.json");
  }

  private List<Result> kept(Job job, Contender peer, Path folder) throws IOException {
    Path file = keptFile(job, peer, folder);
    return Files.exists(file)
        ? JSON.std.listOfFrom(Result.class, Files.readString(file))
        : List.of();
  }

  /** The factors by which lowspan's needs grow from the small scaling job to the large one. */
  public record Growth(double time, double nativeMemory) {}

  private Optional<Growth> scaling() {
    return ours(Job.SCALING_SMALL)
        .flatMap(small ->
            ours(Job.SCALING_LARGE)
                .map(large ->
                    new Growth(
                        large.seconds() / small.seconds(),
                        (double) large.nativeBytes() / small.nativeBytes())));
  }

  private Optional<Result> ours(String job) {
    return Optional.ofNullable(reports.get(job))
        .flatMap(report -> report.reached(Contender.LOWSPAN));
  }

  private void writeJson() throws IOException {
    if (jsonFile != null) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("threads", settings.threads);
      json.put("bound", Job.TOLERANCE);
      json.put("jobs", reports.values().stream().map(Report::json).toList());
      scaling().ifPresent(growth -> json.put("scaling", growth));
      Files.writeString(
          jsonFile, JSON.std.with(JSON.Feature.PRETTY_PRINT_OUTPUT).asString(json) + "\n");
    }
  }
}
