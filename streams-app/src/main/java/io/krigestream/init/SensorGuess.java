package io.krigestream.init;

import io.krigestream.reading.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the columns that name the sensors, among the readings and in a table of sensors. */
final class SensorGuess {
  private static final String DEVICE =
      "sensors?|stations?|stn|sites?|devices?|dev|locations?|logger|gauge|estacion";

  private SensorGuess() {}

  /** Takes the columns that name a sensor, given any table of the sensors. */
  static List<Column> take(Columns columns, Map<String, String> given, @Nullable Columns sites) {
    if (given.containsKey("sensor")) {
      List<Column> named = columns.named(given.get("sensor"));
      columns.take(named);
      return named;
    }
    Predicate<Column> ofDevice =
        column -> Column.mentions(column.key() + " " + column.label(), DEVICE);
    Predicate<Column> isId = column -> column.mentions("ids?|no|nr|num|number|code|eui|index");
    Column found = columns.usual(Role.SENSOR, column -> !column.isCalled("id"));
    if (found == null) {
      found =
          columns.find(
              List.of(
                  isId.and(column -> Column.mentions(column.key(), "sensors?|devices?")),
                  isId.and(ofDevice),
                  column -> column.isCalled(DEVICE + "|id|name|index"),
                  ofDevice.and(column -> !column.isNumeric()),
                  column ->
                      sites != null
                          && !column.isNumeric()
                          && listing(sites, column.distinct()) != null));
    }
    List<Column> sensor = found == null ? List.of() : withRegions(columns, found, sites);
    columns.take(sensor);
    return sensor;
  }

  /** Sites may be numbered anew in each county, as the EPA's are. */
  private static List<Column> withRegions(Columns columns, Column id, @Nullable Columns sites) {
    List<Column> parts =
        new ArrayList<>(columns.free(column -> column.isCalled("(state|county)code")));
    parts.add(id);
    return id.isCalled("sitenum(ber)?") && sites == null ? parts : List.of(id);
  }

  /**
   * The column of a table of sensors that lists the most of some ids, or null if none lists any.
   */
  private static @Nullable Column listing(Columns sites, List<String> ids) {
    UnaryOperator<String> unpadded = id -> id.replaceFirst("^0+", "");
    Set<String> wanted = ids.stream().map(unpadded).collect(Collectors.toSet());
    ToLongFunction<Column> listed =
        column -> column.texts().map(unpadded).distinct().filter(wanted::contains).count();
    return sites.free(column -> listed.applyAsLong(column) > 0).stream()
        .max(Comparator.comparingLong(listed))
        .orElse(null);
  }

  /** Names the table of sensors, and says whether the readings have a column for each of them. */
  static boolean writeTable(
      Yaml field, Columns columns, Columns sites, PositionColumns position, List<Column> sensor) {
    List<String> ids =
        sensor.isEmpty()
            ? columns.free(column -> true).stream().map(Column::key).toList()
            : sensor.get(0).distinct();
    Column id = listing(sites, ids);
    id = id == null ? sites.usual(Role.SENSOR, column -> true) : id;
    if (id == null) {
      throw sites.lacks("has no column that lists the sensors " + Yaml.some(ids));
    }
    Yaml section = field.section("sensors");
    section.set("file", Yaml.quote(sites.file().toString()), "");
    section.set("sensor", Yaml.quote(id.key()), "");
    position.write(section);
    return sensor.isEmpty();
  }
}
