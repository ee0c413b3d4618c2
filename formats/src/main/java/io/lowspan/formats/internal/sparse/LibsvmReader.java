package io.lowspan.formats.internal.sparse;

import io.lowspan.formats.internal.io.Source;
import io.lowspan.formats.internal.table.SparseReader;
import io.lowspan.formats.internal.table.SparseRows;
import io.lowspan.formats.internal.text.Text;
import io.lowspan.formats.internal.text.Tokens;
import io.lowspan.memory.MemoryBudget;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** LIBSVM or svmlight text: {@code label [qid:N] index:value ... [# comment]}. */
public final class LibsvmReader implements SparseReader {
  private static final int TELLING_LINES = 20;
  private static final int TELLING_CHARACTERS = 200;

  /** A label and a pair, or a word and two pairs. A date and a time of day are neither. */
  private static final Pattern START =
      Pattern.compile(
          "\\s*([+-]?[\\d.,]+([eE][+-]?\\d+)?|\\w+\\s+\\d+:[-+\\d.eE]+)"
              + "(\\s+qid:\\d+)?\\s+\\d+:[-+\\w.]+(\\s*$|\\s*#|\\s+\\d+:)");

  private record Survey(Size size, int indexBase, int columns) {}

  private final Text text;
  private final OptionalInt chosenBase;
  private @Nullable Survey survey;

  public LibsvmReader(Text text, OptionalInt chosenBase) {
    this.text = text;
    this.chosenBase = chosenBase;
  }

  /** Returns whether one of a text's first lines begins as this format's rows do. */
  public static boolean matches(String firstLines) {
    return firstLines
        .lines()
        .filter(line -> line.indexOf(':') >= 0 && !line.startsWith("#"))
        .limit(TELLING_LINES)
        .map(line -> line.substring(0, Math.min(line.length(), TELLING_CHARACTERS)))
        .anyMatch(line -> START.matcher(line).lookingAt());
  }

  @Override
  public String format() {
    return "LIBSVM";
  }

  @Override
  public boolean hasLabels() {
    return true;
  }

  @Override
  public boolean isOpenEnded() {
    return true;
  }

  @Override
  public int columns() throws IOException {
    return survey().columns();
  }

  @Override
  public Size size() throws IOException {
    return survey().size();
  }

  @Override
  public int indexBase() throws IOException {
    return survey().indexBase();
  }

  @Override
  public SparseRows rows(int indexBase, MemoryBudget budget) throws IOException {
    return new Rows(chosenBase.orElse(indexBase), true);
  }

  /** The file declares neither its size nor its index base, so a first pass reads the indices. */
  private Survey survey() throws IOException {
    if (survey == null) {
      survey = text.source().rehearse(this::measure);
    }
    return survey;
  }

  private Survey measure() throws IOException {
    int offset = chosenBase.orElse(0);
    Rows rows = new Rows(offset, false);
    int count = 0;
    long entries = 0;
    int lowest = 1;
    int highest = -1;
    for (; rows.next(); count++) {
      if (count == Integer.MAX_VALUE) {
        throw rows.tokens.error("a matrix has at most " + count + " rows");
      }
      if (rows.count() > 0) {
        entries += rows.count();
        lowest = Math.min(lowest, rows.columns()[0]);
        highest = Math.max(highest, rows.columns()[rows.count() - 1]);
      }
    }
    int base = chosenBase.orElse(lowest);
    long columns = Math.max(0, highest + 1L + offset - base);
    return new Survey(new Size(count, entries), base, Math.clamp(columns, 0, Integer.MAX_VALUE));
  }

  private final class Rows extends SparseRows {
    private final Tokens tokens = new Tokens(text, '#');
    private final int base;
    private final boolean readsValues;
    private double label;

    Rows(int base, boolean readsValues) throws IOException {
      this.base = base;
      this.readsValues = readsValues;
    }

    @Override
    public double label() {
      return label;
    }

    @Override
    protected boolean read() throws IOException {
      if (!tokens.nextLine()) {
        return false;
      }
      label = tokens.number();
      if (Double.isNaN(label)) {
        throw tokens.error(
            "the label %s is not a finite number%s"
                .formatted(
                    Source.quote(tokens.token()),
                    tokens.offsetOf(',') > 0
                        ? "; LIBSVM text with lists of labels or decimal commas is not supported"
                        : ", as it must be in LIBSVM text"));
      }
      for (long previous = -1; tokens.next(); ) {
        int colon = tokens.offsetOf(':');
        long index = tokens.countBefore(colon);
        double value = readsValues ? tokens.numberFrom(colon + 1) : 0;
        if (index > previous
            && index >= base
            && index <= Integer.MAX_VALUE
            && !Double.isNaN(value)) {
          add((int) index - base, value);
          previous = index;
        } else if (count() > 0 || !tokens.token().startsWith("qid:")) {
          throw tokens.error(fault(index, previous));
        }
      }
      return true;
    }

    private String fault(long index, long previous) {
      String token = Source.quote(tokens.token());
      if (index < 0) {
        return token + " is not index:value";
      }
      if (index > Integer.MAX_VALUE) {
        return "the index of " + token + " is above " + Integer.MAX_VALUE;
      }
      if (index <= previous) {
        return "index %s follows index %s, but indices must increase".formatted(index, previous);
      }
      return index < base
          ? "has index 0, but indices were to start at 1; --index-base 0 says that they start at 0"
          : "the value of " + token + " is not a finite number";
    }
  }
}
