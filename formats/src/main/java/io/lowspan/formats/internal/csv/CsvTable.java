package io.lowspan.formats.internal.csv;

import io.lowspan.formats.Dialect;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.CellReader;
import io.lowspan.formats.internal.table.Cells;
import io.lowspan.formats.internal.text.Numerals;
import io.lowspan.formats.internal.text.Text;
import io.lowspan.memory.MemoryBudget;
import io.lowspan.memory.Precision;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** Text with a row on each line, in the dialect that its first lines show. */
public final class CsvTable implements CellReader {
  /** How much of a text is looked at, unless its lines are very long. */
  public static final int SAMPLE_BYTES = 1 << 16;

  private static final Set<String> MISSING_WORDS =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "\\n", "?");
  private static final int LONGEST_MISSING_WORD = 4;

  private final Text text;
  private final Predicate<String> isMissing;
  private final List<String> missingWords;
  private final Records.Syntax syntax;
  private final CsvColumns columns;
  private final DecimalMark decimal;
  private final long linesAbove;

  public CsvTable(Text text, Dialect dialect) throws IOException {
    this.text = text;
    Set<String> ownWords = dialect.missingWords();
    this.isMissing =
        cell ->
            ownWords.contains(cell)
                || (cell.length() <= LONGEST_MISSING_WORD
                    && MISSING_WORDS.contains(cell.toLowerCase(Locale.ROOT)));
    this.missingWords = ownWords.stream().sorted().toList();
    int skipped = dialect.skippedLines();
    Source source = text.source();
    String start = text.firstLines(SAMPLE_BYTES, skipped);
    Sample sample = Sample.of(text, start, skipped, dialect.separator());
    Heading heading = new Heading(sample, dialect.header(), isMissing, source);
    this.syntax = sample.syntax();
    this.columns = new CsvColumns(heading, isMissing, source);
    this.decimal =
        new DecimalMark(dialect.decimalMark(), syntax.separator(), heading.rows(), source);
    this.linesAbove = heading.lastLineAbove();
  }

  @Override
  public String format() {
    String kind =
        switch (syntax.separator()) {
          case ',' -> "CSV";
          case '\t' -> "TSV";
          case ';' -> "CSV with semicolons";
          case Records.BLANKS -> "text in columns";
          default -> "CSV with " + syntax.separator();
        };
    return kind
        + (decimal.mark() == ',' ? ", decimal commas" : "")
        + (names().isEmpty() ? ", no header" : "");
  }

  /** Returns whether this is one column with no header. */
  public boolean isBare() {
    return columns() == 1 && names().isEmpty();
  }

  public Text text() {
    return text;
  }

  @Override
  public int columns() {
    return columns.count();
  }

  @Override
  public List<String> names() {
    return columns.names();
  }

  @Override
  public List<String> missingWords() {
    return missingWords;
  }

  @Override
  public boolean isTable() {
    return true;
  }

  @Override
  public int mostRows(int limit) throws IOException {
    return text.source().rehearse(() -> LineCount.mostRows(text.source(), columns.fields(), limit));
  }

  @Override
  public Precision precision(int[] features) {
    return Precision.F64;
  }

  @Override
  public boolean holdsWords(int column) {
    return columns.holdsWords(column);
  }

  @Override
  public Cells cells(Cells.Want[] wants, MemoryBudget budget) throws IOException {
    boolean numbersMayBeMissing = missingWords.stream().anyMatch(Numerals::isNumber);
    CsvCells cells =
        new CsvCells(text, syntax, columns, decimal, isMissing, numbersMayBeMissing, wants);
    cells.skipLines(linesAbove);
    return cells;
  }
}
