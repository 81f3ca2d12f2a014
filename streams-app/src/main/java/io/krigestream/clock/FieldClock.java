package io.krigestream.clock;

import static io.krigestream.settings.WindowSettings.NEVER;

import io.krigestream.output.Origin;
import io.krigestream.reading.Reading;
import io.krigestream.reading.Sensors;
import io.krigestream.schemas.Clock;
import io.krigestream.settings.WindowSettings;
import io.krigestream.store.Store;
import io.krigestream.text.Text;
import io.krigestream.text.Words;
import io.krigestream.time.Timeline;
import io.krigestream.wire.ClockState;
import io.krigestream.wire.FieldMessage;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A field's clock: it follows the readings and the input partitions, and closes windows by the
 * {@link ClosingRule}. A restart forgets when readings arrived and takes them all as new, which can
 * only delay a window.
 */
public final class FieldClock {
  /**
   * The first readings of a replay may all be from one partition, so live output waits this long.
   */
  private static final long FIRST_IMPRESSION = 1000;

  private final Timeline timeline;
  private final Store store;
  private final String key;
  private final OpenReadings open;
  private final long maxOpenBytes;
  private final InputProgress input;
  private final SensorClocks sensors;
  private final Arrivals arrivals = new Arrivals();
  private final LateSenders lateSenders = new LateSenders();
  private final ClosingRule rule;
  private ClockState state;

  // Wall times, none of which is stored.
  private long judgedUntil = NEVER;
  private long firstArrival = NEVER;
  private long lastArrival = NEVER;

  /** The time that live output may show. */
  private long shown = NEVER;

  /**
   * Takes up a field, whose readings come from some topics, where the store says it was left.
   *
   * @param maxOpenBytes with more than this in open windows, they close before a backlog is read
   *     out
   */
  public FieldClock(
      String field,
      WindowSettings window,
      Set<String> topics,
      Store store,
      OpenReadings open,
      long maxOpenBytes,
      long now) {
    this.maxOpenBytes = maxOpenBytes;
    this.timeline = window.timeline();
    this.store = store;
    this.key = field + "/progress";
    this.open = open;
    byte[] stored = store.get(key);
    state = stored == null ? ClockState.NEW : ClockState.decode(stored);
    input = new InputProgress(topics);
    sensors = new SensorClocks(window, new KnownOffsets(field, store), state.closedThrough());
    long oldest = closedThrough() == NEVER ? NEVER : timeline.start(closedThrough());
    sensors.restore(
        open.panes().tailSet(oldest, false).stream().flatMap(open::readings), state, now);
    if (!open.panes().isEmpty()) {
      arrivals.addForAll("", now);
      firstArrival = now;
    }
    rule = new ClosingRule(window, input, arrivals, sensors, open, new RecentGaps());
  }

  /** No window that ends at or before this takes more readings. */
  public long closedThrough() {
    return state.closedThrough();
  }

  /** The wall time up to which every input partition has been read, or {@code NEVER}. */
  public long readUntil() {
    return judgedUntil;
  }

  /** About how many milliseconds the ingest stage has been behind the field's input, or 0. */
  public long backlog(long now) {
    return input.backlog(now);
  }

  /**
   * Notes a reading, late or not, that the ingest stage received at a wall time.
   *
   * @param revises whether it goes into a closed window; a correction or an upload says nothing of
   *     its sensor's clock
   */
  public void hear(
      FieldMessage.Arrived message, Reading reading, long receivedAt, boolean revises) {
    String id = Sensors.identity(reading);
    long time = reading.time();
    long pane = timeline.firstEnd(time);
    if (pane > closedThrough()) {
      lateSenders.forget(id);
    } else if (revises && !lateSenders.keepsPace(id, time, receivedAt)) {
      return;
    }
    SensorClock known = sensors.get(id);
    boolean repeated = known != null && known.lastTime == time;
    Origin origin = message.origin();
    InputPartition source =
        input.partition(origin.topic(), origin.partition(), message.partitions());
    source.deliveredAt = receivedAt;
    SensorClock sensor = known == null ? sensors.add(id) : known;
    sensors.hear(sensor, source, time, receivedAt);
    sensor.lastReading = reading;

    if (pane <= closedThrough()) {
      Consensus field = sensors.recent();
      if (sensor.running(receivedAt) && !field.live() && time >= field.reach()) {
        arrivals.addLate(receivedAt);
      }
      return;
    }
    if (repeated) {
      // A clock that has stopped would keep its window open for ever.
      return;
    }
    arrivals.add(pane, id, receivedAt);
    if (sensor.joining && known != null && sensor.wrongBy() == 0 && sensors.apart(time)) {
      // A history comes station by station, and the next station's may begin earlier than this
      // one's.
      arrivals.addForAll(id, receivedAt);
    }
    if (sensor.wrongBy() < 0) {
      return;
    }

    lastArrival = Math.max(lastArrival, receivedAt);
    firstArrival = firstArrival == NEVER ? receivedAt : firstArrival;
  }

  /** Notes how far a partition has been read, and closes the windows that this allows. */
  public void advance(FieldMessage.CaughtUp report, long now) {
    InputPartition partition =
        input.partition(report.topic(), report.partition(), report.partitions());
    partition.watchedSince = report.watchedSince();
    partition.readUntil = report.readUntil();
    input.countDeliveries(open.bytesAfter(closedThrough()) > maxOpenBytes);
    long readUntil = input.readUntil();
    if (readUntil > judgedUntil) {
      judgedUntil = readUntil;
      sensors.measureIfDue(input, readUntil > lastArrival, now);
      storeConsensus(readUntil);
      closeWhatCan();
    }
    Consensus field = sensors.recent();
    if (firstArrival != NEVER && now - firstArrival >= FIRST_IMPRESSION && field.sensors() > 1) {
      shown = Math.max(field.reach(), field.liveThrough());
    }
  }

  /** The end of the open window that live output should show, or {@code NEVER}. */
  public long present(long now) {
    Long newest = open.panes().floor(timeline.firstEnd(now));
    Long agreed =
        shown == NEVER ? null : open.panes().floor(timeline.firstEnd(Math.min(shown, now)));
    Long oldest = open.panes().higher(closedThrough());
    boolean live = sensors.recent().live() && sensors.recent().sensors() > 1;
    // Live output never goes back, so a reading of the present must not cut a replay short.
    boolean replaying = !live && oldest != null && oldest < now - timeline.size();
    Long pane = newest != null && newest >= now - timeline.size() && !replaying ? newest : agreed;
    return pane != null && pane > closedThrough() ? pane : NEVER;
  }

  /** The end of the newest window that has begun to fill or has closed, leaving strays aside. */
  public long begun(long now) {
    Long pane =
        open.panes().floor(Math.min(plausibleThrough(sensors.current()), timeline.firstEnd(now)));
    return Math.max(closedThrough(), pane == null ? NEVER : pane);
  }

  /** Whether a reading stands so far from the others that it may yet be rejected. */
  public boolean doubts(Reading reading) {
    Consensus field = sensors.recent();
    return field.sensors() < 2
        || reading.time() >= plausibleThrough(field) + field.interval()
        || (field.live()
            && reading.time() < field.reach() - timeline.size() - 2 * field.interval());
  }

  /**
   * How many milliseconds a sensor's clock is known to be ahead, or behind if negative, or else 0.
   */
  public long offset(String sensor) {
    return sensors.offsets().wrongBy(sensor);
  }

  /** The last reading that a sensor has sent since the field was taken up, or null. */
  public @Nullable Reading lastReading(String sensor) {
    SensorClock known = sensors.get(sensor);
    return known == null ? null : known.lastReading;
  }

  /** The sensors whose clocks are known to be wrong, in order; a live view. */
  public NavigableSet<String> wrongClocks() {
    return sensors.offsets().wrong();
  }

  /** What the oldest open window, which ends at {@code end} and is past its grace, waits for. */
  public Clock.Waiting waitingFor(long end, long now) {
    return rule.waitingFor(end, now);
  }

  /** Says that a sensor's clock is off by so many milliseconds. */
  public static String describe(String sensor, long offset) {
    return "the clock of %s is %s %s"
        .formatted(
            Text.quote(sensor), Words.span(Math.abs(offset)), offset > 0 ? "ahead" : "behind");
  }

  /** Keeps what a restart could not learn from the stored readings. */
  private void storeConsensus(long readUntil) {
    Long oldest = open.panes().higher(closedThrough());
    boolean deciding = oldest != null && oldest <= rule.dueBy(readUntil);
    Consensus field = deciding ? sensors.current() : sensors.recent();
    if (field.live() != state.live()
        || Math.abs(field.pause() - state.pause()) > state.pause() / 4) {
      long liveSince = field.live() && state.liveSince() == NEVER ? readUntil : state.liveSince();
      save(new ClockState(closedThrough(), field.live(), liveSince, field.pause()));
    }
  }

  /** A close retires sensors, which can put further windows beyond doubt, so this repeats. */
  private void closeWhatCan() {
    for (long end = rule.closable(state); end > closedThrough(); end = rule.closable(state)) {
      save(new ClockState(end, state.live(), state.liveSince(), state.pause()));
      arrivals.closeThrough(end);
      sensors.closedThrough(end);
    }
  }

  private long plausibleThrough(Consensus field) {
    long agreed = Math.max(field.reach(), field.liveThrough());
    return agreed == NEVER ? NEVER : timeline.lastEnd(timeline.firstEnd(agreed));
  }

  private void save(ClockState next) {
    state = next;
    store.put(key, next.encode());
  }
}
