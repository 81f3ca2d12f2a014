package io.krigestream.init;

import static java.util.Objects.requireNonNullElse;

import io.krigestream.input.file.JsonRecords;
import io.krigestream.reading.Role;
import io.krigestream.settings.ConfigException;
import io.krigestream.text.Dialect;
import io.krigestream.text.LineSource;
import io.krigestream.text.Text;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out from the start of a file which column is which, and writes that into a field. */
final class InputGuess {
  private static final String INSTRUMENT = "poc|instrument|channel|method|sampler";
  private static final int FEW = 50;

  private final Init.Request request;
  private final Map<String, String> given;
  private final Yaml field;
  private final Dialect dialect;
  private final Columns columns;
  private final Map<String, String> where = new LinkedHashMap<>();
  private final List<String> whereReasons = new ArrayList<>();
  private @Nullable MessageColumns messages;
  private String name;
  private boolean degrees = true;

  InputGuess(Init.Request request, Yaml field) {
    this.request = request;
    this.field = field;
    given = request.given();
    name = String.valueOf(request.input().getFileName()).replaceFirst("(?s)\\..*", "");
    String encoding = given.get("encoding");
    dialect = new Dialect(encoding == null ? null : charset(encoding), Dialect.Decimal.AUTO);
    try (LineSource records = JsonRecords.open(request.input(), dialect.encoding())) {
      messages = records == null ? null : new MessageColumns(records);
    }
    columns =
        messages == null
            ? Columns.ofReadings(request.input(), dialect, given.values(), request.sensors())
            : new Columns(request.input(), messages.columns());
    if (messages != null && messages.isSenml()) {
      senml();
    } else {
      columns();
    }
    rest();
  }

  /** What the values are called: their column, or failing that the file. */
  String name() {
    return name;
  }

  boolean degrees() {
    return degrees;
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new ConfigException(
          "--set encoding: there is no encoding " + Text.quote(name), unknown);
    }
  }

  /** SenML says itself where each part is. What is left is which of its measurements to map. */
  private void senml() {
    field.set("coordinates", "lonlat", "Degrees of WGS84.");
    Yaml input = field.section("input");
    input.set("format", "senml", "");
    boolean devices = !columns.free(column -> column.key().equals("bn")).isEmpty();
    if (devices) {
      input.guess("sensor", "bn", "a base name is a device.");
    }
    for (Column kind : columns.free(column -> column.key().equals(devices ? "n" : "u"))) {
      List<String> kinds = new ArrayList<>(kind.distinct());
      kinds.removeIf(text -> Column.mentions(text, "lon|lat|longitude|latitude|battery"));
      if (!kinds.isEmpty()) {
        only(kind, given.getOrDefault("value", kinds.get(0)), kinds);
      }
    }
    Path sensors = request.sensors();
    if (sensors != null) {
      field.section("sensors").set("file", Yaml.quote(sensors.toString()), "");
    }
  }

  private void columns() {
    Path sensors = request.sensors();
    Columns sites = sensors == null ? null : Columns.ofTable(sensors, dialect, given.values());
    PositionColumns own = PositionColumns.take(columns, sites == null ? given : Map.of());
    PositionColumns position = sites == null ? own : PositionColumns.take(sites, given);
    if (position == null) {
      throw requireNonNullElse(sites, columns)
          .lacks(
              "has no positions that can be recognised; name them with --set lon=COLUMN --set lat=COLUMN (or x and y)"
                  + (sites == null
                      ? ", or give a table of the sensors' positions with --sensors FILE"
                      : ""));
    }
    degrees = position.degrees();
    position.writeSystem(field);
    Yaml input = field.section("input");
    if (messages != null && messages.readings() != null) {
      input.set("readings", Yaml.quote(messages.readings()), "A record holds several readings.");
    }
    List<Column> time = TimeGuess.take(columns, given);
    List<Column> sensor = new ArrayList<>(SensorGuess.take(columns, given, sites));
    if (own != null && own.degrees() == degrees) {
      own.write(input);
    }
    TimeGuess.write(time, given, input);
    boolean wide = sites != null && SensorGuess.writeTable(field, columns, sites, position, sensor);
    if (wide) {
      input.suggest(
          "value", "COLUMN", "Each sensor has its own column of values, so none is named.");
      return;
    }
    Column value = takeValue(input, time.isEmpty());
    List<Column> identity = new ArrayList<>(time);
    identity.addAll(own == null || !sensor.isEmpty() ? sensor : List.of(own.east(), own.north()));
    separate(identity, sensor);
    if (sensor.isEmpty()) {
      input.suggest("sensor", "COLUMN", "No column names the sensors, so each position is one.");
    } else if (given.containsKey("sensor")
        || (sensor.size() == 1 && sensor.get(0).isCalled(Role.SENSOR))) {
      input.set("sensor", Yaml.keys(sensor), "");
    } else {
      input.guess(
          "sensor",
          Yaml.keys(sensor),
          "a sensor is named by " + Yaml.some(sensor.stream().map(Column::key).toList()) + ".");
    }
    ValueGuess.codesAndFlags(value, columns, input);
    unit(value);
  }

  private Column takeValue(Yaml input, boolean timeless) {
    List<Column> candidates =
        given.containsKey("value")
            ? columns.named(given.get("value"))
            : ValueGuess.candidates(columns);
    if (candidates.isEmpty()) {
      throw columns.lacks(
          "holds places, but nothing that looks like a measured value; --set value=COLUMN maps a column anyway"
              + (timeless
                  ? ". It is good as the points to predict at (targets.points), or as a table of sensors (--sensors)"
                  : ""));
    }
    Column value = candidates.get(0);
    columns.take(List.of(value));
    List<String> others = candidates.stream().skip(1).map(Column::key).toList();
    if (others.isEmpty() || value.isCalled(Role.VALUE)) {
      input.set("value", Yaml.quote(value.key()), "");
    } else {
      input.guess(
          "value",
          Yaml.quote(value.key()),
          Text.quote(value.key()) + " is to be mapped. There are also " + Yaml.some(others) + ".");
    }
    name = value.isCalled(Role.VALUE) ? name : value.label();
    return value;
  }

  /** Where a sensor has several rows for one time, finds the column that tells them apart. */
  private void separate(List<Column> identity, List<Column> sensor) {
    for (Column named :
        columns.free(
            column -> column.key().equals("field") && column.texts().findAny().isPresent())) {
      columns.take(List.of(named));
      only(named, named.distinct().get(0), named.distinct());
      identity.add(named);
    }
    for (Column column :
        columns.free(
            each -> each.mentions(INSTRUMENT) || !each.isNumeric() || each.mentions("parameter"))) {
      List<String> kinds = column.distinct();
      if (kinds.size() < 2 || kinds.size() > FEW || column.isCalled(Role.UNIT)) {
        continue;
      }
      long before = combinations(identity);
      identity.add(column);
      if (combinations(identity) < 1.1 * before) {
        identity.remove(identity.size() - 1);
      } else if (column.mentions(INSTRUMENT) && !sensor.isEmpty()) {
        sensor.add(column);
      } else {
        only(column, kinds.get(0), kinds);
      }
    }
  }

  private static long combinations(List<Column> columns) {
    return IntStream.range(0, columns.isEmpty() ? 0 : columns.get(0).cells().size())
        .mapToObj(row -> columns.stream().map(column -> column.cells().get(row)).toList())
        .distinct()
        .count();
  }

  /** Keeps the readings of one kind, which then names the field. */
  private void only(Column column, String kind, List<String> kinds) {
    name = where.isEmpty() && !column.isCalled(Role.UNIT) ? kind : name;
    where.put(column.key(), kind);
    whereReasons.add(
        Text.quote(kind) + " among " + Yaml.some(kinds) + " in " + Text.quote(column.key()));
  }

  private void unit(Column value) {
    Matcher inName = Pattern.compile("(?s).+[(\\[](.+)[)\\]]").matcher(value.label());
    String unit = inName.matches() ? inName.group(1) : "";
    Column units = columns.usual(Role.UNIT, column -> true);
    if (units != null) {
      List<Column> chosen = where.keySet().stream().map(key -> columns.named(key).get(0)).toList();
      List<String> cells =
          IntStream.range(0, units.cells().size())
              .filter(
                  row ->
                      chosen.stream()
                          .allMatch(
                              column -> column.cells().get(row).equals(where.get(column.key()))))
              .mapToObj(units.cells()::get)
              .toList();
      List<String> kinds = new Column(units.key(), units.label(), cells).distinct();
      unit = kinds.isEmpty() ? unit : kinds.get(0);
      if (kinds.size() > 1) {
        only(units, unit, kinds);
      }
    }
    if (unit.matches("\\P{Cc}{1,32}") && !unit.isBlank()) {
      field.set("unit", Yaml.quote(unit), "");
    }
  }

  private void rest() {
    Yaml input = field.section("input");
    if (!where.isEmpty()) {
      input.guess(
          "where",
          where.entrySet().stream()
              .map(entry -> Yaml.quote(entry.getKey()) + ": " + Yaml.quote(entry.getValue()))
              .collect(Collectors.joining(", ", "{", "}")),
          "a field maps one thing, here " + String.join(", and ", whereReasons) + ".");
    }
    for (String key : Init.SPELLINGS) {
      if (given.containsKey(key)) {
        input.set(key, Yaml.quote(given.get(key)), "");
      }
    }
    if (messages != null) {
      input.suggest("topic", "NAME", "For the service, the topic that holds such messages.");
    }
    for (Column covariate :
        columns.free(column -> column.mentions(ValueGuess.COVARIATE) && column.isNumeric())) {
      field.suggest(
          "trend",
          "{covariates: [" + Yaml.quote(covariate.label()) + "]}",
          "If the values follow "
              + Text.quote(covariate.label())
              + ", this may improve the map. It needs a raster of it in targets.grid.covariates.");
    }
  }
}
