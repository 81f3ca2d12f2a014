package io.krigestream.demo;

import io.krigestream.kafka.Topics;
import io.krigestream.schemas.Alert;
import io.krigestream.schemas.Health;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Output;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Prints a line for each day, refit and alert of the demo's first field, and for each sensor of the
 * others that fails or recovers.
 */
final class Narrator {
  private static final List<String> SHOWN = List.of("Berlin", "Hamburg", "Munich");

  private static final class Day {
    final Map<String, Prediction> cities = new TreeMap<>();
    final DoubleSummaryStatistics cells = new DoubleSummaryStatistics();
    int records;
  }

  private final FieldConfig field;
  private final PrintWriter out;
  private final int recordsPerDay;
  private final Map<String, Consumer<byte[]>> byTopic = new HashMap<>();
  private final Map<Instant, Day> days = new HashMap<>();
  private final Set<String> faulty = new HashSet<>();

  Narrator(Config config, PrintWriter out) {
    this.field = config.fields().get(0);
    this.out = out;
    recordsPerDay =
        field.targets().tiles().stream().mapToInt(tile -> Math.max(1, tile.places().size())).sum();
    Topics topics = new Topics(config);
    listen(topics.name(Topic.PREDICTIONS_FINAL), Prediction.class, this::onPrediction);
    listen(topics.name(Topic.SURFACES_FINAL), Surface.class, this::onSurface);
    listen(topics.name(Topic.MODELS), Model.class, this::onModel);
    listen(topics.name(Topic.ALERTS), Alert.class, this::onAlert);
    byTopic.put(topics.name(Topic.HEALTH), json -> onHealth(Json.read(json, Health.class)));
  }

  Set<String> topics() {
    return byTopic.keySet();
  }

  /** A null value, which deletes a forgotten sensor's health, is no news. */
  void tell(String topic, byte @Nullable [] value) {
    if (value != null) {
      byTopic.getOrDefault(topic, ignored -> {}).accept(value);
    }
  }

  private <T extends Output> void listen(String topic, Class<T> type, Consumer<T> listener) {
    byTopic.put(
        topic,
        json -> {
          T record = Json.read(json, type);
          if (record.field().equals(field.name())) {
            listener.accept(record);
          }
        });
  }

  private void onPrediction(Prediction prediction) {
    collect(prediction, day -> day.cities.put(prediction.target(), prediction));
  }

  private void onSurface(Surface surface) {
    collect(
        surface, day -> Arrays.stream(surface.value()).filter(Double::isFinite).forEach(day.cells));
  }

  private void collect(Output record, Consumer<Day> addition) {
    Day day = days.computeIfAbsent(record.windowStart(), start -> new Day());
    addition.accept(day);
    if (++day.records < recordsPerDay) {
      return;
    }
    days.remove(record.windowStart());
    StringBuilder cities = new StringBuilder();
    day.cities.keySet().retainAll(SHOWN);
    for (Prediction city : day.cities.values()) {
      String interval = String.format(Locale.ROOT, "(%.0f-%.0f)", city.lower(), city.upper());
      cities.append(
          String.format(Locale.ROOT, "%s %5.1f %-8s ", city.target(), city.value(), interval));
    }
    say(
        record,
        "%s %d cells, %.0f to %.0f",
        cities,
        day.cells.getCount(),
        day.cells.getMin(),
        day.cells.getMax());
  }

  private void onModel(Model model) {
    say(
        model,
        "refit: %s, range %.0f km%s, nugget %.0f%% of the sill, from %d %s",
        model.family(),
        model.range() / 1000,
        model.standardErrors().containsKey("range") ? "" : " (its bound)",
        100 * model.nugget() / (model.nugget() + model.partialSill()),
        model.windows(),
        model.windows() == 1 ? "day" : "days");
  }

  private void onAlert(Alert alert) {
    say(
        alert,
        "alert %s: %s is above %.0f with probability %.2f",
        alert.state(),
        alert.target(),
        alert.threshold(),
        alert.probability());
  }

  private void onHealth(Health health) {
    if (health.field().equals(field.name())) {
      return;
    }
    String sensor = health.field() + ": sensor " + health.sensor();
    boolean news = health.state().equals("ok") ? faulty.remove(sensor) : faulty.add(sensor);
    if (news) {
      say(health, "%s is %s. %s", sensor, health.state(), health.message());
    }
  }

  private void say(Output about, String format, Object... arguments) {
    LocalDate date = LocalDate.ofInstant(about.windowStart(), ZoneOffset.UTC);
    out.println(date + "  " + String.format(Locale.ROOT, format, arguments));
    out.flush();
  }
}
