package io.lowspan.cli.output;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import tools.jackson.jr.ob.JSON;

/**
 * Where a command writes: results to {@code out}; progress, notices and failures to {@code err}.
 *
 * @param terminalColumns the width of {@code err}; 0 if unknown, and negative if not a terminal
 */
public record Console(PrintWriter out, PrintWriter err, int terminalColumns) {

  /** Prints a line of results at once, so that it shows during a long fit. */
  public void line(String text) {
    out.print(text + "\n");
    out.flush();
  }

  /** Prints a line that may hold text from a file. */
  public void text(String text) {
    line(printable(text));
  }

  /** Prints a result under a heading in the left margin. */
  public void field(String heading, String text) {
    line(String.format(Locale.ROOT, "%-11s %s", heading, printable(text)));
  }

  /** Prints one JSON object on one line. */
  public void json(Map<String, ?> object) {
    line(JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(object));
  }

  /** Prints a notice or failure, always as one line. */
  public void notice(String message) {
    err.print("lowspan: " + printable(message) + "\n");
    err.flush();
  }

  /** Names and labels come from files, and must not break a line or steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}+", " ");
  }
}
