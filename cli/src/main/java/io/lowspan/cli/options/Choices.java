package io.lowspan.cli.options;

import io.lowspan.solver.Multiclass;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** The words that stand for enum constants in options and results, such as {@code one-shot}. */
public final class Choices {
  private Choices() {}

  public static String name(Enum<?> constant) {
    return wordsIn(constant.name());
  }

  /** Replaces the names of constants in a text by their words. */
  public static String wordsIn(String text) {
    return text.replace(Multiclass.ONE_VS_ALL.name(), "ovr")
        .toLowerCase(Locale.ROOT)
        .replace('_', '-');
  }

  /** Makes every option of this type take its constants' words, in any letter case. */
  public static <E extends Enum<E>> void register(CommandLine command, Class<E> type) {
    command.registerConverter(type, word -> parse(type, word));
  }

  public static <E extends Enum<E>> E parse(Class<E> type, String word) {
    for (E constant : type.getEnumConstants()) {
      if (name(constant).equalsIgnoreCase(word)) {
        return constant;
      }
    }
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Choices::name).toList();
    throw new TypeConversionException(
        "'"
            + word
            + "' is not one of "
            + String.join(", ", words)
            + Spelling.suggestion(word, words));
  }
}
