package io.lowspan.templates;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A small preprocessor for Java source. Directives are comments, and names begin with a dollar
 * sign, so a template is still Java to the formatter.
 *
 * <pre>
 * // #set name text            $name becomes the text, or its value if it is like 6 - 1; also +, *, / and %
 * // #define name(a, b) text   $name(x, y) becomes the text, with x for a and y for b
 * // #for name 1 4 6           up to #end, once for each word; 0..3 stands for 0 1 2, 2..-1 for 2 1 0
 * // #if a == b                up to #else or #end; also !=, &lt; and &gt;, joined by ||
 * // #include file
 * </pre>
 */
final class Template {
  private static final Pattern DIRECTIVE = Pattern.compile("\\s*// #(\\w+) ?(.*)");
  private static final Pattern DEFINITION = Pattern.compile("(\\w+)\\(([^)]*)\\) (.*)");
  private static final Pattern ARITHMETIC = Pattern.compile("(\\d+) ([-+*/%]) (\\d+)");

  /** The source of included files. */
  interface Includes {
    List<String> read(String name) throws IOException;
  }

  private record Macro(List<String> parameters, String body) {}

  private final Map<String, Macro> names = new HashMap<>();
  private final Includes includes;

  Template(Map<String, String> values, Includes includes) {
    values.forEach(this::set);
    this.includes = includes;
  }

  String expand(List<String> lines) throws IOException {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      Matcher directive = DIRECTIVE.matcher(lines.get(i));
      if (!directive.matches()) {
        out.append(substitute(lines.get(i))).append('\n');
        continue;
      }
      String rest = directive.group(2);
      String[] words = rest.split(" ", 2);
      switch (directive.group(1)) {
        case "variants" -> {}
        case "set" -> set(words[0], evaluate(substitute(words[1])));
        case "define" -> define(rest);
        case "include" -> out.append(expand(includes.read(rest)));
        case "for" -> {
          int end = closing(lines, i, "end");
          for (String value : values(substitute(words[1]))) {
            set(words[0], value);
            out.append(expand(lines.subList(i + 1, end)));
          }
          i = end;
        }
        case "if" -> {
          int end = closing(lines, i, "end");
          int middle = closing(lines, i, "else");
          out.append(
              expand(
                  holds(substitute(rest))
                      ? lines.subList(i + 1, middle)
                      : lines.subList(Math.min(middle + 1, end), end)));
          i = end;
        }
        default -> throw new IllegalArgumentException("unexpected directive: " + lines.get(i));
      }
    }
    return out.toString();
  }

  private void set(String name, String value) {
    names.put(name, new Macro(List.of(), value));
  }

  private void define(String text) {
    Matcher parts = DEFINITION.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("malformed definition: " + text);
    }
    names.put(parts.group(1), new Macro(List.of(parts.group(2).split(", ", -1)), parts.group(3)));
  }

  /** Finds the #end of the block opened at {@code start}, or an earlier {@code wanted} in it. */
  private static int closing(List<String> lines, int start, String wanted) {
    for (int i = start + 1, depth = 0; i < lines.size(); i++) {
      Matcher directive = DIRECTIVE.matcher(lines.get(i));
      String word = directive.matches() ? directive.group(1) : "";
      if (depth == 0 && (word.equals(wanted) || word.equals("end"))) {
        return i;
      }
      depth += (word.equals("for") || word.equals("if")) ? 1 : word.equals("end") ? -1 : 0;
    }
    throw new IllegalArgumentException("no #end for: " + lines.get(start));
  }

  private static String evaluate(String text) {
    Matcher parts = ARITHMETIC.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    int left = Integer.parseInt(parts.group(1));
    int right = Integer.parseInt(parts.group(3));
    return Integer.toString(
        switch (parts.group(2)) {
          case "+" -> left + right;
          case "-" -> left - right;
          case "*" -> left * right;
          case "/" -> left / right;
          default -> left % right;
        });
  }

  private static List<String> values(String text) {
    String[] ends = text.split("\\.\\.", -1);
    if (ends.length == 1) {
      return List.of(text.split(" ", -1));
    }
    int from = Integer.parseInt(ends[0]);
    int until = Integer.parseInt(ends[1]);
    return IntStream.iterate(from, i -> i != until, i -> i + Integer.signum(until - from))
        .mapToObj(Integer::toString)
        .toList();
  }

  private static boolean holds(String condition) {
    for (String alternative : condition.split(" \\|\\| ", -1)) {
      String[] words = alternative.split(" ", -1);
      boolean holds =
          switch (words[1]) {
            case "==" -> words[0].equals(words[2]);
            case "!=" -> !words[0].equals(words[2]);
            case "<" -> Integer.parseInt(words[0]) < Integer.parseInt(words[2]);
            case ">" -> Integer.parseInt(words[0]) > Integer.parseInt(words[2]);
            default -> throw new IllegalArgumentException("malformed condition: " + condition);
          };
      if (holds) {
        return true;
      }
    }
    return false;
  }

  /** Replaces each dollar name, taking the longest that is defined. */
  private String substitute(String text) {
    int dollar = text.indexOf('$');
    if (dollar < 0) {
      return text;
    }
    String name =
        names.keySet().stream()
            .filter(candidate -> text.startsWith(candidate, dollar + 1))
            .max(Comparator.comparingInt(String::length))
            .orElseThrow(() -> new IllegalArgumentException("unknown name in: " + text));
    Macro macro = names.get(name);
    int end = dollar + 1 + name.length();
    String body = macro.body();
    if (!macro.parameters().isEmpty()) {
      List<String> arguments = new ArrayList<>();
      end = readArguments(text, end, arguments);
      body =
          Pattern.compile("(?<![\\w$.])(" + String.join("|", macro.parameters()) + ")\\b")
              .matcher(body)
              .replaceAll(use ->
                  Matcher.quoteReplacement(arguments.get(macro.parameters().indexOf(use.group()))));
    }
    return text.substring(0, dollar) + substitute(body) + substitute(text.substring(end));
  }

  /** Splits the list that opens at {@code open}, and returns the position after it. */
  private static int readArguments(String text, int open, List<String> arguments) {
    for (int i = open, start = open + 1, depth = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (depth == 0 || (depth == 1 && c == ',')) {
        arguments.add(text.substring(start, i).strip());
        start = i + 1;
        if (depth == 0) {
          return start;
        }
      }
    }
    throw new IllegalArgumentException("a macro's arguments must stand on one line: " + text);
  }
}
