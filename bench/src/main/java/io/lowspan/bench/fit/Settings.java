package io.lowspan.bench.fit;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how each job is run. */
final class Settings {
  @Option(names = "--quick", description = "Shrink every job, to check that the harness works.")
  boolean quick;

  @Option(names = "--threads", paramLabel = "N", description = "For every contender (default: 2).")
  int threads = 2;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "The longest that one fit may take (default: 120).")
  double limitSeconds = 120;

  @Option(
      names = "--cutoff",
      paramLabel = "FACTOR",
      description = "Stop a peer that takes this many times as long as the fastest (default: 1.5).")
  double cutoff = 1.5;

  @Option(
      names = "--warm",
      paramLabel = "SECONDS",
      description =
          "Repeat a short fit for this long, and ours for four times as long, and take the later half's median (default: 3).")
  double warmSeconds = 3;

  @Option(
      names = "--peer-memory",
      paramLabel = "GIB",
      description = "The most that a peer may need (default: half of all).")
  double peerGibibytes =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize()
          / 0x1p31;

  @Option(
      names = "--python",
      paramLabel = "FILE",
      description =
          "A Python with scikit-learn (default: one that micromamba installs in the cache).")
  @Nullable Path python;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description = "Holds the data, the peers' results and Python (default: ~/.cache/lowspan).")
  Path cache = Path.of(System.getProperty("user.home"), ".cache", "lowspan");

  long peerBytes() {
    return (long) (peerGibibytes * 0x1p30);
  }
}
