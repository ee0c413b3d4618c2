package io.lowspan.formats.internal.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.InputFile;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.PqList;
import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.CellReader;
import io.lowspan.formats.internal.table.Cells;
import io.lowspan.formats.internal.table.Names;
import io.lowspan.formats.internal.text.Numerals;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A Parquet file, read by Hardwood. A list of numbers is as many columns as its first row has. */
public final class ParquetTable implements CellReader {
  private final Source source;
  private final ParquetFileReader file;
  private final List<ParquetField> fields = new ArrayList<>();

  /** Each field's first column, and then the width. */
  private final int[] starts;

  private final List<ParquetField> fieldOfColumn = new ArrayList<>();
  private final List<String> names;

  /** Reads the footer of a source that {@link #matches}. */
  public ParquetTable(Source source) throws IOException {
    this.source = source;
    Path path = source.asFile();
    this.file = guarded(() -> ParquetFileReader.open(InputFile.of(path)));
    source.own(file::close);
    Limits.checkInflation(
        Files.size(path),
        file.getFileMetaData().rowGroups().stream().mapToLong(RowGroup::totalByteSize).sum(),
        source);
    long rows = file.getFileMetaData().numRows();
    if (rows < 0
        || rows != file.getFileMetaData().rowGroups().stream().mapToLong(RowGroup::numRows).sum()) {
      throw source.error("is damaged: its row groups do not add up to its " + rows + " rows");
    }
    var nodes = file.getFileSchema().getRootNode().children();
    for (int index = 0; index < nodes.size(); index++) {
      ParquetField field = ParquetField.of(index, nodes.get(index));
      if (field.isRowNames()) {
        source.notice("its column " + field.name() + " holds row names, and is left out");
      } else {
        fields.add(field);
      }
    }
    int[] lengths = guarded(this::lengths);
    if (Arrays.stream(lengths).asLongStream().sum() > Limits.TABLE_COLUMNS) {
      throw source.error("has more than " + Limits.TABLE_COLUMNS + " columns, the limit");
    }
    this.starts = new int[fields.size() + 1];
    List<String> headings = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      ParquetField field = fields.get(f);
      for (int at = 0; at < lengths[f]; at++) {
        headings.add(field.isList() ? field.name() + "[" + at + "]" : field.name());
        fieldOfColumn.add(field);
      }
      starts[f + 1] = headings.size();
    }
    this.names = Names.distinct(headings);
  }

  public static boolean matches(Source source) throws IOException {
    return Arrays.equals(source.peek(4), "PAR1".getBytes(US_ASCII));
  }

  private int[] lengths() {
    int[] lengths = fields.stream().mapToInt(field -> field.isList() ? 0 : 1).toArray();
    if (Arrays.stream(lengths).allMatch(length -> length > 0)) {
      return lengths;
    }
    try (RowReader row = file.rowReader()) {
      while (Arrays.stream(lengths).anyMatch(length -> length == 0) && row.hasNext()) {
        row.next();
        for (int f = 0; f < lengths.length; f++) {
          if (lengths[f] == 0 && fields.get(f).value(row) instanceof PqList list) {
            lengths[f] = list.size();
          }
        }
      }
    }
    return lengths;
  }

  /** Hardwood tells of damage with exceptions of many types, and allocates what a page declares. */
  private <T> T guarded(Source.Pass<T> step) throws IOException {
    try {
      return step.run();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (String.valueOf(e.getMessage()).startsWith(source.name())) {
        throw e;
      }
      String cause = Objects.toString(e.getMessage(), e.getClass().getSimpleName());
      throw source.error(
          "cannot be read as Parquet, and may be damaged or cut short (" + cause + ")");
    }
  }

  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public int columns() {
    return names.size();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public int usualTarget() {
    int column = names.size() - 1;
    while (column >= 0 && fieldOfColumn.get(column).isList()) {
      column--;
    }
    return column >= 0 ? column : names.size() - 1;
  }

  @Override
  public boolean isTable() {
    return true;
  }

  @Override
  public int mostRows(int limit) {
    return (int) Math.min(limit, file.getFileMetaData().numRows());
  }

  @Override
  public Precision precision(int[] columns) {
    List<ParquetField> numeric =
        Arrays.stream(columns)
            .mapToObj(fieldOfColumn::get)
            .filter(ParquetField::isNumeric)
            .toList();
    boolean narrow = !numeric.isEmpty() && numeric.stream().allMatch(ParquetField::fitsFloat);
    return narrow ? Precision.F32 : Precision.F64;
  }

  @Override
  public boolean holdsWords(int column) {
    return fieldOfColumn.get(column).isTextual();
  }

  @Override
  public boolean canRead(int column) {
    return fieldOfColumn.get(column).element() != null;
  }

  @Override
  public Cells cells(Cells.Want[] wants, MemoryBudget budget) throws IOException {
    RowReader rows = guarded(file::rowReader);
    source.own(rows::close);
    return new Rows(rows, wants);
  }

  private final class Rows extends Cells {
    private final RowReader in;
    private long row;

    Rows(RowReader in, Want[] wants) {
      super(wants);
      this.in = in;
    }

    @Override
    public boolean next() throws IOException {
      return guarded(this::read);
    }

    private boolean read() throws IOException {
      if (!in.hasNext()) {
        return false;
      }
      in.next();
      row++;
      for (int f = 0; f < fields.size(); f++) {
        int first = starts[f];
        while (first < starts[f + 1] && wants[first] == Want.NOTHING) {
          first++;
        }
        if (first < starts[f + 1]) {
          read(fields.get(f), starts[f], starts[f + 1] - starts[f]);
        }
      }
      return true;
    }

    private void read(ParquetField field, int first, int length) throws IOException {
      if (field.element() == null) {
        throw source.error(
            Names.describe(names, first)
                + " is not numbers, words or a list of numbers; --ignore leaves it out");
      }
      switch (field.value(in)) {
        case null -> IntStream.range(first, first + length).forEach(j -> setWord(j, null));
        case PqList list when list.size() != length ->
            throw source.error(
                "%s: the list %s has %s values, but its first row had %s"
                    .formatted(place(), Source.quote(field.name()), list.size(), length));
        case PqList list -> {
          for (int at = 0; at < length; at++) {
            setNumber(first + at, field.number(list, at));
          }
        }
        // Rounding could merge two categories.
        case Long whole when wants[first] == Want.WORD -> setWord(first, whole.toString());
        case Number number -> setNumber(first, field.number(number));
        case byte[] bytes -> setText(first, new String(bytes, UTF_8));
        case Object other -> setText(first, other.toString());
      }
    }

    /** As a CSV file of the same table would be read. */
    private void setText(int column, String text) {
      String word = Normalizer.normalize(text.strip(), Normalizer.Form.NFC);
      setWord(column, word.isEmpty() ? null : word);
      if (wants[column] == Want.NUMBER) {
        numbers()[column] = Numerals.plain(word);
      }
    }

    @Override
    public String place() {
      return "row " + row;
    }
  }
}
