package io.krigestream.input.file;

import io.krigestream.time.RepeatedTime;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The order of one sensor's rows in a file, which says in which pass of a repeated hour a time
 * lies. A time is in the pass that the rows reach first, unless it has come before or the clock has
 * been seen to turn back.
 */
final class SensorFileRows {
  private static final long NONE = Long.MIN_VALUE;

  /** Rows are in order while at most one step in this many goes the other way. */
  private static final int TOLERANCE = 10;

  private long latest = NONE;
  private long forwards;
  private long backwards;

  // The repeated hour that the rows are in.
  private long change = NONE;
  private final Set<Long> shown = new HashSet<>();
  private long lastShown;
  private boolean turned;
  private boolean repeats;

  /** Notes a time that occurs once. */
  void see(long time) {
    if (latest != NONE) {
      forwards += time > latest ? 1 : 0;
      backwards += time < latest ? 1 : 0;
    }
    latest = time;
  }

  /** The instant that a repeated time stands for, or none if the rows are in no order. */
  OptionalLong place(RepeatedTime time) {
    boolean newestFirst = latest > time.change();
    long along = newestFirst ? backwards : forwards;
    long against = newestFirst ? forwards : backwards;
    if (against * TOLERANCE > along) {
      return OptionalLong.empty();
    }
    if (change != time.change()) {
      change = time.change();
      shown.clear();
      turned = false;
      repeats = false;
    }
    boolean entering = shown.isEmpty();
    turned |= !entering && (newestFirst ? time.first() > lastShown : time.first() < lastShown);
    boolean again = !shown.add(time.first()) || turned;
    if (time.endsTheHour()) {
      // Forwards it ends the first pass only if that has begun and no second has.
      again |= !newestFirst && (entering || repeats);
      turned |= again;
    }
    repeats |= again;
    lastShown = time.first();
    return OptionalLong.of(again == newestFirst ? time.first() : time.second());
  }
}
