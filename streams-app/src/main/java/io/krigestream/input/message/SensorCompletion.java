package io.krigestream.input.message;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.crs.CoordinateSystem;
import io.krigestream.input.format.MessageDecoder;
import io.krigestream.input.message.Candidate.Draft;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.reading.Degrees;
import io.krigestream.reading.ReadingChecks;
import io.krigestream.reading.Reason;
import io.krigestream.reading.Refusal;
import io.krigestream.reading.Role;
import io.krigestream.reading.SensorDescription;
import io.krigestream.reading.SensorDirectory;
import io.krigestream.reading.SensorIds;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.InputFormat;
import io.krigestream.table.SensorTable;
import io.krigestream.targets.CovariateRaster;
import io.krigestream.text.Dialect.Decimal;
import io.krigestream.text.Text;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Works out where a reading was taken, with its error and covariates, from all that tells of it.
 */
final class SensorCompletion {
  private static final double[] NO_COVARIATES = {};

  private final FieldRules field;
  private final FieldConfig config;
  private final SensorDirectory directory;
  private final InputFormat input;
  private final Coordinates coordinates;
  private final List<String> covariates;
  private final Decimal decimal;
  private final @Nullable CoordinateSystem projected;

  SensorCompletion(FieldRules field, FieldConfig config, SensorDirectory directory) {
    this.field = field;
    this.config = config;
    this.directory = directory;
    input = config.input();
    coordinates = config.method().space().coordinates();
    covariates = config.method().trend().covariates();
    decimal = input.dialect().decimal();
    projected = config.projected();
  }

  /** Whether the sensors file or topic describes a sensor. */
  boolean knows(String sensor) {
    SensorTable table = input.sensors();
    String topic = input.sensorsTopic();
    return !sensor.isEmpty()
        && ((table != null && table.find(sensor) != null)
            || (topic != null && directory.find(topic, sensor) != null));
  }

  /** The draft's sensor, with its position and every covariate. */
  SensorDescription describe(Draft draft, String sensor) throws Refusal {
    SensorDescription own =
        numbers(draft.x(), draft.y(), draft.degrees(), draft.error(), draft.covariates());
    SensorDescription whole =
        field.hasSensors() && !sensor.isEmpty() ? complete(own, sensor) : withRasters(own);
    String lacking = lacking(whole);
    if (lacking != null) {
      throw new Refusal(Reason.INCOMPLETE, "the reading has no " + lacking + hint(sensor));
    }
    return whole;
  }

  private SensorDescription numbers(
      @Nullable JsonNode x,
      @Nullable JsonNode y,
      boolean degrees,
      @Nullable JsonNode error,
      @Nullable JsonNode[] drift)
      throws Refusal {
    double[] values = covariates.isEmpty() ? NO_COVARIATES : new double[covariates.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = ReadingChecks.number(covariates.get(i), drift[i], decimal);
    }
    double[] place = {
      ReadingChecks.number((degrees ? Role.LON : field.xRole()).key(), x, decimal),
      ReadingChecks.number((degrees ? Role.LAT : field.yRole()).key(), y, decimal)
    };
    if (degrees && projected != null) {
      place = Degrees.project(projected, place[0], place[1]);
    }
    SensorDescription sensor =
        new SensorDescription(
            place[0], place[1], ReadingChecks.number("error", error, decimal), values);
    ReadingChecks.position(coordinates, sensor.x(), sensor.y());
    ReadingChecks.error(sensor.error());
    return sensor;
  }

  /** Fills what a reading lacks from the sensors topic, the sensors file, and then the rasters. */
  private SensorDescription complete(SensorDescription own, String id) throws Refusal {
    String site = id;
    // An instrument that is not listed stands where its site does.
    for (int parts = input.keysOf(Role.SENSOR).size(); parts > 1 && !knows(site); parts--) {
      site = SensorIds.withoutLastPart(site);
    }
    SensorDescription published = site.isEmpty() ? null : published(site);
    SensorTable table = input.sensors();
    SensorDescription listed = table == null ? null : table.find(site);
    SensorDescription whole = withRasters(own.or(published).or(listed));
    if (published == null && listed == null && lacking(whole) != null) {
      List<String> alike = table == null ? List.of() : table.alike(id);
      String rivals = alike.stream().map(Text::quote).collect(Collectors.joining(" or "));
      throw new Refusal(
          Reason.UNKNOWN_SENSOR,
          "sensor "
              + Text.quote(id)
              + " gives no "
              + lacking(whole)
              + " and is not "
              + sources()
              + (alike.isEmpty() ? "" : "; it could be " + rivals));
    }
    return whole;
  }

  private SensorDescription withRasters(SensorDescription sensor) {
    double[] values = sensor.covariates();
    for (int i = 0; i < values.length; i++) {
      CovariateRaster raster =
          Double.isNaN(values[i]) ? config.targets().rasters().get(covariates.get(i)) : null;
      if (raster != null) {
        values = values.clone();
        values[i] = raster.at(coordinates, sensor.x(), sensor.y());
      }
    }
    return new SensorDescription(sensor.x(), sensor.y(), sensor.error(), values);
  }

  private @Nullable SensorDescription published(String id) throws Refusal {
    String topic = input.sensorsTopic();
    byte[] value = topic == null ? null : directory.find(topic, id);
    if (value == null) {
      return null;
    }
    try {
      JsonNode object = MessageDecoder.JSON.read(value);
      JsonEntry entry = new JsonEntry(object, null);
      if (!object.isObject()) {
        throw new Refusal(Reason.MALFORMED, "it must be a JSON object");
      }
      boolean degrees =
          field.convertsDegrees(role -> JsonMapping.present(entry.usual(role)) != null);
      return numbers(
          entry.position(degrees ? Role.LON : field.xRole()),
          entry.position(degrees ? Role.LAT : field.yRole()),
          degrees,
          entry.usual(Role.ERROR),
          covariates.stream().map(object::get).toArray(JsonNode[]::new));
    } catch (Refusal refusal) {
      throw new Refusal(
          Reason.UNKNOWN_SENSOR,
          "sensor "
              + Text.quote(id)
              + " has an unusable record on "
              + topic
              + ": "
              + refusal.why());
    }
  }

  private @Nullable String lacking(SensorDescription sensor) {
    if (Double.isNaN(sensor.x())) {
      return field.xRole().key() + field.where(field.xRole());
    }
    if (Double.isNaN(sensor.y())) {
      return field.yRole().key() + field.where(field.yRole());
    }
    for (int i = 0; i < covariates.size(); i++) {
      if (Double.isNaN(sensor.covariates()[i])) {
        String name = covariates.get(i);
        return "covariate "
            + name
            + (field.hasRaster(name) ? " (its raster has no data there)" : "");
      }
    }
    return null;
  }

  private String hint(String sensor) {
    if (!field.hasSensors()) {
      return sensor.isEmpty() ? "" : "; the setting sensors can supply it";
    }
    return sensor.isEmpty()
        ? ", and no sensor by which to look it up"
        : ", nor has sensor " + Text.quote(sensor) + " " + sources();
  }

  private String sources() {
    SensorTable table = input.sensors();
    String topic = input.sensorsTopic();
    String inFile = table == null ? "" : "in " + table.file().getFileName();
    if (topic == null) {
      return inFile;
    }
    return (table == null ? "" : inFile + " or ")
        + "on the topic "
        + topic
        + (directory == SensorDirectory.NONE ? ", which only the running service reads" : "");
  }
}
