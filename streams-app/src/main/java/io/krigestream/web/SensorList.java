package io.krigestream.web;

import io.krigestream.schemas.Health;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The last {@code health} record of each of a field's sensors. Sound ones make room for the rest,
 * so that a list of a very large network still has those that need a visit.
 */
final class SensorList {
  private static final int MOST = 100_000;

  /** The order in which the list gives the states. */
  private static final List<String> STATES =
      List.of("stuck", "silent", "clock", "noisy", "outlier", "drifting", "ok");

  /**
   * The sensors, those that need attention first.
   *
   * @param complete false if the field has more sensors than are listed or counted
   */
  record Summary(Map<String, Long> counts, boolean complete, List<Health> sensors) {}

  /** A sensor's record, or null where it has been deleted, and the offset that this was read at. */
  private record Entry(long offset, @Nullable Health health) {}

  private final Map<String, Entry> sound = new LinkedHashMap<>();
  private final Map<String, Entry> faulty = new LinkedHashMap<>();
  private boolean complete = true;

  static boolean isState(String word) {
    return STATES.contains(word);
  }

  /** Takes a record, or a deletion. They may come in any order. */
  synchronized void put(String sensor, long offset, @Nullable Health health) {
    Entry held = sound.getOrDefault(sensor, faulty.get(sensor));
    if (held != null && held.offset() >= offset) {
      return;
    }
    sound.remove(sensor);
    faulty.remove(sensor);
    (health == null || health.state().equals("ok") ? sound : faulty)
        .put(sensor, new Entry(offset, health));
    if (sound.size() + faulty.size() > MOST) {
      Iterator<Entry> oldest = (sound.isEmpty() ? faulty : sound).values().iterator();
      complete &= oldest.next().health() == null;
      oldest.remove();
    }
  }

  /** Where a state stands in the list. A sensor that has none yet comes last. */
  static int rank(@Nullable String state) {
    return state == null ? STATES.size() : STATES.indexOf(state);
  }

  /** Where a sensor last reported from. */
  static SensorReading position(Health health) {
    return new SensorReading(
        health.sensor(),
        either(health.lon(), health.x()),
        either(health.lat(), health.y()),
        Double.NaN,
        health.state());
  }

  private static double either(@Nullable Double degrees, @Nullable Double planar) {
    return degrees != null ? degrees : Objects.requireNonNullElse(planar, Double.NaN);
  }

  synchronized Optional<Health> get(String sensor) {
    return Optional.ofNullable(sound.getOrDefault(sensor, faulty.get(sensor))).map(Entry::health);
  }

  /** At most so many of the sensors in a state, or in any if that is null. */
  Summary summary(@Nullable String state, int limit) {
    Summary all = unsorted();
    return new Summary(
        all.counts(),
        all.complete(),
        all.sensors().stream()
            .filter(health -> state == null || health.state().equals(state))
            .sorted(
                Comparator.<Health>comparingInt(health -> rank(health.state()))
                    .thenComparing(Health::sensor))
            .limit(limit)
            .toList());
  }

  Summary unsorted() {
    List<Health> all = new ArrayList<>();
    boolean whole;
    synchronized (this) {
      Stream.concat(faulty.values().stream(), sound.values().stream())
          .map(Entry::health)
          .filter(Objects::nonNull)
          .forEach(all::add);
      whole = complete;
    }
    Map<String, Long> counts = new LinkedHashMap<>();
    STATES.forEach(known -> counts.put(known, 0L));
    all.forEach(health -> counts.merge(health.state(), 1L, Long::sum));
    return new Summary(counts, whole, all);
  }
}
