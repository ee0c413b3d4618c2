package io.lowspan.bench.fit;

import io.lowspan.bench.fit.Result.Status;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Runs contenders on one job, one process at a time. */
final class Race {
  private static final int MOST_TRIES = 8;
  private static final double NEGLIGIBLE_GAIN = 0.1;

  /** A first try that is cut off may only have been too tight, so one this much looser follows. */
  private static final double SECOND_CHANCE = 30;

  /** Below this, a single fit says more about warming up than about speed. */
  private static final double SHORT_SECONDS = 1;

  /** Ours are repeated for longer, as the JIT needs about ten seconds when fits use every core. */
  private static final int JIT_FACTOR = 4;

  /** No peer is stopped sooner, so that close and cheap contests are measured in full. */
  private static final double LEAST_LIMIT_SECONDS = 5;

  private final Settings settings;
  private final Job job;
  private final StoredData data;
  private final ErrorBound judge;
  private final WorkerCommands commands;
  private final Path scratch;
  private double fastestPeer = Double.POSITIVE_INFINITY;

  Race(Settings settings, Job job, StoredData data, Path dataFolder, Path scratch) {
    this.settings = settings;
    this.job = job;
    this.data = data;
    this.judge = new ErrorBound(job, data);
    this.scratch = scratch;
    this.commands =
        new WorkerCommands(settings, job, dataFolder, scratch.resolve("coefficients.npy"));
  }

  /** Lets a peer's result, perhaps from an earlier run, set the time limit of those to come. */
  void note(Result peer) {
    if (peer.reached()) {
      fastestPeer = Math.min(fastestPeer, peer.seconds());
    }
  }

  /** Runs each solver; one that has an earlier result starts from that tolerance. */
  List<Result> run(Contender contender, List<Result> earlier) {
    if (contender == Contender.SKLEARN && job.isOneVsAll()) {
      Result total = classByClass(contender);
      note(total);
      return List.of(total);
    }
    List<Result> results = new ArrayList<>();
    List<Solver> solvers = new ArrayList<>(contender.solvers(job, settings.peerBytes()));
    for (int i = 0; i < solvers.size(); i++) {
      Solver solver = solvers.get(i);
      Optional<Result> known =
          earlier.stream().filter(r -> r.solver().equals(solver.name()) && r.reached()).findFirst();
      Result result = run(contender, solver, known);
      results.add(result);
      if (contender.isPeer()) {
        note(result);
      }
      if (contender == Contender.SKLEARN
          && result.status() == Status.STALLED
          && job.data().precision() == Precision.F32
          && !solver.name().endsWith(Solver.WIDENED)) {
        solvers.add(i + 1, solver.widened());
      }
    }
    return results;
  }

  /** Gives each class its own fastest solver and loosest tolerance, and adds up their costs. */
  private Result classByClass(Contender peer) {
    List<Result> best = new ArrayList<>();
    for (int label : job.classes()) {
      List<Result> results =
          new Race(settings, job.only(label), data, commands.data(), scratch).run(peer, List.of());
      Optional<Result> fastest = Result.fastest(results);
      if (fastest.isEmpty()) {
        return results.getFirst();
      }
      best.add(fastest.get());
    }
    return Result.total(best);
  }

  private Result run(Contender contender, Solver solver, Optional<Result> known) {
    if (solver.obstacle().isPresent()) {
      return Result.without(contender, solver, Status.NOT_RUN, 0, solver.obstacle().get());
    }
    Path log =
        scratch.resolve(
            job.name() + "-" + contender.label() + "-" + solver.name().replace(' ', '-') + ".log");
    try (Turn turn = new Turn(contender, solver, log)) {
      return contender.isPeer() ? turn.loosest(known) : turn.coldAndWarm();
    } catch (IOException e) {
      return Result.without(contender, solver, Status.FAILED, 0, String.valueOf(e.getMessage()));
    }
  }

  /** The fits of one solver. */
  private final class Turn implements AutoCloseable {
    private final Contender contender;
    private final Solver solver;
    private final Path log;
    private final double limit;
    private @Nullable Worker worker;

    Turn(Contender contender, Solver solver, Path log) {
      this.contender = contender;
      this.solver = solver;
      this.log = log;
      double behind = Math.max(LEAST_LIMIT_SECONDS, settings.cutoff * fastestPeer);
      this.limit =
          contender.isPeer() ? Math.min(settings.limitSeconds, behind) : settings.limitSeconds;
    }

    Result coldAndWarm() throws IOException {
      Optional<Worker.Answer> cold = ask(Job.TOLERANCE, 0);
      if (cold.isEmpty()) {
        return cutOff(Job.TOLERANCE);
      }
      Result warm = fit(Job.TOLERANCE, JIT_FACTOR * settings.warmSeconds);
      return warm.with(warm.status(), cold.get().seconds(), warm.remark());
    }

    Result loosest(Optional<Result> known) throws IOException {
      ToleranceSearch search = new ToleranceSearch();
      double tolerance = known.map(Result::tolerance).orElse(solver.firstTolerance());
      Result best = null;
      double leastPossible = 0; // A try that fell short shows what any that passes must cost.
      double tooSlow = 0; // This tolerance was cut off, and any tighter one would be.
      for (int tries = 1; ; tries++) {
        Result last = tolerance > 0 && tolerance <= tooSlow ? cutOff(tolerance) : fit(tolerance, 0);
        if (last.status() == Status.CUT_OFF && tries == 1 && tolerance > 0) {
          tooSlow = tolerance;
          tolerance *= SECOND_CHANCE;
          continue;
        }
        if (last.status() == Status.CUT_OFF) {
          return best == null ? last : best;
        }
        if (last.reached() && (best == null || tolerance > best.tolerance())) {
          best = last;
        } else if (!last.reached() && last.seconds() > SHORT_SECONDS) {
          leastPossible = last.seconds();
        }
        OptionalDouble next = search.next(tolerance, last.bound());
        boolean beaten = leastPossible > fastestPeer;
        boolean exhausted = next.isEmpty() || tries == MOST_TRIES;
        if (best != null) {
          boolean littleToGain = leastPossible > (1 - NEGLIGIBLE_GAIN) * best.seconds();
          if (exhausted || beaten || littleToGain || (tries == 1 && known.isPresent())) {
            return warmed(best);
          }
        } else if (beaten && !search.stalled()) {
          return last.with(Status.CUT_OFF, 0, "already slower, and short of the bound");
        } else if (exhausted) {
          return last;
        }
        tolerance = next.getAsDouble();
      }
    }

    private Result warmed(Result single) throws IOException {
      if (single.seconds() >= 2 * SHORT_SECONDS) {
        return single;
      }
      Result warm = fit(single.tolerance(), settings.warmSeconds);
      return warm.reached() ? warm : single;
    }

    private Result fit(double tolerance, double leastSeconds) throws IOException {
      Optional<Worker.Answer> finished = ask(tolerance, leastSeconds);
      if (finished.isEmpty()) {
        return cutOff(tolerance);
      }
      Worker.Answer answer = finished.get();
      double bound = judge.of(Npy.readRows(commands.coefficients()));
      System.err.printf(
          Locale.ROOT,
          "  %s, %s %s: tolerance %.2g gave bound %.2g in %.3g s%n",
          job.name(),
          contender.label(),
          solver.name(),
          tolerance,
          bound,
          answer.seconds());
      return new Result(
          contender.label(),
          solver.name(),
          bound <= Job.TOLERANCE ? Status.REACHED : Status.STALLED,
          answer.seconds(),
          0,
          tolerance,
          Math.min(bound, Double.MAX_VALUE), // JSON has no infinity.
          answer.reads(),
          answer.peakBytes(),
          answer.nativeBytes(),
          "");
    }

    /** A fit that is cut off ends its process, so the next one starts another. */
    private Optional<Worker.Answer> ask(double tolerance, double leastSeconds) throws IOException {
      if (worker == null) {
        worker = new Worker(commands.of(contender, solver), log);
      }
      Optional<Worker.Answer> answer = worker.fit(tolerance, leastSeconds, limit);
      if (answer.isEmpty()) {
        close();
      }
      return answer;
    }

    @Override
    public void close() {
      if (worker != null) {
        worker.close();
        worker = null;
      }
    }

    private Result cutOff(double tolerance) {
      return Result.without(
          contender,
          solver,
          Status.CUT_OFF,
          limit,
          Report.format("stopped, with tolerance %.1e", tolerance));
    }
  }
}
