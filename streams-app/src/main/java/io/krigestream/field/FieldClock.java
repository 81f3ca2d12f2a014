package io.krigestream.field;

import static io.krigestream.field.Leaders.NEVER;

import io.krigestream.config.WindowSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides how far all input partitions of a field have got in event time.
 *
 * <p>A partition has <em>passed</em> a time when two of its sensors have. It is <em>quiet</em> up
 * to a time when, for {@code idle} after a {@link Mark}, it was watched without a break, was read
 * to its end, and delivered nothing older. Quiet counts only for windows that were waiting at the
 * mark, since a partition that was silent a moment ago may be about to get its share of a backfill.
 *
 * <p>Nothing here is stored. After a restart the clock knows less, which can only delay a window.
 */
final class FieldClock {
  /** A field that has heard one sensor cannot tell if its clock is right, and waits longer. */
  static final int LONE_PATIENCE = 10;

  /** A single sensor this far behind a live field does not hold the field's windows open. */
  private static final long STRAGGLER = 180L * 24 * 3600 * 1000;

  private static final int MARKS_PER_IDLE = 20;
  private static final int MAX_MARKS = 128;

  /** What the field's stored windows look like at one moment. */
  record Backlog(long oldestEnd, long newestPane, long closableEnd, Frontier frontier) {}

  /**
   * What may be done now.
   *
   * @param closeThrough the windows that end at or before this may close
   * @param settledThrough no other sensor is going to confirm a pane that ends at or before this
   */
  record Verdict(long closeThrough, long settledThrough) {}

  private static final class Partition {
    Leaders leaders = Leaders.NONE;
    long firstHeard = Long.MAX_VALUE;
    long watchedSince = Long.MAX_VALUE;
    long readUntil = NEVER;
  }

  /**
   * A moment at which windows were waiting.
   *
   * @param oldest each partition's oldest readings from then to the next mark, by negated time
   */
  private record Mark(long wallTime, Backlog backlog, long[] passed, Leaders[] oldest) {}

  private final WindowSettings window;
  private final List<Mark> marks = new ArrayList<>();
  private Partition[] partitions = {};

  FieldClock(WindowSettings window) {
    this.window = window;
  }

  /** Makes sure that at least this many partitions are waited for. */
  void expect(int count) {
    int known = partitions.length;
    if (count > known) {
      partitions = Arrays.copyOf(partitions, count);
      for (int i = known; i < count; i++) {
        partitions[i] = new Partition();
      }
      marks.clear();
    }
  }

  /** Notes a reading that was not late. */
  void onReading(int partition, String sensor, long time) {
    expect(partition + 1);
    Partition source = partitions[partition];
    source.leaders = source.leaders.with(sensor, time);
    source.firstHeard = Math.min(source.firstHeard, time);
    if (!marks.isEmpty()) {
      Leaders[] oldest = marks.get(marks.size() - 1).oldest();
      oldest[partition] = oldest[partition].with(sensor, -time);
    }
  }

  /** Notes that all that a partition held at wall time {@code readUntil} has arrived. */
  void onCaughtUp(int partition, long watchedSince, long readUntil) {
    expect(partition + 1);
    partitions[partition].watchedSince = watchedSince;
    partitions[partition].readUntil = readUntil;
  }

  /** The end of the latest window that every partition has passed, with its grace. */
  long passedThrough(Backlog backlog, long now) {
    if (partitions.length == 0 || !backlog.frontier().panes().corroborated()) {
      return NEVER;
    }
    long passed = now;
    for (Partition partition : partitions) {
      passed = Math.min(passed, passed(partition, backlog));
    }
    return lastEndBefore(passed);
  }

  /** Marks the present moment, and judges by the earlier marks which partitions are quiet. */
  Verdict judgeQuiet(Backlog backlog, long now) {
    boolean corroborated = backlog.frontier().panes().corroborated();
    long idle = corroborated ? window.idle() : LONE_PATIENCE * window.idle();
    mark(backlog, now, idle);

    long closeThrough = NEVER;
    long settledThrough = NEVER;
    Leaders[] oldest = noneHeard();
    for (int m = marks.size() - 1; m >= 0; m--) {
      Mark mark = marks.get(m);
      long reached = mark.wallTime();
      boolean allConfirmed = true;
      for (int p = 0; p < partitions.length; p++) {
        oldest[p] = oldest[p].merge(mark.oldest()[p]);
        boolean confirmed = readFor(partitions[p], mark.wallTime(), idle);
        long quietUpTo = confirmed ? oldestThatCounts(oldest[p], backlog, now) : NEVER;
        reached = Math.min(reached, Math.max(mark.passed()[p], quietUpTo));
        allConfirmed &= confirmed;
      }
      long end = lastEndBefore(reached);
      // A mark made when one sensor had been heard knows of no limit to what it vouched for.
      long closable = Math.min(mark.backlog().closableEnd(), backlog.closableEnd());
      closeThrough = Math.max(closeThrough, Math.min(end, closable));
      settledThrough = Math.max(settledThrough, Math.min(end, mark.backlog().newestPane()));
      if (allConfirmed) {
        marks.subList(0, m).clear();
        break;
      }
    }
    return new Verdict(closeThrough, settledThrough);
  }

  /** The end of the latest window whose grace has run out at a time. */
  long lastEndBefore(long time) {
    return time == NEVER ? NEVER : window.firstEnd(time - window.grace()) - window.step();
  }

  private long passed(Partition partition, Backlog backlog) {
    if (partition.leaders.corroborated()) {
      return partition.leaders.second();
    }
    // A sensor with a partition to itself is believed if it has come through the waiting window
    // and other sensors have come as far.
    Leaders field = backlog.frontier().panes();
    boolean cameThrough = partition.firstHeard - window.grace() < backlog.oldestEnd();
    return cameThrough ? Math.min(partition.leaders.first(), field.second()) : NEVER;
  }

  private static boolean readFor(Partition partition, long from, long span) {
    return partition.readUntil != NEVER
        && partition.readUntil - Math.max(from, partition.watchedSince) >= span;
  }

  private long oldestThatCounts(Leaders negated, Backlog backlog, long now) {
    if (negated.first() == NEVER) {
      return Long.MAX_VALUE;
    }
    boolean fieldIsLive = backlog.frontier().panes().second() > now - 2 * window.size();
    if (fieldIsLive && -negated.first() < now - STRAGGLER - window.size()) {
      return negated.corroborated() ? -negated.second() : Long.MAX_VALUE;
    }
    return -negated.first();
  }

  private void mark(Backlog backlog, long now, long idle) {
    if (!marks.isEmpty() && now - marks.get(marks.size() - 1).wallTime() < idle / MARKS_PER_IDLE) {
      return;
    }
    if (marks.size() == MAX_MARKS) {
      thinMarks();
    }
    long[] passed = Arrays.stream(partitions).mapToLong(p -> passed(p, backlog)).toArray();
    marks.add(new Mark(now, backlog, passed, noneHeard()));
  }

  /** Folds every second mark into the one before, while a partition is too far behind to judge. */
  private void thinMarks() {
    for (int m = marks.size() - 1; m > 0; m -= 2) {
      Leaders[] dropped = marks.remove(m).oldest();
      Leaders[] kept = marks.get(m - 1).oldest();
      Arrays.setAll(kept, p -> kept[p].merge(dropped[p]));
    }
  }

  private Leaders[] noneHeard() {
    Leaders[] none = new Leaders[partitions.length];
    Arrays.fill(none, Leaders.NONE);
    return none;
  }
}
