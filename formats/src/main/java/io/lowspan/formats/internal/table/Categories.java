package io.lowspan.formats.internal.table;

import io.lowspan.formats.internal.text.Numerals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The distinct words of a column, numbered as they appear or as a model knows them. */
final class Categories {
  /** The category of a missing value. */
  static final String MISSING = "";

  private static final int BYTES_PER_ENTRY = 100;

  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> words = new ArrayList<>();
  private final Map<String, Integer> looseCodes = new HashMap<>();
  private long bytes;
  private int numbers;

  /** Returns a model's categories, which other spellings of a word or number also find. */
  static Categories of(List<String> known) {
    Categories categories = new Categories();
    for (String word : known) {
      categories.looseCodes.merge(loosened(word), categories.add(word), (_, _) -> -1);
    }
    return categories;
  }

  /** Returns a word's code, or -1. */
  int find(String word) {
    Integer code = codes.get(word);
    if (code != null) {
      return code;
    }
    return looseCodes.isEmpty() ? -1 : looseCodes.getOrDefault(loosened(word), -1);
  }

  int add(String word) {
    codes.put(word, words.size());
    words.add(word);
    bytes += BYTES_PER_ENTRY + 2L * word.length();
    numbers += Numerals.isNumber(word) ? 1 : 0;
    return words.size() - 1;
  }

  private static String loosened(String word) {
    double number = Numerals.plain(word);
    // Longer digit strings are identifiers, which rounding would merge.
    return Math.abs(number) < 1e15 ? Numerals.format(number) : word.toLowerCase(Locale.ROOT);
  }

  /** Returns the words in the order of their codes. */
  List<String> words() {
    return words;
  }

  /** Returns the number of words, a missing value apart. */
  int size() {
    return words.size() - (codes.containsKey(MISSING) ? 1 : 0);
  }

  /** Returns an estimate of the heap that this takes. */
  long bytes() {
    return bytes;
  }

  boolean areMostlyNumbers() {
    return 2 * numbers >= size();
  }

  /** Returns whether the words repeat too seldom, among so many cells, to be categories. */
  boolean lookLikeIdentifiers(long cells) {
    return (size() >= 5 && size() == cells) || (size() >= 20 && size() > cells / 2);
  }
}
