package io.lowspan.formats;

import static io.lowspan.formats.ArrayFiles.byRows;
import static io.lowspan.formats.ArrayFiles.gzip;
import static io.lowspan.formats.ArrayFiles.idx;
import static io.lowspan.formats.ArrayFiles.npy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.MemoryBudgetException;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataFileTest {
  private static final double[] SIX = {1, 2, 3, 4, 5, 6};

  @TempDir Path folder;
  private final MemoryBudget budget = MemoryBudget.of(16 << 20);
  private final ReadOptions options = ReadOptions.defaults().withMemoryBudget(budget);

  @AfterEach
  void nothingLeaks() {
    assertThat(budget.usedBytes()).isZero();
  }

  private Table read(byte[] content, ReadOptions how) throws IOException {
    return DataFile.read(Files.write(Files.createTempFile(folder, "data", ""), content), how);
  }

  private double[] values(byte[] content, ReadOptions how) throws IOException {
    try (Table table = read(content, how)) {
      return byRows(table.features());
    }
  }

  private void assertRefused(byte[] content, ReadOptions how, String message) {
    assertThatThrownBy(() -> values(content, how))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith(folder.toString())
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "b1, 0, 0, 1, F32",
    "u1, 8, 0, 255, F32",
    "i1, 9, -128, 127, F32",
    "u2, 0, 1, 65535, F32",
    "i2, 11, -32768, 32767, F32",
    "u4, 0, 1, 4294967295, F64",
    "i4, 12, -2147483648, 2147483647, F64",
    "u8, 0, 1, 1.8e19, F64",
    "i8, 0, -9e18, 9007199254740991, F64",
    "f2, 0, -0.125, 65504, F32",
    "f4, 13, -0.375, 16777215, F32",
    "f8, 14, -1e-300, 1.7e308, F64"
  })
  void everyTypeKeepsItsExtremes(
      String type, int idxCode, double low, double high, Precision precision) throws IOException {
    double[] stored = {low, high, 1, 0, high, low};
    byte[] little = npy("<" + type, false, "2, 3", stored);
    byte[] big = npy(">" + type, false, "2, 3", stored);
    byte[] idx = idxCode == 0 ? big : idx(idxCode, type, new int[] {2, 1, 3}, stored);
    for (byte[] file : List.of(little, big, idx, gzip(little), gzip(idx))) {
      try (Table table = read(file, options)) {
        assertThat(table.features().shape()).isEqualTo("2 x 3 " + precision + " matrix");
        assertThat(byRows(table.features())).containsExactly(stored);
      }
    }
  }

  @Test
  void anySelectionOfAnyLayoutGivesTheSameCells() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int rows = 1 + random.nextInt(trial % 20 == 0 ? 12_000 : 5);
      int height = 1 + random.nextInt(3);
      int width = 1 + random.nextInt(trial % 20 == 1 ? 12_000 : 4);
      int columns = height * width;
      boolean fortran = random.nextBoolean();
      double[] stored = new double[rows * columns];
      for (int cell = 0; cell < stored.length; cell++) {
        int row = cell / columns;
        int column = cell % columns;
        stored[fortran ? row + rows * (column / width + height * (column % width)) : cell] = cell;
      }
      String shape = rows + ", " + (height == 1 ? "" : height + ", ") + width;
      byte[] file = npy(random.nextBoolean() ? "<f4" : "<f8", fortran, shape, stored);
      int target = random.nextInt(columns);
      List<Integer> ignored = random.ints(random.nextInt(3), 0, columns).boxed().toList();
      int limit = 1 + random.nextInt(rows + 1);
      ReadOptions how =
          options
              .withRowLimit(limit)
              .withPrecision(random.nextBoolean() ? Precision.F32 : Precision.F64)
              .withTargetColumns(List.of(target))
              .withIgnoredColumns(ignored);

      int[] cells = IntStream.range(0, Math.min(rows, limit) * columns).toArray();
      try (Table table = read(random.nextInt(3) == 0 ? gzip(file) : file, how)) {
        assertThat(table.rows()).isEqualTo(Math.min(rows, limit));
        assertThat(table.targets().orElseThrow().numbers(0))
            .as("trial %d", trial)
            .isEqualTo(
                Arrays.stream(cells).filter(c -> c % columns == target).asDoubleStream().toArray());
        assertThat(byRows(table.features()))
            .as("trial %d", trial)
            .isEqualTo(
                Arrays.stream(cells)
                    .filter(c -> c % columns != target && !ignored.contains(c % columns))
                    .asDoubleStream()
                    .toArray());
      }
    }
  }

  @Test
  void floatsAreMappedEvenWithATargetColumn() throws IOException {
    ReadOptions how = options.withMemoryBudget(MemoryBudget.of(0)).withTargetColumns(List.of(2));
    try (Table table = read(npy("<f4", false, "2, 3", SIX), how)) {
      assertThat(table.features().segment().isMapped()).isTrue();
      assertThat(byRows(table.features())).containsExactly(1, 2, 4, 5);
    }
    assertThatThrownBy(() -> read(npy("<i4", false, "2, 3", SIX), how))
        .isInstanceOf(MemoryBudgetException.class);
  }

  @Test
  void aSeparateColumnIsNotRoundedWithTheFeatures() throws IOException {
    ReadOptions how = options.withPrecision(Precision.F32).withTargetColumns(List.of(1));
    try (Table table = read(npy("<f8", false, "1, 2", 0.1, 0.1), how)) {
      assertThat(table.features().get(0, 0)).isEqualTo((double) 0.1f);
      assertThat(table.targets().orElseThrow().numbers(0)).containsExactly(0.1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "<f4, NaN, NaN",
    "<f8, -Infinity, infinite",
    ">f8, NaN, NaN",
    "<f2, Infinity, infinite"
  })
  void aValueThatIsNotFiniteIsRefusedWithItsPlace(String type, double bad, String name)
      throws IOException {
    byte[] file = npy(type, false, "2, 3", 1, 2, 3, 4, 5, bad);
    String place = "row 2, column 3 is " + name;
    assertRefused(file, options, place);
    assertRefused(file, options.withIgnoredColumns(List.of(0)), place);
    assertRefused(file, options.withTargetColumns(List.of(2)), place);
    assertRefused(
        npy(type, true, "2, 3", 1, 2, 3, 4, bad, 6), options, "row 1, column 3 is " + name);
    assertThat(values(file, options.withIgnoredColumns(List.of(2)))).containsExactly(1, 2, 4, 5);
  }

  @Test
  void narrowingThatOverflowsIsRefused() {
    assertRefused(
        npy("<f8", false, "2,", 1, 1e300),
        options.withPrecision(Precision.F32),
        "too large for f32");
  }

  @Test
  void declaredSizesAreCheckedBeforeAnythingIsAllocated() throws IOException {
    byte[] boast = idx(8, "u1", new int[] {1000, 1000}, SIX);
    assertRefused(boast, options, "is cut short");
    assertRefused(gzip(boast), options, "is cut short");
    assertRefused(idx(8, "u1", new int[] {1, 65536, 65536}), options, "impossible size");
    assertRefused(idx(8, "u1", new int[] {-1}), options, "axis of 4294967295");
    assertRefused(idx(8, "u1", new int[] {Integer.MAX_VALUE, 0}), options, "holds no values");
    assertRefused(new byte[0], options, "is empty");
    assertThat(budget.peakBytes()).isZero();
    assertRefused(gzip(idx(8, "u1", new int[] {5}, SIX)), options, "has data after its array");
  }

  private static List<byte[]> plainSamples() {
    return List.of(
        idx(8, "u1", new int[] {3, 2}, SIX),
        npy("<f4", false, "3, 2", SIX),
        npy(">i2", false, "3, 1, 2", SIX));
  }

  @Test
  void everyCutIsRefusedEvenPastTheRowLimit() throws IOException {
    for (byte[] plain : plainSamples()) {
      byte[] packed = gzip(plain);
      for (int length = 0; length < plain.length; length++) {
        assertRefused(Arrays.copyOf(plain, length), options.withRowLimit(1), ": ");
        assertRefused(gzip(Arrays.copyOf(plain, length)), options.withRowLimit(1), ": ");
      }
      for (int length = 0; length < packed.length; length++) {
        assertRefused(Arrays.copyOf(packed, length), options.withRowLimit(1), ": ");
      }
    }
  }

  @Test
  void aFlippedBitIsRefusedOrHarmlessUnderGzipAndNeverCrashesWithout() throws IOException {
    for (byte[] plain : plainSamples()) {
      for (boolean compressed : new boolean[] {false, true}) {
        byte[] file = compressed ? gzip(plain) : plain;
        for (int bit = 0; bit < 8 * file.length; bit++) {
          byte[] flipped = file.clone();
          flipped[bit / 8] ^= (byte) (1 << (bit % 8));
          try {
            double[] values = values(flipped, options);
            assertThat(values).hasSize(6);
            if (compressed) {
              assertThat(values).as("bit %d", bit).containsExactly(SIX);
            }
          } catch (IOException refusal) {
            assertThat(refusal).hasMessageStartingWith(folder.toString());
          }
        }
      }
    }
  }
}
