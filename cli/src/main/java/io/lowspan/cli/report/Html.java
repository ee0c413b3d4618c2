package io.lowspan.cli.report;

/** Text made safe for a page. All that comes from a file goes through here. */
final class Html {
  private Html() {}

  static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("[\\p{Cc}\\p{Cs}]", " ");
  }

  /** Returns an element around text. */
  static String element(String tag, String text) {
    return "<" + tag + ">" + escaped(text) + "</" + tag + ">";
  }

  /** The body is markup already. */
  static String section(String title, String caption, String body) {
    return "<section>" + element("h2", title) + element("p", caption) + body + "</section>\n";
  }
}
