package io.lowspan.formats.internal.csv;

import io.lowspan.formats.internal.csv.Sample.Line;
import io.lowspan.formats.internal.io.Source;
import io.lowspan.solver.internal.schema.NameIndex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells the titles, the header and the data of a sample apart. */
final class Heading {
  private final Sample sample;
  private final List<Line> lines;
  private final Predicate<String> isMissing;
  private final Source source;
  private final int width;

  /** The columns that hold numbers, whatever stands above them. */
  private final BitSet numeric = new BitSet();

  private List<String> names = List.of();
  private int firstRow;

  Heading(
      Sample sample,
      Optional<Boolean> hasHeader,
      @Nullable Expected expected,
      Predicate<String> isMissing,
      Source source)
      throws IOException {
    this.sample = sample;
    this.lines = sample.lines();
    this.isMissing = isMissing;
    this.source = source;
    List<Line> usual = sample.usualLines();
    Optional<Line> known =
        expected == null || hasHeader.isPresent() ? Optional.empty() : expected.headerIn(sample);
    int used = usual.stream().mapToInt(Line::usedWidth).max().orElseThrow();
    // The header settles the width, unless NumPy's mark or R's row names make it differ.
    this.width =
        known
            .filter(
                line -> usual.getLast().number() <= line.number() || line.usedWidth() > used + 1)
            .map(Line::usedWidth)
            .orElse(used);
    List<Line> lower = usual.subList(usual.size() > 1 ? 1 : 0, usual.size());
    for (int j = 0; j < width; j++) {
      int column = j;
      long numbers = lower.stream().filter(line -> line.numbers().get(column)).count();
      numeric.set(
          j, numbers > 0 && numbers >= lower.stream().filter(line -> isWord(line, column)).count());
    }
    if (known.isPresent() && !namesIn(known.get()).isEmpty()) {
      names = namesIn(known.get());
      firstRow = lines.indexOf(known.get()) + 1;
      noticeTitles(firstRow - 1);
    } else if (hasHeader.isEmpty()) {
      find(expected);
    } else if (hasHeader.get()) {
      names = namesIn(lines.getFirst());
      firstRow = 1;
      if (names.isEmpty()) {
        throw misfit(lines.getFirst(), usual.getLast());
      }
    }
  }

  /** Returns the number of fields in a row, empty ones at the end of every row apart. */
  int width() {
    return width;
  }

  /** Returns a name, perhaps empty, for each field; none if there is no header. */
  List<String> names() {
    return names;
  }

  List<Line> rows() {
    return lines.subList(firstRow, lines.size());
  }

  /** Returns the line after which the data starts. */
  long lastLineAbove() {
    if (!names.isEmpty()) {
      return sample.endOf(lines.get(firstRow - 1));
    }
    return firstRow < lines.size() ? lines.get(firstRow).number() - 1 : -1;
  }

  private void find(@Nullable Expected expected) throws IOException {
    int data = indexOf(0, this::isData);
    if (data == lines.size()) {
      data = Math.min(indexOf(0, this::isFull) + 1, lines.size());
    }
    // The header is the highest row of words that only rows of the table's width part from the
    // data.
    int top = data;
    while (top > 0 && (fits(lines.get(top - 1)) || lines.get(top - 1).isComment())) {
      top--;
    }
    int header = indexOf(top, this::isHeader);
    for (int i = header + 1; i < data && lines.get(header).isComment(); i++) {
      header = isHeader(lines.get(i)) ? i : header;
    }
    if (header >= data && top > 0 && isOddHeader(lines.get(top - 1))) {
      header = top - 1;
    } else if (header >= data && data < lines.size() && namesByNumbers(data, expected == null)) {
      header = data;
    } else if (header >= data
        || (expected != null && numeric.isEmpty() && expected.holdsCategory(lines.get(header)))) {
      header = -1;
    }
    firstRow = header >= 0 ? header + 1 : indexOf(top, line -> !isTitle(line));
    if (header >= 0 && !isClassList(lines.get(header))) {
      names = namesIn(lines.get(header));
    }
    if (header < 0) {
      checkTitles();
      checkYears();
    }
    if (!names.isEmpty() && numbersAboveNumbers(lines.get(header)) > 0) {
      source.notice(
          "line %s has numbers, but is taken for the header; --no-header makes it data"
              .formatted(lines.get(header).number()));
    }
    noticeTitles(names.isEmpty() ? firstRow : header);
  }

  private boolean namesByNumbers(int index, boolean training) throws IOException {
    Line line = lines.get(index);
    if (countsColumns(line)) {
      return true;
    }
    NumberHeader verdict = NumberHeader.of(line, lines.subList(index + 1, lines.size()));
    if (verdict == NumberHeader.PERHAPS && training) {
      throw ambiguous(line, "has numbers in order that are unlike the rows below");
    }
    return verdict == NumberHeader.YES;
  }

  private void noticeTitles(int titles) {
    if (titles > 0) {
      source.notice(
          "the table starts at line %s; what is above it is left out"
              .formatted(lines.get(Math.min(titles, lines.size() - 1)).number()));
    }
  }

  private int indexOf(int from, Predicate<Line> test) {
    return IntStream.range(from, lines.size())
        .filter(i -> test.test(lines.get(i)))
        .findFirst()
        .orElse(lines.size());
  }

  private boolean isWord(Line line, int column) {
    return !line.numbers().get(column) && !isMissing.test(line.cell(column));
  }

  private long wordsAboveNumbers(Line line) {
    return numeric.stream().filter(column -> isWord(line, column)).count();
  }

  private long numbersAboveNumbers(Line line) {
    return numeric.stream().filter(line.numbers()::get).count();
  }

  private boolean fits(Line line) {
    return line.width() >= width && line.usedWidth() <= width;
  }

  private boolean isFull(Line line) {
    return fits(line) && 2 * (line.filled() + (line.cell(0).isEmpty() ? 1 : 0)) > width;
  }

  private boolean isData(Line line) {
    return isFull(line)
        && !line.isComment()
        && !isClassList(line)
        && numbersAboveNumbers(line) > wordsAboveNumbers(line);
  }

  private boolean isHeader(Line line) {
    if (!isFull(line) || (line.isComment() && line.cell(0).equals("#") && isSpaced())) {
      return false;
    }
    if (!numeric.isEmpty()) {
      // A year may be a name, but a fraction is data.
      return wordsAboveNumbers(line) > 0
          && line.numbers().stream().allMatch(j -> line.cell(j).matches("\\d+"));
    }
    // Among words, a name is one that its column does not repeat.
    return IntStream.range(0, width)
        .allMatch(j -> lines.stream().filter(row -> row.cell(j).equals(line.cell(j))).count() == 1);
  }

  /** R writes no name for its row names, and NumPy puts a mark before the first. */
  private boolean isOddHeader(Line line) {
    return line.numbers().isEmpty() && !namesIn(line).isEmpty();
  }

  private List<String> namesIn(Line line) {
    List<String> cells = new ArrayList<>(line.cells());
    if (fits(line)) {
      String bare = cells.getFirst().replaceFirst("^# +", "");
      if (new NameIndex(cells.subList(1, cells.size())).find(bare) < 0) {
        cells.set(0, bare);
      }
      return cells.subList(0, width);
    }
    if (isSpaced() && line.width() == width + 1 && cells.getFirst().matches("#|\\w+:")) {
      return cells.subList(1, width + 1);
    }
    if (line.width() == width - 1 && line.filled() == line.width() && width > 2) {
      List<Line> below = lines.subList(lines.indexOf(line) + 1, lines.size());
      cells.addFirst("");
      return CsvColumns.areRowNames(below, false) ? cells : List.of();
    }
    return List.of();
  }

  /** scikit-learn's samples start with their numbers of rows and features, and the classes. */
  private boolean isClassList(Line line) {
    return line.equals(lines.getFirst())
        && line.numbers().cardinality() == 2
        && line.filled() > 3
        && line.cell(0).matches("\\d+")
        && line.cell(1).equals(Integer.toString(width - 1))
        && numeric.cardinality() == width;
  }

  /** pandas numbers the columns that have no name. */
  private boolean countsColumns(Line line) throws IOException {
    int first = line.cell(0).isEmpty() ? 1 : 0;
    int count = 0;
    while (line.cell(first + count).equals(Integer.toString(count))) {
      count++;
    }
    if (count < 3 || first + count < width - 1) {
      return false;
    }
    boolean fractions =
        sample.usualLines().stream()
            .flatMap(row -> row.cells().stream().skip(first).limit(width - 1L - first))
            .anyMatch(cell -> cell.contains(".") || cell.contains(","));
    if (first == 0 && !fractions && wordsAboveNumbers(line) == 0) {
      throw ambiguous(line, "counts 0, 1, 2");
    }
    return true;
  }

  private boolean isTitle(Line line) {
    return line.isComment()
        || isClassList(line)
        || (width > 1 && line.filled() == 1 && line.numbers().isEmpty() && isWord(line, 0));
  }

  /** With no header in sight, a line of another width may be a header that the rows do not fit. */
  private void checkTitles() throws IOException {
    if (firstRow == 0 || firstRow == lines.size()) {
      return;
    }
    Line above = lines.get(firstRow - 1);
    Line row = lines.get(firstRow);
    if (isSpaced() ? above.isMostlyNumbers() : !isTitle(above)) {
      throw misfit(above, row);
    }
    boolean commaNumbers =
        sample.syntax().separator() == ','
            && width == 2
            && above.width() == 1
            && !above.isComment()
            && rows().stream().allMatch(line -> line.cell(1).matches("\\d*"));
    if (commaNumbers && numeric.cardinality() == 2) {
      throw source.error(
          "may be one column with decimal commas, or two under a title; give --separator ';' or --skip "
              + above.number());
    }
  }

  private void checkYears() throws IOException {
    Line first = lines.get(Math.min(firstRow, lines.size() - 1));
    List<String> cells = first.numbers().stream().mapToObj(first::cell).toList();
    boolean years =
        cells.size() > 2
            && cells.stream().allMatch(cell -> cell.matches("(19|20)\\d\\d"))
            && cells.equals(cells.stream().distinct().sorted().toList());
    if (years) {
      throw ambiguous(first, "holds rising years");
    }
  }

  private IOException ambiguous(Line line, String what) {
    return source.error(
        "line %s %s, which may be the columns' names or data; give --header or --no-header"
            .formatted(line.number(), what));
  }

  private IOException misfit(Line above, Line row) {
    return source.error(
        "line %s has %s fields, but line %s has %s; if the table starts there, give --skip %s"
            .formatted(above.number(), above.width(), row.number(), row.width(), row.number() - 1));
  }

  private boolean isSpaced() {
    return sample.syntax().separator() == Records.BLANKS;
  }
}
