package io.lowspan.formats.internal.csv;

import io.lowspan.formats.internal.table.Cells;
import io.lowspan.formats.internal.text.Numerals;
import io.lowspan.formats.internal.text.Text;
import io.lowspan.solver.internal.schema.Markers;
import io.lowspan.solver.internal.schema.WrittenNumbers;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.regex.Pattern;

/** The rows of a CSV file, below its header. */
final class CsvCells extends Cells {
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt):?");
  private static final int LONGEST_TOTAL = 13;

  private final Text text;
  private final CsvColumns columns;
  private final DecimalMark decimal;
  private final Markers markers;
  private final boolean quotesTell;
  private final char separator;
  private final Records records;
  private long rows;
  private boolean filled;
  private long totals;
  private long totalRow;
  private long totalLine;
  private boolean marked;
  private boolean comment;
  private boolean spills;

  /** Empty rows are given out once it is known whether a filled one follows them. */
  private long emptyAhead;

  private boolean filledAhead;
  private Row row = Row.FILLED;
  private long line;

  /** It passes over so many lines, or over all of them if the number is negative. */
  CsvCells(
      Text text,
      long linesAbove,
      Sample sample,
      CsvColumns columns,
      DecimalMark decimal,
      Markers markers,
      Want[] wants)
      throws IOException {
    super(wants);
    this.text = text;
    this.columns = columns;
    this.decimal = decimal;
    this.markers = markers;
    this.quotesTell = !sample.isAllQuoted();
    this.separator = sample.syntax().separator();
    BufferedReader in = new BufferedReader(text.reader());
    long skipped = 0;
    while (skipped != linesAbove && in.readLine() != null) {
      skipped++;
    }
    this.records = new Records(in, skipped, sample.syntax(), text.source(), this::field);
  }

  @Override
  public boolean next() throws IOException {
    if (emptyAhead == 0 && !filledAhead) {
      filledAhead = readToFilledRow();
      // Blank lines at the end of a file are no rows.
      emptyAhead = filledAhead || columns.fields() > 1 ? emptyAhead : 0;
    } else {
      line++;
    }
    if (emptyAhead > 0) {
      emptyAhead--;
      row = filledAhead ? Row.EMPTY : Row.TRAILING;
      return true;
    }
    row = Row.FILLED;
    line = records.line();
    boolean found = filledAhead;
    filledAhead = false;
    return found;
  }

  private boolean readToFilledRow() throws IOException {
    while (true) {
      filled = false;
      spills = false;
      if (!records.next()) {
        return false;
      }
      // A blank line has no field.
      boolean fits = Math.max(1, records.fields()) >= columns.fields() && !spills;
      if (fits && (filled || (columns.fields() == 1 && records.hasQuotes()))) {
        rows += emptyAhead + 1;
        return true;
      }
      if (!filled && fits) {
        line = emptyAhead++ == 0 ? records.line() : line;
      } else if (filled && !comment && !(marked && records.fields() == 1)) {
        line = records.line();
        throw misfit();
      }
    }
  }

  @Override
  public void copy(int column) {
    copies[column] = "";
  }

  @Override
  public Row row() {
    return row;
  }

  private IOException misfit() {
    int fields = records.fields();
    return text.source()
        .error(
            fields == columns.fields()
                ? place() + " has a value in a column with no name"
                : "%s has %s field%s, but the table has %s%s"
                    .formatted(
                        place(),
                        fields,
                        fields == 1 ? "" : "s",
                        columns.fields(),
                        rows == 0
                            ? "; --skip and --separator settle where and how it starts"
                            : ""));
  }

  private void field(int index, char[] buffer, int from, int to, boolean quoted)
      throws IOException {
    if (quoted) {
      requireOneRow(index, buffer, from, to);
    }
    int column = columns.ofField(index);

    filled |= from < to;
    if (index == 0) {
      lead(buffer, from, to);
    }
    if (column < 0) {
      spills |= column == CsvColumns.EMPTY && from < to;
      return;
    }
    if (copies[column] != null) {
      copies[column] = new String(buffer, from, to - from);
    }
    Want want = wants[column];
    double plain =
        want == Want.NUMBER ? Numerals.plain(buffer, from, to, decimal.mark()) : Double.NaN;
    if (!Double.isNaN(plain)) {
      numbers()[column] = plain;
    } else if (want != Want.NOTHING) {
      setUnusual(column, Text.word(buffer, from, to), quoted);
    }
  }

  /** Refuses a field that is the rows between two stray quotes, such as marks for inches. */
  private void requireOneRow(int index, char[] buffer, int from, int to) throws IOException {
    int at = from;
    while (at < to && buffer[at] != '\n' && buffer[at] != '\r') {
      at++;
    }
    if (at < to && columns.areRows(new String(buffer, from, to - from), index, separator)) {
      throw text.source()
          .error(
              "line %s opens a quote that takes in the rows below it; %s"
                  .formatted(records.line(), Records.QUOTE_ADVICE));
    }
  }

  /** A row's first field may show that it is no data. */
  private void lead(char[] buffer, int from, int to) {
    char first = from < to ? buffer[from] : ' ';
    marked = first == '#';
    comment = marked && (from + 1 == to || buffer[from + 1] == ' ');
    if ("TtSsGg".indexOf(first) >= 0
        && to - from <= LONGEST_TOTAL
        && TOTAL.matcher(new String(buffer, from, to - from)).matches()) {
      totals++;
      totalRow = rows + emptyAhead + 1;
      totalLine = records.line();
    }
  }

  @Override
  public void checkLastRow() throws IOException {
    if (totals == 1 && totalRow == rows) {
      throw text.source()
          .error(
              "line %s looks like a total of the rows above; --rows %s leaves it out, and --rows %s keeps it"
                  .formatted(totalLine, rows - 1, rows));
    }
  }

  private void setUnusual(int column, String cell, boolean quoted) throws IOException {
    if (cell.isEmpty()) {
      setWord(column, null);
    } else if (markers.isUsual(cell)) {
      setMarker(column, cell, quoted && quotesTell);
    } else {
      double number = wants[column] == Want.WORD ? Double.NaN : decimal.read(cell, records.line());
      setSpelled(
          column, Double.isNaN(number) || !keepsUnit(column, cell) ? Double.NaN : number, cell);
    }
  }

  /** Dollars among euros are a stray word. */
  private boolean keepsUnit(int column, String cell) {
    char unit = WrittenNumbers.unitOf(cell);
    if (unit(column) == 0) {
      setUnit(column, unit);
    }
    return unit == 0 || unit == unit(column);
  }

  @Override
  public String place() {
    return "line " + line;
  }

  @Override
  public boolean isDamaged(String word) {
    return text.isDamaged(word);
  }

  @Override
  public boolean hasRefused(String word) {
    return Numerals.isNumber(word);
  }

  @Override
  public boolean isNumber(String word) {
    return decimal.isNumber(word);
  }

  @Override
  public String adviceOn(String word) {
    if (Numerals.isNumber(word)) {
      return isNumber(word)
          ? "; its unit is not the column's"
          : "; --decimal sets the decimal mark";
    }
    return rows == 1 ? "; --header and --skip say where the data starts" : "";
  }
}
