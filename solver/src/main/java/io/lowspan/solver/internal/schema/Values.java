package io.lowspan.solver.internal.schema;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads Java's values as the cells of a file would be read. */
public final class Values {
  private static final int LONGEST_SHOWN = 60;

  private Values() {}

  /**
   * Returns the text that a file would hold for a value, or null if it is of no type that a cell
   * can have.
   */
  @SuppressWarnings("JavaUtilDate") // JDBC still gives them.
  public static @Nullable String spelling(Object value) {
    return switch (value) {
      case CharSequence text -> Words.tidy(text.toString());
      case Enum<?> constant -> constant.name();
      case Number _, Boolean _, Character _, UUID _, Temporal _ -> value.toString();
      // JDBC's dates and timestamps print their local time, as the database holds it.
      case Date date ->
          date.getClass() == Date.class ? date.toInstant().toString() : date.toString();
      default -> null;
    };
  }

  /** Returns a value of Java's time classes in UTC, or null for any other. */
  public static @Nullable LocalDateTime moment(Object value) {
    return switch (value) {
      case LocalDate date -> date.atStartOfDay();
      case LocalDateTime time -> time;
      case Instant instant -> LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
      case OffsetDateTime time -> moment(time.toInstant());
      case ZonedDateTime time -> moment(time.toInstant());
      default -> null;
    };
  }

  public static String shown(Object value) {
    String text = spelling(value);
    return text == null
        ? "a " + value.getClass().getSimpleName()
        : "'"
            + (text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text)
            + "'";
  }
}
