package io.krigestream.web;

import io.krigestream.schemas.Health;
import io.krigestream.schemas.Readings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field's sensors as a person looks through them: their health now, and one window's readings.
 */
final class SensorRows {
  /**
   * One sensor.
   *
   * @param state null until the sensor has a {@code health} record, like {@code since} and {@code
   *     message}
   * @param lastSeen its last reading's time, or the start of the last window that lists it
   * @param seenLater whether it may have reported since, in a window whose list was thinned
   * @param role null if the window lists nothing for it
   * @param departure the value less what its neighbours suggest
   */
  record Row(
      String sensor,
      double x,
      double y,
      @Nullable String state,
      @Nullable Instant since,
      @Nullable String message,
      @Nullable Instant lastSeen,
      boolean seenLater,
      @Nullable String role,
      double value,
      double departure) {}

  /**
   * Some of the rows.
   *
   * @param window that of the values and departures
   * @param matching how many rows there are before any are skipped
   * @param thinned whether the window lists only some of its sensors
   */
  record Page(
      Map<String, Long> counts,
      boolean complete,
      @Nullable TimeSpan window,
      boolean thinned,
      int matching,
      List<Row> sensors) {}

  /** The orders, each with what needs attention first. Rows that lack the number come last. */
  enum Order {
    STATE(row -> SensorList.rank(row.state())),
    SENSOR(row -> 0),
    SEEN(row -> row.lastSeen() == null ? Double.NaN : (double) row.lastSeen().toEpochMilli()),
    VALUE(row -> -row.value()),
    DEPARTURE(row -> -Math.abs(row.departure()));

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    private final ToDoubleFunction<Row> key;

    Order(ToDoubleFunction<Row> key) {
      this.key = key;
    }

    Comparator<Row> comparator(boolean reversed) {
      int sign = reversed ? -1 : 1;
      return Comparator.<Row>comparingDouble(row -> sign * key.applyAsDouble(row))
          .thenComparing(
              Row::sensor,
              reversed && this == SENSOR
                  ? Comparator.<String>reverseOrder()
                  : Comparator.<String>naturalOrder());
    }
  }

  /** The part of the table that is asked for. */
  record Choice(Predicate<String> names, Comparator<Row> order, int offset, int limit) {}

  private final FieldBoard field;
  private @Nullable Readings checked;
  private Map<String, Double> departures = Map.of();

  SensorRows(FieldBoard field) {
    this.field = field;
  }

  /** One request at a time, which bounds the memory and the processor time that the rows take. */
  synchronized Page page(WindowResults results, Choice choice) {
    Readings window = results.frame().readings().orElse(null);
    Map<String, SensorReading> readings = window == null ? Map.of() : SensorReading.of(window);
    check(results, window, readings.values());
    Readings live = field.live().readings().orElse(null);
    Map<String, SensorReading> positions = live == null ? new HashMap<>() : SensorReading.of(live);
    positions.putAll(readings);
    Map<String, Instant> seen = lastSeen();
    boolean thinned = window != null && window.total() > window.sensor().size();

    List<Row> rows = new ArrayList<>();
    SensorList.Summary health = field.sensors().unsorted();
    for (Health sensor : health.sensors()) {
      positions.remove(sensor.sensor());
      if (choice.names().test(sensor.sensor())) {
        rows.add(row(sensor, readings.get(sensor.sensor()), seen.get(sensor.sensor()), thinned));
      }
    }
    for (SensorReading sensor : positions.values()) {
      if (choice.names().test(sensor.sensor())) {
        rows.add(row(sensor, readings.get(sensor.sensor()), seen.get(sensor.sensor())));
      }
    }
    rows.sort(choice.order());
    return new Page(
        health.counts(),
        health.complete(),
        window == null ? null : TimeSpan.of(window),
        thinned,
        rows.size(),
        rows.stream().skip(choice.offset()).limit(choice.limit()).toList());
  }

  private Row row(
      Health health, @Nullable SensorReading reading, @Nullable Instant seen, boolean thinned) {
    SensorReading position = SensorList.position(health);
    return new Row(
        health.sensor(),
        position.x(),
        position.y(),
        health.state(),
        health.since(),
        health.message(),
        seen == null || seen.isBefore(health.lastSeen()) ? health.lastSeen() : seen,
        thinned && reading == null && !health.state().equals("silent"),
        reading == null ? null : reading.role(),
        reading == null ? Double.NaN : reading.value(),
        departures.getOrDefault(health.sensor(), Double.NaN));
  }

  private Row row(SensorReading position, @Nullable SensorReading reading, @Nullable Instant seen) {
    return new Row(
        position.sensor(),
        position.x(),
        position.y(),
        null,
        null,
        null,
        seen,
        false,
        reading == null ? null : reading.role(),
        reading == null ? Double.NaN : reading.value(),
        departures.getOrDefault(position.sensor(), Double.NaN));
  }

  /** Kriging thousands of sensors takes a moment, so the last window's departures are kept. */
  @SuppressWarnings("ReferenceEquality") // A record of readings is replaced, and never changed.
  private void check(
      WindowResults results, @Nullable Readings window, Collection<SensorReading> readings) {
    if (window == checked) {
      return;
    }
    NeighbourCheck neighbours = new NeighbourCheck(results);
    Map<String, Double> found = new HashMap<>();
    for (SensorReading reading : readings) {
      if (!Double.isNaN(reading.read())) {
        found.put(
            reading.sensor(),
            neighbours.departure(reading.value(), neighbours.at(reading.x(), reading.y()).value()));
      }
    }
    departures = found;
    checked = results.model() == null ? null : window;
  }

  /** A sound sensor's health record is never renewed, so the windows say when it last reported. */
  private Map<String, Instant> lastSeen() {
    Map<String, Instant> seen = new HashMap<>();
    Stream.concat(
            Stream.of(field.live()), field.history().whole().descendingMap().values().stream())
        .flatMap(frame -> frame.readings().stream())
        .forEach(
            window -> window.sensor().forEach(id -> seen.putIfAbsent(id, window.windowStart())));
    return seen;
  }
}
