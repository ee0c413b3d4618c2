package io.lowspan.bench.fit;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A contender's process. It loads the data and prints {@code ready}. For each line {@code TOLERANCE
 * SECONDS} it then fits, again and again until that many seconds are spent, saves the coefficients
 * and prints {@code TIME READS NATIVE_BYTES}; the time is the median of the later half of the fits.
 */
final class Worker implements AutoCloseable {
  static final String READY = "ready";

  /** For the answer to be written, beyond the time that the fits may take. */
  private static final double GRACE_SECONDS = 0.5;

  record Answer(double seconds, int reads, long nativeBytes, long peakBytes) {}

  private final Process process;
  private final BufferedReader answers;
  private final Writer requests;
  private final Path log;

  Worker(ProcessBuilder command, Path log) throws IOException {
    this.log = log;
    process = command.redirectError(log.toFile()).start();
    // An interrupted benchmark must not leave a fit running.
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    answers = process.inputReader();
    requests = process.outputWriter();
    if (!READY.equals(answers.readLine())) {
      throw failure();
    }
    // Start the peak afresh, so that it leaves out what only the loading needed.
    Path reset = Path.of("/proc", Long.toString(process.pid()), "clear_refs");
    if (Files.isWritable(reset)) {
      Files.writeString(reset, "5");
    }
  }

  /** Returns nothing, and ends the process, if a fit takes longer than the limit. */
  Optional<Answer> fit(double tolerance, double leastSeconds, double limitSeconds)
      throws IOException {
    requests.write(tolerance + " " + leastSeconds + "\n");
    requests.flush();
    long waitMillis = (long) (1000 * (leastSeconds + limitSeconds + GRACE_SECONDS));
    CompletableFuture<Boolean> timedOut =
        new CompletableFuture<Boolean>().completeOnTimeout(true, waitMillis, TimeUnit.MILLISECONDS);
    var _ =
        timedOut.thenAccept(late -> {
          if (late) {
            process.toHandle().destroyForcibly();
          }
        });
    String line = answers.readLine();
    if (!timedOut.complete(false)) {
      return Optional.empty();
    }
    if (line == null) {
      throw failure();
    }
    String[] fields = line.split(" ", -1);
    return Optional.of(
        new Answer(
            Double.parseDouble(fields[0]),
            Integer.parseInt(fields[1]),
            Long.parseLong(fields[2]),
            peakBytes()));
  }

  /** Returns the most that has been resident, or 0 where the system does not tell. */
  private long peakBytes() throws IOException {
    Path status = Path.of("/proc", Long.toString(process.pid()), "status");
    if (!Files.exists(status)) {
      return 0;
    }
    return Files.readAllLines(status).stream()
        .filter(line -> line.startsWith("VmHWM:"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  private IOException failure() {
    close();
    return new IOException("it ended with status " + process.exitValue() + "; see " + log);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
