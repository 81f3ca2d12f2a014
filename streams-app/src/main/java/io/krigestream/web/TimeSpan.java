package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.export.Heading;
import io.krigestream.schemas.Output;
import java.time.Instant;
import java.util.Comparator;

/** A span of event time. */
record TimeSpan(Instant windowStart, Instant windowEnd) implements Comparable<TimeSpan> {
  private static final Comparator<TimeSpan> ORDER =
      Comparator.comparing(TimeSpan::windowStart).thenComparing(TimeSpan::windowEnd);

  static TimeSpan of(Output message) {
    return new TimeSpan(requireNonNull(message.windowStart()), requireNonNull(message.windowEnd()));
  }

  static TimeSpan of(Heading heading) {
    return new TimeSpan(requireNonNull(heading.windowStart()), requireNonNull(heading.windowEnd()));
  }

  boolean holds(Instant time) {
    return !time.isBefore(windowStart) && time.isBefore(windowEnd);
  }

  @Override
  public int compareTo(TimeSpan other) {
    return ORDER.compare(this, other);
  }
}
