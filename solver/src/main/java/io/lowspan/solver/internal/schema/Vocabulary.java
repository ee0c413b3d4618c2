package io.lowspan.solver.internal.schema;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Finds a category or a class by any spelling that can mean only one of them. Thread-safe. */
public final class Vocabulary {
  private static final int AMBIGUOUS = -1;

  /** A way to spell words alike; the empty result matches nothing. */
  private record Index(UnaryOperator<String> spelling, Map<String, Integer> places) {}

  private final Map<String, Integer> exact = new HashMap<>();
  private final List<Index> looser = new ArrayList<>();
  private final boolean truths;

  public Vocabulary(List<String> words) {
    for (int w = 0; w < words.size(); w++) {
      exact.put(words.get(w), w);
    }
    this.truths = Truths.areAll(words.stream().filter(word -> !word.isEmpty()).toList());
    add(words, Words::key);
    add(words, Words::value);
    if (truths) {
      add(words, word -> Truths.of(word) < 0 ? "" : Integer.toString(Truths.of(word)));
    }
  }

  private void add(List<String> words, UnaryOperator<String> spelling) {
    Map<String, Integer> places = new HashMap<>();
    for (int w = 0; w < words.size(); w++) {
      places.merge(spelling.apply(words.get(w)), w, (_, _) -> AMBIGUOUS);
    }
    places.remove("");
    if (!places.isEmpty()) {
      looser.add(new Index(spelling, places));
    }
  }

  /** Returns a word's place, or -1. */
  public int find(String word) {
    Integer place = exact.get(word);
    return place != null ? place : findLoosely(word);
  }

  int findExactly(String word) {
    return exact.getOrDefault(word, -1);
  }

  /** As {@link #find}, for all the spellings of a word: -1 if they do not agree. */
  public int findLoosely(String word) {
    Integer place = null;
    for (int i = 0; place == null && i < looser.size(); i++) {
      place = looser.get(i).places().get(looser.get(i).spelling().apply(word));
    }
    return place == null ? -1 : place;
  }

  /** Returns whether the words are booleans, which any spelling of a boolean then finds. */
  public boolean holdsTruths() {
    return truths;
  }

  /** Finds a label in any of its spellings; -1 if unknown. */
  public static int indexOf(List<String> names, String label) {
    int index = names.indexOf(label);
    return index >= 0 ? index : new Vocabulary(names).find(label);
  }
}
