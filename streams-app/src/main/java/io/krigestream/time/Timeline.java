package io.krigestream.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;

/**
 * Where a field's windows lie. Time is cut into numbered steps, and a window is a run of them,
 * named by its end. All times and spans are milliseconds.
 *
 * <p>Months, and days in a zone, differ in length. Spans here are therefore <em>nominal</em>: every
 * step counts the same, a day as 24 hours and a month as {@link #MONTH}. A nominal span must not be
 * added to a time; the methods of this type do that.
 *
 * @param size a window's nominal length, a multiple of the step
 * @param step the nominal time from one window to the next
 * @param zone whose wall clock the steps follow
 * @param offset how much later the steps start, by that clock
 */
public record Timeline(long size, long step, Unit unit, ZoneId zone, long offset) {
  public static final long DAY = 86_400_000;
  public static final long WEEK = 7 * DAY;

  /** The mean month of the Gregorian calendar. */
  public static final long MONTH = 2_629_746_000L;

  public static final long YEAR = 12 * MONTH;

  private static final long HOUR = 3_600_000;
  private static final long FIRST_MONDAY = 4 * DAY;

  /** Short steps keep to a zone's offset at this time, so that no later date can move them. */
  private static final Instant REFERENCE = Instant.parse("2020-01-01T00:00:00Z");

  /** What steps are counted in. */
  public enum Unit {
    /** Milliseconds, from 1 January 1970. */
    PLAIN,
    /** Milliseconds, from the first Monday of 1970. */
    WEEKS,
    /** Calendar months, from January 1970. */
    MONTHS
  }

  public Timeline {
    zone = zone.normalized();
  }

  /** Windows of one length, counted from 1970 in UTC. */
  public static Timeline of(long size, long step) {
    return new Timeline(size, step, Unit.PLAIN, ZoneOffset.UTC, 0);
  }

  /** The zone as a configuration spells it. */
  public String zoneName() {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
  }

  /** How many steps a window has, which is also how many windows hold an instant. */
  public long steps() {
    return size / step;
  }

  /** The end of the earliest window that holds an instant. */
  public long firstEnd(long time) {
    return boundary(index(time) + 1);
  }

  /** The end of the latest window that holds an instant. */
  public long lastEnd(long time) {
    return boundary(index(time) + steps());
  }

  /** The latest end of a window at or before an instant. */
  public long floor(long time) {
    return boundary(index(time));
  }

  /** The start of the window with an end. */
  public long start(long end) {
    return boundary(index(end - 1) + 1 - steps());
  }

  /** The end of the window after the one with an end. */
  public long next(long end) {
    return firstEnd(end);
  }

  /** The end of the window before the one with an end. */
  public long previous(long end) {
    return floor(end - 1);
  }

  /** The latest end of a window that is at least a nominal span before an end. */
  public long before(long end, long span) {
    return boundary(index(end) + Math.floorDiv(-span, step));
  }

  /** The nominal time from the first step of 1970 to an end. */
  public long nominal(long end) {
    return index(end) * step;
  }

  /** The nominal time from one end to another. */
  public long between(long earlier, long later) {
    return (index(later) - index(earlier)) * step;
  }

  /** A length that no step passes, but by an unusual change of the clock. */
  public long longestStep() {
    long longest = unit == Unit.MONTHS ? step / MONTH * 31 * DAY : step;
    return followsClockChanges() ? longest + HOUR : longest;
  }

  /** When a date's day begins. With an offset, that is not at midnight. */
  public long startOf(LocalDate date) {
    return instant(date.toEpochDay() * DAY + clockOffset() % DAY);
  }

  /** Whether each date's day begins at the same instant in both. */
  public boolean sharesDaysWith(Timeline other) {
    return zone.equals(other.zone) && clockOffset() % DAY == other.clockOffset() % DAY;
  }

  /** Whether days begin at midnight. */
  public boolean daysFromMidnight() {
    return clockOffset() % DAY == 0;
  }

  /** The number of the step that holds an instant. */
  private long index(long time) {
    long wall = time + zoneOffset(time) - clockOffset();
    long index =
        unit == Unit.MONTHS
            ? Math.floorDiv(monthOf(wall) - monthOffset(), step / MONTH)
            : Math.floorDiv(wall, step);
    // Steps that have begun stay begun when the clock is put back, which is by a day at most.
    long last = followsClockChanges() ? index + DAY / HOUR : index;
    while (index < last && boundary(index + 1) <= time) {
      index++;
    }
    return index;
  }

  /** The instant at which a step begins. */
  private long boundary(long index) {
    long wall =
        unit == Unit.MONTHS
            ? LocalDate.EPOCH.plusMonths(index * (step / MONTH) + monthOffset()).toEpochDay() * DAY
            : index * step;
    wall += clockOffset();
    return followsClockChanges() ? instant(wall) : wall - zoneOffset(wall);
  }

  /** The first instant at which the zone's clock shows a time, or has passed it. */
  private long instant(long wall) {
    if (zone instanceof ZoneOffset fixed) {
      return wall - fixed.getTotalSeconds() * 1000L;
    }
    LocalDateTime local = LocalDateTime.ofEpochSecond(Math.floorDiv(wall, 1000), 0, ZoneOffset.UTC);
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    return change != null && change.isGap()
        ? change.toEpochSecond() * 1000
        : wall - zone.getRules().getOffset(local).getTotalSeconds() * 1000L;
  }

  private long zoneOffset(long time) {
    if (zone instanceof ZoneOffset fixed) {
      return fixed.getTotalSeconds() * 1000L;
    }
    Instant at = followsClockChanges() ? Instant.ofEpochMilli(time) : REFERENCE;
    return zone.getRules().getOffset(at).getTotalSeconds() * 1000L;
  }

  /** Steps of up to an hour keep their length, so that a repeated hour has windows of its own. */
  private boolean followsClockChanges() {
    return step > HOUR && !(zone instanceof ZoneOffset);
  }

  private long monthOffset() {
    return unit == Unit.MONTHS && offset % MONTH == 0 ? offset / MONTH : 0;
  }

  private long clockOffset() {
    return offset - monthOffset() * MONTH + (unit == Unit.WEEKS ? FIRST_MONDAY : 0);
  }

  private static long monthOf(long wall) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(wall, DAY));
    return (date.getYear() - 1970L) * 12 + date.getMonthValue() - 1;
  }
}
