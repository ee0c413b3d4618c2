package io.lowspan.formats.internal.csv;

import io.lowspan.formats.internal.table.Cells;
import io.lowspan.formats.internal.text.Numerals;
import io.lowspan.formats.internal.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The rows of a CSV file, below its header. */
final class CsvCells extends Cells {
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt):?");
  private static final int LONGEST_TOTAL = 13;

  private final Text text;
  private final CsvColumns columns;
  private final DecimalMark decimal;
  private final Predicate<String> isMissing;
  private final boolean numbersMayBeMissing;
  private final Records records;

  /** The currency or per cent sign that each column has shown, or 0. */
  private final char[] units;

  private long rows;
  private boolean filled;
  private long totals;
  private long totalRow;
  private long totalLine;
  private boolean marked;
  private boolean comment;
  private boolean spills;

  CsvCells(
      Text text,
      Records.Syntax syntax,
      CsvColumns columns,
      DecimalMark decimal,
      Predicate<String> isMissing,
      boolean numbersMayBeMissing,
      Want[] wants)
      throws IOException {
    super(wants);
    this.text = text;
    this.columns = columns;
    this.decimal = decimal;
    this.isMissing = isMissing;
    this.numbersMayBeMissing = numbersMayBeMissing;
    this.units = new char[wants.length];
    this.records = new Records(text.reader(), syntax, text.source(), this::field);
  }

  /** Passes over so many lines, or over all of them if the number is negative. */
  void skipLines(long count) throws IOException {
    if (count < 0) {
      text.source().transferTo(OutputStream.nullOutputStream());
    } else {
      records.skipLines((int) count);
    }
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      filled = false;

      spills = false;
      if (!records.next()) {
        return false;
      }
      boolean fits = records.fields() >= columns.fields() && !spills;
      // Only quotes tell a lone missing value from a blank line.
      if (fits && (filled || (columns.fields() == 1 && records.hasQuotes()))) {
        rows++;
        return true;
      }
      if (!filled && records.fields() > 1) {
        text.source().notice("lines with only separators in them are left out");
      } else if (filled && !comment && !(marked && records.fields() == 1)) {
        throw misfit();
      }
    }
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

  private void field(int index, char[] buffer, int from, int to) throws IOException {
    int column = columns.ofField(index);

    filled |= from < to;
    if (index == 0) {
      lead(buffer, from, to);
    }
    if (column < 0) {
      spills |= column == CsvColumns.EMPTY && from < to;
      return;
    }
    Want want = wants[column];
    double plain =
        want == Want.NUMBER && !numbersMayBeMissing
            ? Numerals.plain(buffer, from, to, decimal.mark())
            : Double.NaN;
    if (!Double.isNaN(plain)) {
      numbers()[column] = plain;
    } else if (want != Want.NOTHING) {
      setUnusual(column, text.word(buffer, from, to));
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
      totalRow = rows + 1;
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

  private void setUnusual(int column, String cell) throws IOException {
    if (isMissing.test(cell)) {
      setWord(column, null);
      return;
    }
    double number = wants[column] == Want.WORD ? Double.NaN : decimal.read(cell, records.line());
    if (Double.isNaN(number) || !keepsUnit(column, cell)) {
      setWord(column, cell);
    } else {
      numbers()[column] = number;
    }
  }

  /** Dollars among euros are a stray word. */
  private boolean keepsUnit(int column, String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '%' || Character.getType(c) == Character.CURRENCY_SYMBOL) {
        units[column] = units[column] == 0 ? c : units[column];
        return units[column] == c;
      }
    }
    return true;
  }

  @Override
  public String place() {
    return "line " + records.line();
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
