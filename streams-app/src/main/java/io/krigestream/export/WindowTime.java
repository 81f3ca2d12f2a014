package io.krigestream.export;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;

/** The time by which a person names a window. */
public final class WindowTime {
  private WindowTime() {}

  /**
   * Reads a date, which is midnight UTC, or a time with its zone.
   *
   * @throws IllegalArgumentException if it is neither
   */
  public static Instant parse(String text) {
    try {
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeException problem) {
      throw new IllegalArgumentException(
          "a window is named by a time such as 2005-01-31 or 2005-01-31T12:00:00Z, not " + text,
          problem);
    }
  }
}
