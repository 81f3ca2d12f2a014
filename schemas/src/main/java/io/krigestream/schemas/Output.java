package io.krigestream.schemas;

import java.time.Instant;

/** What every message about a field's window has. */
public interface Output {
  /** The version of the message's layout; see {@link Json#FORMAT}. */
  int format();

  /** The measured quantity, as the configuration names it. */
  String field();

  /** The window's first instant. */
  Instant windowStart();

  /** The first instant after the window. */
  Instant windowEnd();

  /** The version of the settings that the window was worked out with. */
  String config();
}
