package io.lowspan.formats.internal.summary;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one column holds, gathered in constant memory. */
public final class ColumnSummary {
  private final String name;
  private final int mostWords;
  private final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();
  private final Map<String, Long> counts = new HashMap<>();
  private long words;
  private long missing;
  private boolean overflowed;

  /** No more than {@code mostWords} different words are kept. */
  ColumnSummary(String name, int mostWords) {
    this.name = name;
    this.mostWords = mostWords;
  }

  void add(double number, @Nullable String word) {
    if (!Double.isNaN(number)) {
      numbers.accept(number);
    } else if (word == null) {
      missing++;
    } else {
      words++;
      boolean room = counts.size() < mostWords && word.length() < 1000;
      if (room || counts.containsKey(word)) {
        counts.merge(word, 1L, Long::sum);
      } else {
        overflowed = true;
      }
    }
  }

  public String name() {
    return name;
  }

  public DoubleSummaryStatistics numbers() {
    return numbers;
  }

  public long words() {
    return words;
  }

  public long missing() {
    return missing;
  }

  /** Returns the words that were kept, the commonest first, with their counts. */
  public List<Map.Entry<String, Long>> commonWords() {
    return counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .toList();
  }

  /** Returns whether there were more different words than were kept. */
  public boolean overflowed() {
    return overflowed;
  }
}
