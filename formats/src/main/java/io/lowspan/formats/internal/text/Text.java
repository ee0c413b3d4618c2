package io.lowspan.formats.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.lowspan.formats.internal.io.Limits;
import io.lowspan.formats.internal.io.Source;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a text file. Unless a byte order mark or the user names the encoding, each byte
 * is passed on as one character, which is fast and right for numbers and separators. A word is then
 * decoded when it is needed: as UTF-8 if it is that, and otherwise as Windows-1252.
 */
public final class Text {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final Pattern LINE_BREAK = Pattern.compile("\r\n?|\n");

  private final Source source;
  private final @Nullable Charset charset;
  private final int markBytes;

  public Text(Source source, Optional<Charset> chosen) throws IOException {
    String start = HexFormat.of().formatHex(source.peek(4));
    boolean wide = start.equals("fffe0000") || start.equals("0000feff");
    boolean utf16 = start.startsWith("fffe") || start.startsWith("feff");
    this.source = source;
    this.markBytes = start.startsWith("efbbbf") ? 3 : 0;
    this.charset = wide ? Charset.forName("UTF-32") : utf16 ? UTF_16 : chosen.orElse(null);
  }

  public Source source() {
    return source;
  }

  /** Starts to read the source, of which nothing may have been consumed. */
  public Reader reader() throws IOException {
    source.skipNBytes(markBytes);
    return new InputStreamReader(source, transport());
  }

  /** Returns whether the encoding is known, so that any bytes may be text. */
  public boolean isDecoded() {
    return charset != null;
  }

  /**
   * Returns the first whole lines after some that are skipped, and consumes nothing. At least three
   * are not blank, if the text has so many.
   */
  public String firstLines(int bytes, int skipped) throws IOException {
    for (int wanted = bytes; ; wanted *= 4) {
      byte[] start = source.peek(wanted);
      String text = new String(start, markBytes, start.length - markBytes, transport());
      int end =
          start.length < wanted
              ? text.length()
              : Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
      Matcher breaks = LINE_BREAK.matcher(text).region(0, end);
      int from = 0;
      for (int line = 0; line < skipped && from < end; line++) {
        from = breaks.find() ? breaks.end() : end;
      }
      String lines = text.substring(from, end);
      long found = lines.lines().filter(line -> !line.isBlank()).limit(3).count();
      if (start.length < wanted || found == 3 || (found > 0 && wanted >= Limits.LINE_CHARACTERS)) {
        return lines;
      }
      if (wanted >= Limits.LINE_CHARACTERS) {
        throw source.error(
            "has no whole line in its first " + wanted + " bytes, which is the limit");
      }
    }
  }

  private Charset transport() {
    return charset != null ? charset : ISO_8859_1;
  }

  /** Returns a word, composed and without blanks or invisible marks around it. */
  public String word(char[] characters, int from, int to) {
    String word = new String(characters, from, to - from);
    int bits = 0;
    for (int i = from; i < to; i++) {
      bits |= characters[i];
    }
    if (bits < 0x80) {
      return word.strip();
    }
    if (charset == null) {
      byte[] bytes = word.getBytes(ISO_8859_1);
      word = new String(bytes, UTF_8);
      word = word.indexOf('\uFFFD') < 0 ? word : new String(bytes, WINDOWS);
    }
    int start = 0;
    int end = word.length();
    while (start < end && isPadding(word.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(word.charAt(end - 1))) {
      end--;
    }
    return Normalizer.normalize(word.substring(start, end), Normalizer.Form.NFC);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }
}
