package io.lowspan.cli.command;

import io.lowspan.cli.options.Choices;
import io.lowspan.cli.options.Converters;
import io.lowspan.cli.options.Spelling;
import io.lowspan.cli.output.Console;
import io.lowspan.cli.output.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses the arguments, runs the command that they name, and turns any failure into one line. */
@Command(
    name = "lowspan",
    description = "Trains regularised models to a verified error bound, and applies them.",
    synopsisSubcommandLabel = "COMMAND",
    abbreviateSynopsis = true,
    sortOptions = false,
    scope = ScopeType.INHERIT,
    exitCodeListHeading =
        "%nExit status: 0 done; 1 bad data or I/O; 2 bad usage; 3 tolerance not reached.%n",
    footerHeading = LowspanCommand.EXAMPLES,
    footer = {
      "  lowspan train houses.csv --model houses.lowspan",
      "  lowspan predict houses.lowspan new.csv",
      "  lowspan train --help"
    })
public final class LowspanCommand {
  static final String EXAMPLES = "%nExamples:%n";
  static final String DATA =
      "CSV, LIBSVM, .npy, .npz, Matrix Market, IDX, CIFAR-10 or Parquet, gzipped or not; - is standard input.";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private LowspanCommand() {}

  /** Runs the command line and returns its exit status. */
  public static int run(Console console, String... args) {
    int status;
    try {
      status = parser(console, args).execute(args);
    } catch (RuntimeException | Error e) {
      status = report(console, e);
    }
    // checkError also flushes.
    if (console.out().checkError() && status != Failure.BAD_DATA) {
      console.notice("standard output cannot be written");
      status = Failure.BAD_DATA;
    }
    console.err().flush();
    return status;
  }

  static CommandLine parser(Console console, String[] args) {
    Map<String, Function<Console, Object>> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand::new);
    commands.put("train", TrainCommand::new);
    commands.put("tune", TuneCommand::new);
    commands.put("predict", PredictCommand::new);
    commands.put("evaluate", EvaluateCommand::new);
    commands.put("inspect", InspectCommand::new);
    commands.put("export", ExportCommand::new);
    commands.put("info", InfoCommand::new);
    commands.put("completion", CompletionCommand::new);
    if (args.length > 0 && commands.containsKey(args[0]) && !args[0].equals("completion")) {
      commands.keySet().retainAll(List.of(args[0])); // Reflecting on the others slows the start.
    }
    CommandLine parser = new CommandLine(new LowspanCommand());
    parser.getCommandSpec().version("lowspan " + InfoCommand.version());
    commands.forEach((name, command) -> parser.addSubcommand(name, command.apply(console)));
    Converters.register(parser);
    Choices.register(parser, ExportCommand.Format.class);
    return parser
        .setOut(console.out())
        .setErr(console.err())
        .setExpandAtFiles(false)
        .setUsageHelpLongOptionsMaxWidth(24)
        .setUsageHelpWidth(100)
        .setParameterExceptionHandler((e, _) -> reportUsage(console, e, args))
        .setExecutionExceptionHandler((e, _, _) -> report(console, e));
  }

  private static int reportUsage(Console console, ParameterException mistake, String[] args) {
    if (args.length == 0) {
      mistake.getCommandLine().usage(console.err());
    } else {
      String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
      console.notice(explanation(mistake) + " (see '" + command + " --help')");
    }
    return Failure.BAD_USAGE;
  }

  private static String explanation(ParameterException mistake) {
    if (!(mistake instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      return Objects.toString(mistake.getMessage(), "bad usage");
    }
    CommandSpec command = mistake.getCommandLine().getCommandSpec();
    Optional<String> option =
        unmatched.getUnmatched().stream().filter(word -> word.matches("-.+")).findFirst();
    String first = unmatched.getUnmatched().getFirst();
    if (option.isPresent() && (command.subcommands().isEmpty() || first.startsWith("-"))) {
      String typed = option.get().replaceFirst("=.*", "");
      return "there is no option '"
          + typed
          + "'"
          + Spelling.suggestion(typed, command.optionsMap().keySet());
    }
    return command.subcommands().isEmpty()
        ? "'" + first + "' is one argument too many"
        : "there is no command '"
            + first
            + "'"
            + Spelling.suggestion(first, command.subcommands().keySet());
  }

  private static int report(Console console, Throwable thrown) {
    Failure failure = Failure.of(thrown);
    console.notice(failure.message());
    if (Boolean.getBoolean("lowspan.debug")) {
      thrown.printStackTrace(console.err());
    }
    return failure.status();
  }
}
