package io.krigestream.config;

import io.krigestream.config.yaml.Section;
import io.krigestream.config.yaml.Setting;
import io.krigestream.config.yaml.Units;
import io.krigestream.config.yaml.ValueType;
import io.krigestream.config.yaml.ValueTypes;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Space;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.InputFormat;
import io.krigestream.settings.Tuning;
import io.krigestream.settings.WindowSettings;
import io.krigestream.targets.FieldSystem;
import io.krigestream.targets.TargetSet;
import io.krigestream.targets.TargetSetBuilder;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One field. The cheap checks come first, and the target files are read last. */
final class FieldSection {
  private static final Setting<Coordinates> COORDINATES =
      Setting.required(
          "coordinates",
          ValueTypes.choice(Coordinates.values()),
          "`lonlat` is WGS84 degrees, with distances in metres. `planar` is x east and y north, in any one unit.");
  private static final Setting<Integer> EPSG =
      Setting.optional(
          "epsg",
          ValueTypes.integer(1024, 32_766),
          "none",
          "A planar field's coordinate system. Degrees and GIS files are converted to it, and exported files name it.");
  private static final Setting<String> UNIT =
      Setting.optional(
          "unit",
          ValueTypes.TEXT.where(
              "up to 32 characters on one line",
              unit -> unit.matches("\\P{Cc}{1,32}"),
              Map.of("maxLength", 32)),
          "none",
          "The readings' unit, for the dashboard and the API.");
  private static final Setting<Long> PUBLISH_EVERY =
      Setting.of(
          "publishEvery",
          Units.POSITIVE_DURATION,
          "250ms",
          "The least wall time between live updates.");

  static final ValueType<Section> TYPE =
      Section.type(
          COORDINATES,
          EPSG,
          UNIT,
          InputSection.SETTING,
          SensorsSection.SETTING,
          ScaleSection.QUANTITY,
          ScaleSection.LIMITS,
          SupportSection.SETTING,
          WindowSection.SETTING,
          PUBLISH_EVERY,
          TargetsSection.SETTING,
          NeighbourhoodSection.SETTING,
          MethodSection.PREDICTOR,
          TrendSection.SETTING,
          ScaleSection.TRANSFORM,
          CovarianceSection.SETTING,
          FitSection.SETTING,
          MethodSection.VARIANCE,
          MethodSection.INTERVAL,
          MethodSection.OUTLIERS,
          MethodSection.MEMORY,
          AlertsSection.SETTING);

  private FieldSection() {}

  static FieldConfig read(String name, Section field, Config.Topics topics) {
    Coordinates coordinates = field.get(COORDINATES);
    if (coordinates == Coordinates.LONLAT) {
      field.refuse("is for planar fields; lonlat is always WGS84", EPSG);
    }
    Integer epsg = field.find(EPSG);
    if (epsg != null && epsg == 4326) {
      throw field.problem(EPSG, "4326 is longitude and latitude: write coordinates: lonlat");
    }
    WindowSettings window = WindowSection.read(field);
    Method unplaced = MethodSection.read(field, new Space(coordinates, 0, 0));
    List<String> covariates = unplaced.trend().covariates();
    Tuning.Alerts alerts = AlertsSection.read(field, unplaced);
    long every = FitSection.every(field, window);
    long history = FitSection.history(field, window);
    long publishEvery = field.get(PUBLISH_EVERY);
    String unit = field.find(UNIT);
    FieldSystem system = FieldSystem.of(coordinates, epsg);
    InputFormat input = InputSection.read(field, system, covariates, topics.prefix());
    TargetSetBuilder layout = new TargetSetBuilder(system, covariates, input.dialect());
    TargetsSection.read(field, layout, alerts);
    TargetSet targets = layout.targets();
    AlertsSection.checkAreas(field, alerts, targets);
    MethodSection.checkSize(field, unplaced, targets.size());
    CovarianceSection.checkSpan(field, unplaced, layout.span());
    SupportSection.checkSpan(field, unplaced.space(), layout.span());
    return new FieldConfig(
        name,
        unit,
        epsg,
        input,
        window,
        targets,
        new Tuning(
            MethodSection.read(field, layout.space()),
            every,
            history,
            publishEvery,
            alerts,
            TargetsSection.encoding(field)));
  }

  /** Warns of a distance that looks like degrees or kilometres in a field that counts metres. */
  static void checkMetres(Section section, Setting<Double> distance, Space space) {
    Double metres = section.find(distance);
    if (space.coordinates() == Coordinates.LONLAT
        && metres != null
        && metres < 1000
        && !section.text(distance).toLowerCase(Locale.ROOT).endsWith("m")) {
      String number = ValueTypes.plain(metres);
      section.warn(distance, "means " + number + " metres; write " + number + "m if that is meant");
    }
  }
}
