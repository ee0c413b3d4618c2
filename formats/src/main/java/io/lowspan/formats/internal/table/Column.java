package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column that are no plain numbers into numbers or category codes. */
final class Column {
  /** The code of a word that a model does not know. */
  static final int UNKNOWN = -1;

  /** What a column may hold. */
  enum Kind {
    NUMBERS,
    /** Numbers or words, as its cells will show. */
    UNDECIDED,
    /** Words, unless they turn out to be numbers with a stray word, or identifiers. */
    WORDS,
    /** Categories, because the user says so. */
    CATEGORIES,
    /** A model's categories. */
    KNOWN,
    /** Left out. */
    IDENTIFIERS
  }

  private final int index;
  private final boolean target;
  private final String label;
  private final Source source;
  private Kind kind;
  private Categories categories;
  private long words;
  private long unknown;
  private String firstUnknown = "";
  private @Nullable IOException firstStray;

  Column(int index, boolean target, Kind kind, List<String> known, String label, Source source) {
    this.index = index;
    this.target = target;
    this.kind = kind;
    this.categories = Categories.of(known);
    this.label = label;
    this.source = source;
  }

  /** Returns its place in the file. */
  int index() {
    return index;
  }

  Kind kind() {
    return kind;
  }

  Categories categories() {
    return categories;
  }

  boolean holdsWords() {
    return kind == Kind.WORDS || kind == Kind.CATEGORIES || kind == Kind.KNOWN;
  }

  Cells.Want want() {
    if (kind == Kind.IDENTIFIERS) {
      return Cells.Want.NOTHING;
    }
    return holdsWords() ? Cells.Want.WORD : Cells.Want.NUMBER;
  }

  /** Says, at the first word of an undecided column, whether numbers came before it. */
  void decide(boolean hasNumbers) {
    kind = hasNumbers ? Kind.NUMBERS : Kind.WORDS;
  }

  /** Returns 1 or 0 for a feature that is true or false, and otherwise NaN. */
  double truthOf(String word) {
    boolean truth = word.equalsIgnoreCase("true");
    boolean applies = !target && !holdsWords() && (truth || word.equalsIgnoreCase("false"));
    return applies ? (truth ? 1 : 0) : Double.NaN;
  }

  /** Returns a word's code, and refuses it if the column is for numbers. */
  int codeOf(String word, Cells cells) throws IOException {
    if (!holdsWords()) {
      throw stray(word, cells);
    }
    words++;
    int code = categories.find(word);
    if (code >= 0) {
      return code;
    }
    if (kind == Kind.KNOWN) {
      firstUnknown = unknown++ == 0 ? Source.quote(word) + " in " + cells.place() : firstUnknown;
      return UNKNOWN;
    }
    if (firstStray == null && !cells.isNumber(word)) {
      firstStray = stray(word, cells);
    }
    code = categories.add(word);
    if (categories.size() > (target ? Limits.CLASSES : Limits.CATEGORIES)) {
      overflow();
    }
    return code;
  }

  /** Returns the code of a missing value. */
  int missingCode() {
    int code = categories.find(Categories.MISSING);
    return code >= 0 || kind == Kind.KNOWN ? code : categories.add(Categories.MISSING);
  }

  /** Settles a column whose words are too many to keep: only identifiers may be. */
  void overflow() throws IOException {
    settle();
    if (kind != Kind.IDENTIFIERS) {
      throw source.error(
          "%s has too many different words; the limit is %s, and %s MiB for all columns; %s"
              .formatted(
                  label,
                  target ? Limits.CLASSES + " classes" : Limits.CATEGORIES,
                  Limits.CATEGORY_BYTES >> 20,
                  target ? "--target chooses another column" : "--ignore leaves it out"));
    }
  }

  /** Judges the words so far, and says what the user should know of them. */
  void settle() throws IOException {
    if (unknown > 0) {
      source.notice(
          "%s: words that training never saw count as no category: %s, first %s"
              .formatted(label, unknown, firstUnknown));
    }
    if (kind != Kind.WORDS) {
      return;
    }
    if (firstStray != null && categories.areMostlyNumbers()) {
      throw firstStray;
    }
    if (!target && categories.lookLikeIdentifiers(words)) {
      source.notice(
          "%s looks like an identifier (%s different words in %s rows) and is left out; --categorical keeps it"
              .formatted(label, categories.size(), words));
      kind = Kind.IDENTIFIERS;
      categories = new Categories();
    }
  }

  private IOException stray(String word, Cells cells) {
    String advice =
        word.matches("(?i)[+-]?inf(inity)?")
            ? "and a value must be finite"
            : "but the column holds numbers; correct it, or use --na WORD if it means missing,"
                + " --categorical or --ignore"
                + cells.adviceOn(word);
    return error(cells, "is " + Source.quote(word) + ", " + advice);
  }

  IOException error(Cells cells, String problem) {
    return source.error(cells.place() + ", " + label + " " + problem);
  }

  @Override
  public String toString() {
    return label;
  }
}
