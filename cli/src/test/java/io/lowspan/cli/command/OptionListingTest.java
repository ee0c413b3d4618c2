package io.lowspan.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.lowspan.cli.options.Choices;
import io.lowspan.cli.output.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the commands, their options and the options' words to {@code api/cli.txt}. */
final class OptionListingTest {
  @Test
  void nothingIsRemovedAndAdditionsAreListed() throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    CommandSpec root =
        LowspanCommand.parser(new Console(nowhere, nowhere, -1), new String[0]).getCommandSpec();
    List<String> offered = linesOf(root).sorted().toList();
    Path present = Files.write(Path.of("target/cli.txt"), offered).toAbsolutePath();

    assertThat(offered)
        .as("a removal breaks scripts; to keep an addition for good, copy %s to api", present)
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("../api/cli.txt")));
  }

  private static Stream<String> linesOf(CommandSpec command) {
    Stream<String> own =
        Stream.concat(
            command.positionalParameters().stream()
                .map(parameter -> "[" + parameter.index() + "] " + parameter.paramLabel()),
            command.optionsMap().entrySet().stream()
                .flatMap(entry -> usesOf(entry.getKey(), entry.getValue())));
    return Stream.concat(
        own.map(use -> command.qualifiedName() + " " + use),
        command.subcommands().values().stream().flatMap(sub -> linesOf(sub.getCommandSpec())));
  }

  private static Stream<String> usesOf(String name, OptionSpec option) {
    if (option.negatable()) {
      return Stream.of(name, name.replaceFirst("--", "--no-"));
    }
    if (option.type().isEnum()) {
      return Arrays.stream(option.type().getEnumConstants())
          .map(constant -> name + " " + Choices.name((Enum<?>) constant));
    }
    return option.arity().max() == 0
        ? Stream.of(name)
        : Arrays.stream(option.paramLabel().split("\\|", -1)).map(word -> name + " " + word);
  }
}
