package io.lowspan.templates;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The build step that turns each leaf template into one class for every variant that it lists. */
final class ExpandTemplates {
  private ExpandTemplates() {}

  static void main(String[] arguments) throws IOException {
    Path templates = Path.of(arguments[0]);
    Path output = Path.of(arguments[1]);
    Set<Path> current = new HashSet<>();
    for (Path template : javaFiles(templates)) {
      List<String> lines = Files.readAllLines(template);
      for (String variant : variants(lines)) {
        Template expansion =
            new Template(Map.of("P", variant), name -> Files.readAllLines(templates.resolve(name)));
        String source = expansion.expand(lines);
        String folder = source.replaceFirst("(?s).*?package ([\\w.]+);.*", "$1").replace('.', '/');
        Path file = output.resolve(folder).resolve(variant + template.getFileName());
        writeIfChanged(
            file, "// Expanded from " + template.getFileName() + "; edit that.\n" + source);
        current.add(file);
      }
    }
    for (Path file : javaFiles(output)) {
      if (!current.contains(file)) {
        Files.delete(file);
      }
    }
  }

  private static List<String> variants(List<String> lines) {
    return lines.stream()
        .filter(line -> line.startsWith("// #variants "))
        .flatMap(line -> Stream.of(line.split(" ", -1)).skip(2))
        .toList();
  }

  /** An untouched file lets Maven skip compiling. */
  private static void writeIfChanged(Path file, String text) throws IOException {
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, text);
    }
  }

  private static List<Path> javaFiles(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }
}
