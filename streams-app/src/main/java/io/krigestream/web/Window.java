package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Output;
import java.time.Instant;
import java.util.Comparator;

/** A span of event time. */
record Window(Instant windowStart, Instant windowEnd) implements Comparable<Window> {
  private static final Comparator<Window> ORDER =
      Comparator.comparing(Window::windowStart).thenComparing(Window::windowEnd);

  static Window of(Output message) {
    return new Window(requireNonNull(message.windowStart()), requireNonNull(message.windowEnd()));
  }

  boolean holds(Instant time) {
    return !time.isBefore(windowStart) && time.isBefore(windowEnd);
  }

  @Override
  public int compareTo(Window other) {
    return ORDER.compare(this, other);
  }
}
