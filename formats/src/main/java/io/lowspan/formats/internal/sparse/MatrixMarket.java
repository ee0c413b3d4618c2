package io.lowspan.formats.internal.sparse;

import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.CellReader;
import io.lowspan.formats.internal.table.Cells;
import io.lowspan.formats.internal.table.FormatReader;
import io.lowspan.formats.internal.table.MatrixCells;
import io.lowspan.formats.internal.table.SparseReader;
import io.lowspan.formats.internal.table.SparseRows;
import io.lowspan.formats.internal.text.Text;
import io.lowspan.formats.internal.text.Tokens;
import io.lowspan.memory.Matrix;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Matrix Market text, in either layout and with any symmetry, of real numbers. */
public final class MatrixMarket {
  private static final String FORMAT = "Matrix Market";
  private static final String BANNER = "%%matrixmarket";

  private final Source source;
  private final Tokens tokens;
  private final boolean coordinate;
  private final boolean pattern;

  /** What an entry below the diagonal is multiplied by to give the one above; 0 if unrelated. */
  private final int mirror;

  private final int rows;
  private final int columns;
  private final long stored;

  private MatrixMarket(Text text, String firstLines) throws IOException {
    this.source = text.source();
    String banner = firstLines.strip().lines().findFirst().orElse("");
    String[] words = banner.toLowerCase(Locale.ROOT).strip().split("\\s+", 6);
    if (words.length != 5 || !words[1].equals("matrix")) {
      throw source.error("line 1 must be '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY'");
    }
    this.coordinate = choice(words[2], "layout", "array", "coordinate") == 1;
    if (words[3].equals("complex")) {
      throw source.error("holds complex numbers, not real ones");
    }
    this.pattern =
        choice(words[3], "field", "pattern", "real", "integer", "double", "unsigned-integer") == 0;
    if (pattern && !coordinate) {
      throw source.error("line 1: an array cannot be a pattern");
    }
    int symmetry =
        choice(words[4], "symmetry", "skew-symmetric", "general", "symmetric", "hermitian");
    this.mirror = Math.min(1, symmetry - 1);
    this.tokens = new Tokens(text, '%');
    this.rows = dimension(tokens.nextLine());
    this.columns = dimension(tokens.next());
    long triangle = rows * (rows + (long) mirror) / 2;
    this.stored = coordinate ? size(tokens.next()) : mirror == 0 ? (long) rows * columns : triangle;
    checkSizes();
  }

  public static boolean matches(String firstLines) {
    return firstLines.stripLeading().regionMatches(true, 0, BANNER, 0, BANNER.length());
  }

  /** Reads the header of a text that {@link #matches}. */
  public static FormatReader open(Text text, String firstLines) throws IOException {
    MatrixMarket file = new MatrixMarket(text, firstLines);
    return file.coordinate ? file.new Coordinate() : file.new Dense();
  }

  private int choice(String word, String what, String... choices) throws IOException {
    int index = List.of(choices).indexOf(word);
    if (index < 0) {
      throw source.error(
          "line 1: the %s %s is not one of %s"
              .formatted(what, Source.quote(word), String.join(", ", choices)));
    }
    return index;
  }

  private long size(boolean present) throws IOException {
    if (!present || tokens.count() < 0) {
      throw tokens.error("should give the rows, the columns" + (coordinate ? ", the entries" : ""));
    }
    return tokens.count();
  }

  private int dimension(boolean present) throws IOException {
    long size = size(present);
    if (size < 1 || size > Integer.MAX_VALUE) {
      throw tokens.error("a size must be from 1 to " + Integer.MAX_VALUE);
    }
    return (int) size;
  }

  private void checkSizes() throws IOException {
    endLine();
    if (mirror != 0 && rows != columns) {
      throw tokens.error("a symmetric matrix must be square");
    }
    // Each takes a character and a line break at least.
    if (stored > Math.min(source.mostBytes(), 1L << 48) / 2) {
      throw source.error("is cut short: it is too small for the " + stored + " entries declared");
    }
    if (coordinate) {
      Triplets.checkShape(rows, columns, stored, source);
    }
  }

  private void startEntry(long entry) throws IOException {
    if (!tokens.nextLine()) {
      throw source.error(
          "is cut short: it has %s of the %s entries declared".formatted(entry, stored));
    }
  }

  private double value(boolean present) throws IOException {
    double value = present ? tokens.number() : Double.NaN;
    if (Double.isNaN(value)) {
      throw tokens.error(
          present ? Source.quote(tokens.token()) + " is not a finite number" : "has no value");
    }
    return value;
  }

  private void endLine() throws IOException {
    if (tokens.next()) {
      throw tokens.error("has " + Source.quote(tokens.token()) + " where it should end");
    }
  }

  private void endFile() throws IOException {
    if (tokens.nextLine()) {
      throw tokens.error("has more than the " + stored + " entries declared");
    }
  }

  private final class Coordinate implements SparseReader {
    @Override
    public String format() {
      return FORMAT;
    }

    @Override
    public int columns() {
      return columns;
    }

    @Override
    public Size size() {
      return new Size(rows, mirror == 0 ? stored : 2 * stored);
    }

    @Override
    public SparseRows rows(int indexBase, MemoryBudget budget) throws IOException {
      Triplets entries = new Triplets(rows, columns, size().entries(), source, budget);
      for (long entry = 0; entry < stored; entry++) {
        startEntry(entry);
        long i = tokens.count() - 1;
        long j = tokens.next() ? tokens.count() - 1 : -1;
        if (!entries.contains(i, j)) {
          throw tokens.error(
              "has no row and column index inside the declared %s x %s".formatted(rows, columns));
        }
        double value = pattern ? 1 : value(tokens.next());
        endLine();
        entries.put(i, j, value);
        if (mirror != 0 && i != j) {
          entries.put(j, i, mirror * value);
        }
      }
      endFile();
      return entries;
    }
  }

  private final class Dense implements CellReader {
    @Override
    public String format() {
      return FORMAT;
    }

    @Override
    public int columns() {
      return columns;
    }

    @Override
    public boolean isTable() {
      return false;
    }

    @Override
    public int mostRows(int limit) {
      return Math.min(rows, limit);
    }

    @Override
    public Precision precision(int[] features) {
      return Precision.F64;
    }

    @Override
    public Cells cells(Cells.Want[] wants, MemoryBudget budget) throws IOException {
      Matrix transpose = Matrix.allocate(Precision.F64, columns, rows, budget);
      source.own(transpose::close);
      long entry = 0;
      for (int j = 0; j < columns; j++) {
        for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
          startEntry(entry++);
          double value = value(true);
          endLine();
          transpose.set(j, i, value);
          if (mirror != 0 && i != j) {
            transpose.set(i, j, mirror * value);
          }
        }
      }
      endFile();
      return new MatrixCells(transpose.transposed(), wants);
    }
  }
}
