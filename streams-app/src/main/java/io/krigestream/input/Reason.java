package io.krigestream.input;

import java.util.Locale;

/** Why a record was rejected. */
public enum Reason {
  MALFORMED,
  INCOMPLETE,
  NON_FINITE,
  OUT_OF_RANGE,
  OVERSIZED,
  UNKNOWN_FIELD,
  UNKNOWN_SENSOR,
  LATE,
  FUTURE,
  WINDOW_FULL,
  UNPROCESSED;

  /** The stable code on the {@code rejected} topic and in metrics. */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
