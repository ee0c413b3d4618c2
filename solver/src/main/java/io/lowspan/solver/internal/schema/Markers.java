package io.lowspan.solver.internal.schema;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What stands for a missing value: the usual words, and the user's own words and numbers. */
public final class Markers {
  private static final Set<String> USUAL =
      Set.of("na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "\\n", "?");
  private static final int LONGEST_USUAL = 4;

  private final List<String> usual;
  private final Set<String> own;
  private final double[] numbers;

  /** {@code realWords} are usual markers that are not to count as such. */
  public Markers(Collection<String> ownMarkers, Collection<String> realWords) {
    Set<String> real = realWords.stream().map(Words::folded).collect(Collectors.toSet());
    this.usual = USUAL.stream().filter(word -> !real.contains(word)).toList();
    this.own = ownMarkers.stream().map(Words::key).collect(Collectors.toSet());
    this.numbers =
        ownMarkers.stream()
            .map(Words::value)
            .filter(value -> !value.isEmpty())
            .mapToDouble(Double::parseDouble)
            .toArray();
  }

  /** Returns whether a word of text is a marker of either kind, or empty. */
  public boolean isMissing(String word) {
    return word.isEmpty() || isUsual(word) || isOwn(word);
  }

  /** Returns whether a word is one such as NA, which may also be a real word. */
  public boolean isUsual(String word) {
    for (int w = 0; word.length() <= LONGEST_USUAL && w < usual.size(); w++) {
      if (usual.get(w).equalsIgnoreCase(word)) {
        return true;
      }
    }
    return false;
  }

  public boolean isOwn(String word) {
    if (own.isEmpty()) {
      return false;
    }
    String value = numbers.length > 0 ? Words.value(word) : "";
    return value.isEmpty() ? own.contains(Words.key(word)) : isOwn(Double.parseDouble(value));
  }

  /** A file of float32 holds the marker rounded. */
  public boolean isOwn(double value) {
    for (double number : numbers) {
      if (value == number || value == (double) (float) number) {
        return true;
      }
    }
    return false;
  }

  public boolean hasOwn() {
    return !own.isEmpty();
  }

  public double[] numbers() {
    return numbers.clone();
  }

  /** Returns the markers of both kinds, sorted, as {@link Words#key} gives them. */
  public List<String> words() {
    return Stream.concat(usual.stream(), own.stream()).distinct().sorted().toList();
  }
}
