package io.lowspan.formats.internal.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.sparse.Triplets;
import io.lowspan.formats.internal.table.SparseReader;
import io.lowspan.formats.internal.table.SparseRows;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;

/** What {@code scipy.sparse.save_npz} writes for a CSR, CSC or COO matrix. */
final class ScipySparse implements SparseReader {
  private static final int LONGEST_FORMAT_MEMBER = 1024;

  private final Npz archive;
  private final Source source;
  private final String layout;
  private final int rows;
  private final int columns;
  private final Vector data;
  private final int entries;

  ScipySparse(Npz archive, Source source) throws IOException {
    this.archive = archive;
    this.source = source;
    // A string of bytes or of UTF-32 follows the header's line break.
    String member =
        new String(archive.open("format").readNBytes(LONGEST_FORMAT_MEMBER), ISO_8859_1);
    this.layout = member.substring(member.lastIndexOf('\n') + 1).replace("\0", "");
    if (!Set.of("csr", "csc", "coo").contains(layout)) {
      throw source.error(
          "holds a sparse matrix of format " + Source.quote(layout) + "; save it after .tocsr()");
    }
    Vector shape = vector("shape", 2);
    long declaredRows = shape.nextIndex();
    long declaredColumns = shape.nextIndex();
    this.data = vector("data", -1);
    this.entries = (int) data.length;
    Triplets.checkShape(declaredRows, declaredColumns, entries, source);
    this.rows = (int) declaredRows;
    this.columns = (int) declaredColumns;
  }

  @Override
  public String format() {
    return "npz, SciPy " + layout.toUpperCase(Locale.ROOT);
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Size size() {
    return new Size(rows, entries);
  }

  @Override
  public Precision precision() {
    return data.header.type().naturalPrecision();
  }

  @Override
  public SparseRows rows(int indexBase, MemoryBudget budget) throws IOException {
    if (layout.equals("csr")) {
      return new Compressed(rows, columns);
    }
    Triplets triplets = new Triplets(rows, columns, entries, source, budget);
    if (layout.equals("csc")) {
      Compressed transpose = new Compressed(columns, rows);
      for (int j = 0; j < columns; j++) {
        for (long left = transpose.nextLength(); left > 0; left--) {
          triplets.put(transpose.nextIndex(), j, data.nextValue());
        }
      }
      return triplets;
    }
    boolean stacked = !archive.has("row");
    Vector first = stacked ? vector("coords", 2L * entries) : vector("row", entries);
    Vector second = stacked ? vector("coords", 2L * entries) : vector("col", entries);
    second.in.skip(stacked ? entries : 0);
    for (int entry = 0; entry < entries; entry++) {
      triplets.put(inside(first, rows), inside(second, columns), data.nextValue());
    }
    return triplets;
  }

  private int inside(Vector indices, int size) throws IOException {
    long index = indices.nextIndex();
    if (index >= size) {
      throw indices.member.error(
          "has the index %s, outside the declared %s x %s".formatted(index, rows, columns));
    }
    return (int) index;
  }

  /** A length of -1 accepts any vector. */
  private Vector vector(String name, long length) throws IOException {
    Vector vector = new Vector(archive.open(name));
    if (length < 0 ? vector.header.shape().size() != 1 : vector.length != length) {
      throw vector.member.error("is " + vector.header + ", which does not suit the matrix");
    }
    return vector;
  }

  /** The rows of a CSR matrix, or the columns of a CSC one. */
  private final class Compressed extends SparseRows {
    private final Vector starts;
    private final Vector indices = vector("indices", entries);
    private final int lines;
    private final int length;
    private int line;
    private long end;

    Compressed(int lines, int length) throws IOException {
      this.starts = vector("indptr", lines + 1L);
      this.lines = lines;
      this.length = length;
      if (starts.nextIndex() != 0) {
        throw starts.member.error("does not start at 0");
      }
    }

    long nextLength() throws IOException {
      long start = end;
      end = starts.nextIndex();
      line++;
      if (end < start || end > entries || (line == lines && end != entries)) {
        throw starts.member.error("does not rise from 0 to the " + entries + " entries");
      }
      return end - start;
    }

    int nextIndex() throws IOException {
      return inside(indices, length);
    }

    @Override
    protected boolean read() throws IOException {
      if (line == lines) {
        return false;
      }
      long count = nextLength();
      Triplets.checkRowLength(count, line, source);
      for (; count > 0; count--) {
        add(nextIndex(), data.nextValue());
      }
      return true;
    }
  }

  private static final class Vector {
    final Source member;
    final ArrayHeader header;
    final ElementStream in;
    final long length;

    Vector(Source member) throws IOException {
      this.member = member;
      this.header = ArrayHeader.readMaybeEmpty(member);
      this.in = new ElementStream(member, header);
      this.length = (long) header.rows() * header.columns();
      if (header.fortranOrder() && header.columns() > 1) {
        throw member.error("is in Fortran order; save the matrix after .tocsr()");
      }
    }

    double nextValue() throws IOException {
      double value = in.next();
      if (!Double.isFinite(value)) {
        throw member.error("holds " + value + ", and a sparse matrix's values must be finite");
      }
      return value;
    }

    long nextIndex() throws IOException {
      double value = in.next();
      if (!(value >= 0 && value == Math.rint(value))) {
        throw member.error("holds " + value + ", which is no index");
      }
      return (long) value;
    }
  }
}
