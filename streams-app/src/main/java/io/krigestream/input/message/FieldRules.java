package io.krigestream.input.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.krigestream.crs.CoordinateSystem;
import io.krigestream.input.message.Candidate.Draft;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.reading.FieldNotices;
import io.krigestream.reading.Parsed;
import io.krigestream.reading.Reading;
import io.krigestream.reading.ReadingChecks;
import io.krigestream.reading.Reason;
import io.krigestream.reading.Refusal;
import io.krigestream.reading.Role;
import io.krigestream.reading.Selector;
import io.krigestream.reading.SensorDescription;
import io.krigestream.reading.SensorDirectory;
import io.krigestream.reading.Withdrawals;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.InputFormat;
import io.krigestream.text.Dialect.Decimal;
import io.krigestream.text.Text;
import io.krigestream.time.DateOrder;
import io.krigestream.time.RepeatedTime;
import io.krigestream.time.TimeFormat;
import io.krigestream.time.TimeParts;
import io.krigestream.time.Times;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a field's drafts into readings. Messages and files both pass through here. */
public final class FieldRules {
  private final FieldConfig config;
  private final Coordinates coordinates;
  private final List<String> covariates;
  private final Decimal decimal;
  private final Times times;
  private final TimeParts timeParts;
  private final ValueDecoder values;
  private final FieldNotices notices;
  private final SensorCompletion sensors;
  private final @Nullable CoordinateSystem projected;
  private final boolean takesWithdrawals;

  public FieldRules(
      FieldConfig config, SensorDirectory directory, DateOrder order, FieldNotices notices) {
    this.notices = notices;
    this.config = config;
    projected = config.projected();
    coordinates = config.method().space().coordinates();
    covariates = config.method().trend().covariates();
    decimal = input().dialect().decimal();
    takesWithdrawals =
        Stream.of(
                Stream.of(name()),
                covariates.stream(),
                input().keys().values().stream().map(Selector::text),
                input().covariates().values().stream().map(Selector::text))
            .flatMap(names -> names)
            .noneMatch(name -> Role.fold(name).equals(Role.WITHDRAWN.key()));
    TimeFormat spelling = Objects.requireNonNullElse(input().format().timeFormat(), input().time());
    List<Selector> parts = input().keysOf(Role.TIME);
    timeParts = new TimeParts(parts.stream().map(Selector::text).toList(), spelling);
    spelling = parts.size() > 1 ? timeParts.format() : spelling;
    values = new ValueDecoder(input().values(), decimal);
    times =
        new Times(
            new TimeFormat(spelling.format(), spelling.zone(), input().time().marks()),
            order,
            config.window().timeline());
    sensors = new SensorCompletion(this, config, directory);
  }

  public String name() {
    return config.name();
  }

  public InputFormat input() {
    return config.input();
  }

  public List<String> covariates() {
    return covariates;
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  public Role xRole() {
    return coordinates == Coordinates.LONLAT ? Role.LON : Role.X;
  }

  public Role yRole() {
    return coordinates == Coordinates.LONLAT ? Role.LAT : Role.Y;
  }

  /** False where {@code withdrawn} is the name of something that the field measures. */
  public boolean takesWithdrawals() {
    return takesWithdrawals;
  }

  /** Whether the field is planar, and has a system into which degrees can be converted. */
  boolean projects() {
    return projected != null;
  }

  /**
   * Whether a record's position is to be taken from its longitude and latitude, and converted. Its
   * x and y come first, unless the settings name the degrees.
   *
   * @param has which parts the record has
   */
  public boolean convertsDegrees(Predicate<Role> has) {
    if (!projects()) {
      return false;
    }
    boolean named = input().keys().containsKey(Role.LON) || input().keys().containsKey(Role.LAT);
    return (named || !has.test(Role.X) || !has.test(Role.Y))
        && has.test(Role.LON)
        && has.test(Role.LAT);
  }

  /** Whether the grid has a raster for sensors that lack a covariate. */
  public boolean hasRaster(String covariate) {
    return config.targets().rasters().containsKey(covariate);
  }

  public boolean hasSensors() {
    return input().sensors() != null || input().sensorsTopic() != null;
  }

  public ValueDecoder values() {
    return values;
  }

  public FieldNotices notices() {
    return notices;
  }

  /** Whether the sensors file or topic describes a sensor. */
  public boolean knows(String sensor) {
    return sensors.knows(sensor);
  }

  /** The time that stands in the several columns of {@code input.time}. */
  public JsonNode joinTime(List<String> cells) {
    return TextNode.valueOf(timeParts.join(cells));
  }

  public long time(JsonNode time, boolean standard) throws Refusal {
    return times.parse(time, standard);
  }

  /** The two instants that a time may be as the clocks go back, or null if there are not two. */
  public @Nullable RepeatedTime repeatedTime(JsonNode time, boolean standard) {
    return times.repeated(time, standard);
  }

  /** Whether every time means the same to both fields. */
  public boolean readsTimesLike(FieldRules other) {
    return input().time().equals(other.input().time())
        && input().joined().equals(other.input().joined())
        && input().format() == other.input().format()
        && config.window().timeline().sharesDaysWith(other.config.window().timeline());
  }

  /** Applies every check but lateness. A draft with no time takes {@code recordTime}. */
  Parsed check(Draft draft, long recordTime, long now) {
    try {
      return new Parsed.Accepted(name(), reading(draft, recordTime, now));
    } catch (Refusal refusal) {
      return refusal.of(name());
    }
  }

  private Reading reading(Draft draft, long recordTime, long now) throws Refusal {
    String sensor = ReadingChecks.sensor(draft.sensor());
    if (Withdrawals.isSet(draft.withdrawn())) {
      return withdrawal(sensor, draft, now);
    }
    Withdrawals.check(draft.withdrawn());
    if (draft.value() instanceof POJONode barred) {
      throw new Refusal(Reason.INCOMPLETE, "the reading has no value: " + barred.getPojo());
    }
    double value = ReadingChecks.number("value", draft.value(), decimal);
    if (Double.isNaN(value)) {
      throw new Refusal(Reason.INCOMPLETE, "the reading has no value" + where(Role.VALUE));
    }
    value = ReadingChecks.value(config.method(), input().values().accept(), value);
    long time = eventTime(draft, recordTime, now);
    SensorDescription whole = sensors.describe(draft, sensor);
    double x = coordinates == Coordinates.LONLAT && whole.x() > 180 ? whole.x() - 360 : whole.x();
    double error = Double.isNaN(whole.error()) ? 0 : whole.error();
    // Adding zero turns -0.0 into 0.0, so that equal positions have equal bits.
    return new Reading(sensor, time, x + 0.0, whole.y() + 0.0, value, error, whole.covariates());
  }

  private Reading withdrawal(String sensor, Draft draft, long now) throws Refusal {
    if (sensor.isEmpty() || draft.time() == null) {
      Role lacking = sensor.isEmpty() ? Role.SENSOR : Role.TIME;
      throw new Refusal(
          Reason.INCOMPLETE,
          "a withdrawal names its reading by sensor and time, but has no "
              + lacking.key()
              + where(lacking));
    }
    return Reading.withdrawal(sensor, eventTime(draft, -1, now));
  }

  private long eventTime(Draft draft, long recordTime, long now) throws Refusal {
    JsonNode given = draft.time();
    if (Candidate.MISSING_TIME.equals(given) || (given == null && recordTime < 0)) {
      throw new Refusal(Reason.INCOMPLETE, "the reading has no time" + where(Role.TIME));
    }
    long time = given == null ? recordTime : time(given, draft.standard());
    if (time - now > config.window().future()) {
      throw new Refusal(
          Reason.FUTURE,
          String.format(
              "time %s is %d s ahead of the clock, more than window.future allows; check the"
                  + " sensor's clock and input.timeZone",
              Instant.ofEpochMilli(time), (time - now) / 1000));
    }
    return time;
  }

  /** Where the settings say that a part is, as the end of a sentence. */
  String where(Role role) {
    String keys =
        input().keysOf(role).stream().map(Selector::text).collect(Collectors.joining(", "));
    return keys.isEmpty() || keys.equals(role.key()) ? "" : " at " + Text.quote(keys);
  }
}
