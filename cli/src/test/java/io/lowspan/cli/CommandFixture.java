package io.lowspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lowspan.cli.command.LowspanCommand;
import io.lowspan.cli.output.Console;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import io.lowspan.memory.internal.npy.NpyHeader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.jr.ob.JSON;

/** Runs command lines in process. In them, {@code @name} is a file in the test's own folder. */
abstract class CommandFixture {
  record Outcome(int status, String out, String err) {
    Outcome succeeded() {
      assertThat(status).as(err).isZero();
      return this;
    }

    /** Returns the JSON value at a path such as {@code test.errorRate}. */
    Object value(String path) {
      Object value = JSON.std.mapFrom(out);
      for (String key : path.split("\\.", -1)) {
        assertThat(((Map<?, ?>) value).containsKey(key)).as("%s in %s", path, out).isTrue();
        value = ((Map<?, ?>) value).get(key);
      }
      return value;
    }

    double number(String path) {
      return ((Number) value(path)).doubleValue();
    }

    List<String> lines() {
      return out.lines().toList();
    }

    /** Returns one column of CSV output, without its header. */
    double[] column(int column) {
      return out.lines()
          .skip(1)
          .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
          .toArray();
    }
  }

  @TempDir Path folder;

  @AfterEach
  void nativeMemoryIsFreed() {
    assertThat(MemoryBudget.process().usedBytes()).isZero();
  }

  Outcome run(String line) {
    return run(line, -1);
  }

  Outcome run(String line, int terminalColumns) {
    String[] args =
        Arrays.stream(line.split(" +", -1))
            .filter(word -> !word.isEmpty())
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        LowspanCommand.run(
            new Console(new PrintWriter(out), new PrintWriter(err), terminalColumns), args);
    return new Outcome(status, out.toString(), err.toString());
  }

  Outcome ok(String line) {
    return run(line).succeeded();
  }

  void save(String name, double[]... rows) throws IOException {
    byte[] header = NpyHeader.encode(Precision.F64, rows.length, rows[0].length);
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 8 * rows.length * rows[0].length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).put(header);
    Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
    Files.write(folder.resolve(name), bytes.array());
  }

  void saveLines(String name, List<String> lines) throws IOException {
    Files.write(folder.resolve(name), lines);
  }

  /** Makes a public sample available as {@code @name}, or skips the test. */
  Path sample(String source, String name) throws IOException {
    Path file = Path.of(System.getProperty("lowspan.data", "data"), source).toAbsolutePath();
    assumeTrue(Files.exists(file), () -> file + " is missing");
    return Files.copy(file, folder.resolve(name));
  }

  /** Returns rows of Gaussian features, each followed by its target. */
  static double[][] table(int rows, int features, long seed, ToDoubleFunction<double[]> target) {
    Random random = new Random(seed);
    double[][] table = new double[rows][features + 1];
    for (double[] row : table) {
      Arrays.setAll(row, _ -> random.nextGaussian());
      row[features] = target.applyAsDouble(row); // Until now, noise that the target may use.
    }
    return table;
  }

  static double[][] columns(double[][] table, int... columns) {
    return Arrays.stream(table)
        .map(row -> Arrays.stream(columns).mapToDouble(column -> row[column]).toArray())
        .toArray(double[][]::new);
  }
}
