package io.lowspan.cli.command;

import io.lowspan.cli.options.Choices;
import io.lowspan.cli.output.Console;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description = "Print a script that completes commands and options in bash and zsh.",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = "  source <(lowspan completion)")
@SuppressWarnings("NullAway.Init") // picocli sets the specification.
final class CompletionCommand implements Runnable {
  @Spec CommandSpec command;

  private final Console console;

  CompletionCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    // picocli offers an enum's constants as Java spells them, and here they are words.
    String script = AutoComplete.bash("lowspan", command.root().commandLine());
    Matcher choices = Pattern.compile("(?m)^(\\s*local \\w+_option_args=)(.*)$").matcher(script);
    console.line(
        choices.replaceAll(
            line -> Matcher.quoteReplacement(line.group(1) + Choices.wordsIn(line.group(2)))));
  }
}
