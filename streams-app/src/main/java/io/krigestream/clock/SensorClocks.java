package io.krigestream.clock;

import static io.krigestream.settings.WindowSettings.NEVER;

import io.krigestream.reading.Reading;
import io.krigestream.reading.Sensors;
import io.krigestream.settings.WindowSettings;
import io.krigestream.wire.ClockOffset;
import io.krigestream.wire.ClockState;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The clocks of a field's sensors, each measured against the {@link Consensus} of all.
 *
 * <p>A sensor is <em>active</em> until windows have closed beyond the time at which it would have
 * reported twice more. That is event time, so neither a pause nor the speed of a replay changes who
 * is active. It also stays active while it runs on behind the closed windows, so that a majority
 * which has become late stops them closing. Only offsets are stored; a restart learns the rest from
 * the stored readings.
 */
final class SensorClocks {
  /** Sensors beyond this many are not followed. They still keep windows open. */
  static final int MAX_SENSORS = 200_000;

  /** How long an inactive sensor that is off or late is remembered after it was last heard. */
  private static final long MEMORY = Duration.ofDays(1).toMillis();

  /** Clocks are measured at least this often, however long {@code idle} is. */
  private static final long LONGEST_PERIOD = 10_000;

  private final WindowSettings window;
  private final KnownOffsets offsets;
  private final Map<String, SensorClock> sensors = new HashMap<>();

  private Consensus consensus = Consensus.NONE;
  private long closedThrough;
  private long reachWhenMeasured = NEVER;
  private long measuredAt = NEVER;
  private long unmeasuredSince = NEVER;
  private long lastHeardAt;
  private int readingsSinceCount;

  SensorClocks(WindowSettings window, KnownOffsets offsets, long closedThrough) {
    this.window = window;
    this.offsets = offsets;
    this.closedThrough = closedThrough;
  }

  /** Takes up the stored readings and offsets, as though all had just been heard. */
  void restore(Stream<Reading> readings, ClockState state, long now) {
    readings.forEach(
        reading -> getOrAdd(Sensors.identity(reading)).hear(reading.time(), now, window.idle()));
    offsets.restore(
        id -> {
          SensorClock sensor = sensors.computeIfAbsent(id, unused -> new SensorClock());
          sensor.heardAt = now;
          // To measure the same readings again would be no second piece of evidence.
          sensor.unmeasured = false;
          return sensor;
        });
    for (SensorClock sensor : sensors.values()) {
      sensor.tardyAt = state.live() ? NEVER : now;
      sensor.pause = state.pause();
    }
    unmeasuredSince = sensors.isEmpty() ? NEVER : now;
    recount();
  }

  /** Notes a reading, late or not. */
  void hear(SensorClock sensor, InputPartition source, long time, long receivedAt) {
    boolean absent = sensor.time == NEVER || sensor.time < closedThrough;
    boolean stillApart =
        time < sensor.lastTime || (apart(time) && (time < consensus.lead() || sensor.unmeasured));
    sensor.joining =
        absent || (sensor.joining && stillApart && receivedAt - sensor.heardAt <= window.idle());
    // A poller that repeats a sensor's latest reading does not make that reading any later.
    boolean tardy =
        time == sensor.lastTime
            ? sensor.tardyAt == sensor.heardAt
            : receivedAt - time > window.grace() + window.idle();
    sensor.late = time < closedThrough;
    sensor.follow(source, time, consensus.margin());
    sensor.hear(time, receivedAt, window.idle());
    lastHeardAt = Math.max(lastHeardAt, receivedAt);
    if (tardy) {
      sensor.tardyAt = receivedAt;
    }
    unmeasuredSince = unmeasuredSince == NEVER ? receivedAt : unmeasuredSince;
    if (++readingsSinceCount >= Math.max(consensus.sensors(), sensors.size() / 4)) {
      recount();
    }
  }

  /** Whether a time is more than a window from where the field has got. */
  boolean apart(long time) {
    return consensus.lead() != NEVER
        && Math.abs(time - consensus.lead()) > window.timeline().size();
  }

  @Nullable SensorClock get(String id) {
    return sensors.get(id);
  }

  /** A clock for a sensor that has none, which is followed if there is room. */
  SensorClock add(String id) {
    SensorClock sensor = new SensorClock();
    if (sensors.size() < MAX_SENSORS) {
      sensors.put(id, sensor);
    }
    return sensor;
  }

  /** The consensus as it was at most one round of readings ago. */
  Consensus recent() {
    return consensus;
  }

  /** The consensus after the last reading, which takes a pass over the sensors. */
  Consensus current() {
    if (readingsSinceCount > 0) {
      recount();
    }
    return consensus;
  }

  /** The earliest time of a reading that a sound sensor of a running feed is yet to deliver. */
  long nextExpected(long now) {
    return sensors.values().stream()
        .filter(sensor -> sensor.offset == null && sensor.running(now))
        .filter(sensor -> now - sensor.heardAt <= sensor.interval + window.idle())
        .mapToLong(sensor -> sensor.time + sensor.interval)
        .min()
        .orElse(Long.MAX_VALUE);
  }

  KnownOffsets offsets() {
    return offsets;
  }

  /** Whether all that was heard up to a wall time has been measured. */
  boolean measuredAfter(long time) {
    return unmeasuredSince == NEVER || unmeasuredSince > time;
  }

  void closedThrough(long end) {
    closedThrough = end;
    long start = window.timeline().start(end);
    if (!consensus.live() && consensus.reach() < start) {
      // Most sensors were waited for in vain, and the next window need not wait for them again.
      sensors.values().stream().filter(sensor -> sensor.time < start).forEach(SensorClock::retire);
    }
    if (sensors.size() > MAX_SENSORS / 2) {
      forgetInactive(lastHeardAt);
    }
    recount();
  }

  /** Notes that a sensor's reading has been rejected, and so no longer says how far it has got. */
  void discount(String id, long time) {
    SensorClock sensor = sensors.get(id);
    if (sensor != null && sensor.time == time) {
      sensor.retire();
      readingsSinceCount++;
    }
  }

  /**
   * From time to time, measures the offset of each sensor that has been heard since the last.
   *
   * @param settled whether no reading is on its way, so that no partition is ahead of another
   */
  void measureIfDue(InputProgress input, boolean settled, long now) {
    long period = Math.min(window.idle(), LONGEST_PERIOD);
    long readUntil = input.readUntil();
    if (unmeasuredSince == NEVER
        || readUntil - period / 2 < measuredAt
        || !input.keepingUp(now, period)) {
      return;
    }
    // A replay is better measured in a lull, if one comes soon.
    if (settled || consensus.live() || readUntil - unmeasuredSince >= period) {
      measureAll(settled, now);
      input.all().forEach(InputPartition::ageLatest);
      unmeasuredSince = NEVER;
      measuredAt = readUntil;
    }
  }

  private void measureAll(boolean settled, long now) {
    Consensus field = current();
    // Without a lull, one partition may be a good part of the period ahead of another.
    long error =
        settled || field.live() || reachWhenMeasured == NEVER || field.reach() == NEVER
            ? 0
            : Math.abs(field.reach() - reachWhenMeasured) / 2;
    reachWhenMeasured = field.reach();
    sensors.forEach(
        (id, sensor) -> {
          if (sensor.unmeasured && field.sensors() > 0) {
            measure(id, sensor, field, error);
          } else if (sensor.wrongBy() > 0
              && sensor.time != NEVER
              && sensor.time <= field.reach()
              && !field.live()) {
            // It only finished its part of a replay before the others did.
            offsets.set(id, sensor, null);
          }
          sensor.unmeasured = false;
        });
    forgetInactive(now);
    recount();
  }

  private void measure(String id, SensorClock sensor, Consensus field, long error) {
    long ahead;
    long behind = sensor.delay() - field.delay();
    if (sensor.punctual(window.idle())) {
      // No delay is negative, so here the wall clock can show up an offset of seconds.
      ahead = Math.min(0, field.delay()) - sensor.delay();
    } else {
      ahead = -behind >= field.interval() ? -behind : 0;
    }
    // Where delays are long, as when times are rounded down, they are also uneven.
    long usual = field.live() ? field.delay() : Math.max(field.interval(), sensor.interval);
    boolean lags = behind > 2 * usual;
    long millis = lags && behind > 0 ? -behind : Math.max(0, ahead);
    if (Math.abs(millis) > SensorClock.JITTER + error) {
      offsets.set(id, sensor, sensor.measuredOff(millis));
    } else if (sensor.offset != null && Math.abs(millis - sensor.offset.millis()) > error) {
      offsets.set(id, sensor, null);
    }
  }

  private void recount() {
    readingsSinceCount = 0;
    List<SensorClock> active = sensors.values().stream().filter(this::active).toList();
    consensus = Consensus.of(active, window);
    if (!consensus.live()) {
      nameOvertakers(active);
    }
  }

  /**
   * Finds clocks that are ahead in a replay too fast to measure twice. Their readings keep coming
   * ahead of those of sensors that are level with the field. A history in time order never has
   * that, nor does one that comes station by station.
   */
  private void nameOvertakers(List<SensorClock> active) {
    long reach = consensus.reach();
    Set<InputPartition> disordered = new HashSet<>();
    for (SensorClock sensor : active) {
      if (sensor.overtaken >= 2 && Math.abs(sensor.time - reach) < consensus.margin()) {
        disordered.add(sensor.partition);
      }
    }
    if (disordered.isEmpty()) {
      return;
    }
    sensors.forEach(
        (id, sensor) -> {
          if (disordered.contains(sensor.partition)
              && sensor.time >= reach + consensus.margin() * (sensor.overtaken == 0 ? 1 : 2)
              && sensor.wrongBy() <= 0
              && !sensor.punctual(window.idle())) {
            offsets.set(id, sensor, new ClockOffset(sensor.time - reach, reach, true));
          }
        });
  }

  private void forgetInactive(long now) {
    boolean crowded = sensors.size() > MAX_SENSORS / 2;
    for (var all = sensors.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<String, SensorClock> entry = all.next();
      SensorClock sensor = entry.getValue();
      boolean remembered =
          (sensor.offset != null || sensor.late) && now - sensor.heardAt < MEMORY && !crowded;
      if (!active(sensor) && !remembered) {
        offsets.set(entry.getKey(), sensor, null);
        all.remove();
      }
    }
  }

  private boolean active(SensorClock sensor) {
    // A clock that is ahead counts from when it was heard, or it would outlast all the others.
    long time =
        sensor.offset == null || sensor.unmeasured
            ? sensor.time
            : Math.min(sensor.time, sensor.offset.fieldTime());
    return (time != NEVER && time + 2 * sensor.interval + window.timeline().size() >= closedThrough)
        || sensor.running(lastHeardAt);
  }

  private SensorClock getOrAdd(String id) {
    SensorClock sensor = sensors.get(id);
    return sensor == null ? add(id) : sensor;
  }
}
