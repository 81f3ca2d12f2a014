package io.krigestream.tuning;

import io.krigestream.config.FieldConfig;
import io.krigestream.config.WindowSettings;
import io.krigestream.input.InputFormat;
import io.krigestream.kriging.Method;
import io.krigestream.store.StoredJson;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The settings of a field that cannot change while it runs, as text by configuration key.
 *
 * @param stored those that give its stored windows their meaning
 * @param restart those that take effect at a restart
 */
public record Layout(Map<String, String> stored, Map<String, String> restart) {
  static Layout of(FieldConfig field) {
    Method method = field.method();
    WindowSettings window = field.window();
    Map<String, String> stored = new TreeMap<>();
    stored.put("coordinates", word(method.space().coordinates()));
    stored.put("window.size", span(window.size()));
    stored.put("window.step", span(window.step()));
    stored.put("transform", transform(method));
    stored.put("trend.covariates", method.trend().covariates().toString());

    Map<String, String> restart = new TreeMap<>();
    restart.put("window.grace", span(window.grace()));
    restart.put("window.idle", span(window.idle()));
    restart.put("window.future", span(window.future()));
    restart.put("window.combine", word(window.combine()));
    restart.put("trend", StoredJson.digest(method.trend()));
    restart.put("limits", StoredJson.digest(method.limits()));
    restart.put(
        "targets", field.targets().fingerprint() + " " + new TreeSet<>(field.targets().layers()));
    restart.put("input", digest(field.input()));
    restart.put("unit", String.valueOf(field.unit()));
    restart.put("epsg", String.valueOf(field.epsg()));
    return new Layout(stored, restart);
  }

  /** The first key that this and an earlier release or run both have, with different values. */
  static Optional<String> firstChange(Map<String, String> before, Map<String, String> after) {
    return after.keySet().stream()
        .filter(key -> before.containsKey(key) && !before.get(key).equals(after.get(key)))
        .findFirst();
  }

  /** Leaves out the sensors file, which is data and may grow between restarts. */
  private static String digest(InputFormat input) {
    Stream<Object> single =
        Stream.of(
            input.topic(), input.format(), input.readings(), input.time(), input.sensorsTopic());
    List<String> keyed =
        Stream.of(input.where(), input.keys(), input.covariates())
            .flatMap(map -> map.entrySet().stream().map(String::valueOf).sorted())
            .toList();
    return StoredJson.digest(List.of(single.map(String::valueOf).toList(), keyed));
  }

  private static String transform(Method method) {
    return switch (method.transform().type()) {
      case BOX_COX -> "boxCox " + method.transform().power();
      case NONE, LOG, SQRT -> word(method.transform().type());
    };
  }

  private static String span(long millis) {
    return Duration.ofMillis(millis).toString().substring(2).toLowerCase(Locale.ROOT);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
