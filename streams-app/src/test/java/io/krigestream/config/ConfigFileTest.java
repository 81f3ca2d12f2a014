package io.krigestream.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.krigestream.config.yaml.Units;
import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.model.CovarianceSpec;
import io.krigestream.kriging.model.CovarianceSpec.Term;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Method.Interval;
import io.krigestream.kriging.model.Method.Outliers;
import io.krigestream.kriging.model.Method.Predictor;
import io.krigestream.kriging.model.Method.Variance;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Space;
import io.krigestream.reading.Role;
import io.krigestream.reading.Selector;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.InputFormat;
import io.krigestream.settings.Tuning;
import io.krigestream.settings.WindowSettings;
import io.krigestream.time.Timeline;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
  static final String EVERYTHING =
      """
      kafka: {application.id: air, bootstrap.servers: ["one:9092", "two:9092"], linger.ms: 5}
      dataDir: state
      cache: 10MB
      topics: {prefix: "", partitions: 12, replication: 2}
      http: {host: 0.0.0.0, port: 81, baseMap: "https://example.org/{z}/{x}/{y}.png", baseMapCredit: Us}
      fields:
        pm2.5:
          coordinates: lonlat
          unit: µg/m³
          input:
            topic: uplinks
            readings: /results
            where: {parameter: pm25}
            value: fields.pm
            covariates: {altitude: /location/alt}
            timeFormat: dd/MM/yyyy HH:mm
            timeZone: Europe/Berlin
          sensors: {topic: stations}
          limits: {min: 0, max: 2e3}
          window: {size: 1h, step: 15m, grace: 0, idle: 1.5s, future: 2m, combine: latest}
          publishEvery: 1s
          targets: {points: sites.csv}
          neighbourhood: {count: all, radius: 1.1km, minimum: 3}
          trend: {type: linear, covariates: [altitude]}
          transform: {boxCox: 0.25}
          covariance:
            nugget: 0
            anisotropy: {azimuth: 30, ratio: 0.5}
            structures:
              - {family: [matern, spherical], shape: 1.5}
              - {range: 200km}
          fit:
            method: ml
            every: 7d
            history: 30d
            rescale: false
            variogram: {cutoff: 90km, bins: 9, estimator: cressie-hawkins, directions: [0, 90]}
          variance: {method: conditional-bootstrap, replicates: 50}
          interval: {level: 0.9, method: shorth}
          outliers: {action: exclude, threshold: 4}
          alerts: {thresholds: [25, 50], raise: 0.9, clear: 0.2}
      """;

  private Workspace files;

  @BeforeEach
  void open(@TempDir Path directory) {
    files = new Workspace(directory);
    files.write("sites.csv", "id,lon,lat,altitude\na,10,50,5\nb,12,54,7\n");
  }

  @Test
  void theServiceHasDefaultsForEverything() {
    Config config = files.read(Workspace.FIELD).config();

    assertThat(config.kafka()).containsOnly(entry("application.id", "krigestream"));
    assertThat(config.dataDir()).isEqualTo(files.directory().resolve("krigestream-data"));
    assertThat(config.embeddedPort()).isEqualTo(9092);
    assertThat(config.topics()).isEqualTo(new Config.Topics("krigestream.", 6, null, true, null));
    assertThat(config.http()).isEqualTo(new Config.Http("127.0.0.1", 8080, null, null, null));
    assertThat(config.cacheBytes()).isEqualTo((long) (0.4 * Runtime.getRuntime().maxMemory()));
  }

  @Test
  void aFieldWithACovarianceSectionHasThePlainDefaults() {
    FieldConfig field = files.with("covariance: {family: exponential}");

    Method method =
        new Method(
            new Space(Coordinates.PLANAR, 5, 5),
            Predictor.KRIGING,
            Neighbourhood.nearest(32),
            Trend.CONSTANT,
            Transform.NONE,
            Limits.NONE,
            CovarianceSpec.free(Family.EXPONENTIAL),
            FitSettings.DEFAULT,
            Variance.DEFAULT,
            Interval.DEFAULT,
            Outliers.DEFAULT);
    assertThat(field.tuning())
        .isEqualTo(
            new Tuning(
                method, 1_500_000, 9_000_000, 250, Tuning.Alerts.NONE, Tuning.Encoding.JSON));
    assertThat(field.window())
        .isEqualTo(
            new WindowSettings(
                Timeline.of(300_000, 300_000),
                30_000,
                10_000,
                600_000,
                WindowSettings.Combine.MEAN,
                0));
    assertThat(field.input()).isEqualTo(InputFormat.DEFAULT);
  }

  @Test
  void everyStatisticalSettingReachesTheMethod() {
    FieldConfig field = files.read(EVERYTHING).config().fields().get(0);

    Method method =
        new Method(
            new Space(Coordinates.LONLAT, 11, 52),
            Predictor.KRIGING,
            new Neighbourhood(Neighbourhood.ALL, 1100, 3),
            new Trend(Trend.Type.LINEAR, 0, List.of("altitude")),
            new Transform(Transform.Type.BOX_COX, 0.25),
            new Limits(0, 2000),
            new CovarianceSpec(
                0.0,
                List.of(
                    new Term(List.of(Family.MATERN, Family.SPHERICAL), null, null, 1.5),
                    new Term(List.of(Family.EXPONENTIAL), null, 200_000.0, null)),
                new Anisotropy(30, 0.5)),
            new FitSettings(
                FitSettings.Criterion.ML,
                false,
                new FitSettings.Binning(
                    90_000.0, 9, FitSettings.Estimator.CRESSIE_HAWKINS, List.of(0.0, 90.0))),
            new Variance(Variance.Estimator.CONDITIONAL_BOOTSTRAP, 50),
            new Interval(0.9, Interval.Type.SHORTH),
            new Outliers(Outliers.Action.EXCLUDE, 4));
    Tuning.Alerts alerts = new Tuning.Alerts(List.of(25.0, 50.0), 0.9, 0.2);
    assertThat(field.tuning())
        .isEqualTo(
            new Tuning(
                method, 7 * 86_400_000L, 30 * 86_400_000L, 1000, alerts, Tuning.Encoding.JSON));
  }

  @Test
  void everyOtherSettingReachesItsPlace() {
    Config config = files.read(EVERYTHING).config();
    FieldConfig field = config.fields().get(0);

    assertThat(config.kafka())
        .containsExactly(
            entry("application.id", "air"),
            entry("bootstrap.servers", "one:9092,two:9092"),
            entry("linger.ms", "5"));
    assertThat(config.cacheBytes()).isEqualTo(10_000_000);
    assertThat(config.topics()).isEqualTo(new Config.Topics("", 12, 2, false, null));
    assertThat(config.http())
        .isEqualTo(
            new Config.Http("0.0.0.0", 81, null, "https://example.org/{z}/{x}/{y}.png", "Us"));
    assertThat(field.name()).isEqualTo("pm2.5");
    assertThat(field.unit()).isEqualTo("µg/m³");
    assertThat(field.window())
        .isEqualTo(
            new WindowSettings(
                Timeline.of(3_600_000, 900_000),
                0,
                1500,
                120_000,
                WindowSettings.Combine.LATEST,
                0));
    InputFormat input = field.input();
    assertThat(input.topic()).isEqualTo("uplinks");
    assertThat(input.sensorsTopic()).isEqualTo("stations");
    assertThat(input.readings()).isEqualTo(Selector.of("/results"));
    assertThat(input.filter().where())
        .containsOnly(entry(Selector.of("parameter"), List.of("pm25")));
    assertThat(input.keys()).containsOnly(entry(Role.VALUE, Selector.of("fields.pm")));
    assertThat(input.covariates()).containsOnly(entry("altitude", Selector.of("/location/alt")));
    assertThat(input.time().format()).isEqualTo("dd/MM/yyyy HH:mm");
    assertThat(input.time().zone()).isEqualTo(ZoneId.of("Europe/Berlin"));
  }

  @Test
  void theEffectiveSettingsReadBackAsTheSameConfiguration() {
    for (String yaml :
        List.of(
            EVERYTHING,
            Workspace.FIELD,
            Workspace.FIELD + "    predictor: spline\n    unit: 'null'",
            Workspace.FIELD
                + "    unit: '$${x}: #'\n    covariance: {family: auto, anisotropy: fit}")) {
      ConfigFile first = files.read(yaml);
      ConfigFile second = files.read(first.effective());

      assertThat(second.config()).usingRecursiveComparison().isEqualTo(first.config());
      assertThat(second.effective()).isEqualTo(first.effective());
    }
  }

  @Test
  void wordsStandForWholeChoices() {
    Method method =
        files
            .with(
                "covariance: {family: auto, anisotropy: fit}",
                "variance: Plug-In",
                "transform: LOG")
            .method();

    assertThat(method.covariance().structures().get(0).families())
        .contains(Family.MATERN, Family.WAVE);
    assertThat(method.covariance().anisotropy()).isNull();
    assertThat(method.variance().estimator()).isEqualTo(Variance.Estimator.PLUG_IN);
    assertThat(method.transform().type()).isEqualTo(Transform.Type.LOG);
  }

  @Test
  void aSplineHasShorthIntervals() {
    assertThat(files.with("predictor: spline").method().interval().type())
        .isEqualTo(Interval.Type.SHORTH);
  }

  @ParameterizedTest
  @CsvSource({"nugget: 0, true", "range: 3, true", "nugget: 0.1, false", "partialSill: 2, false"})
  void aGivenScaleTurnsRescalingOff(String given, boolean rescale) {
    assertThat(files.with("covariance: {" + given + "}").method().fit().rescale())
        .isEqualTo(rescale);
  }

  @ParameterizedTest
  @CsvSource({"250ms, 250", "30 s, 30000", "1.5m, 90000", "1H, 3600000", "7d, 604800000", "0, 0"})
  void readsDurations(String text, long millis) {
    assertThat(Units.duration("--step", text)).isEqualTo(millis);
  }

  @ParameterizedTest
  @CsvSource({"897, 897", "1e3, 1000", "200km, 200000", "1.1 km, 1100", "50m, 50", ".5, 0.5"})
  void readsDistances(String text, double distance) {
    assertThat(Units.distance("--range", text)).isEqualTo(distance);
  }

  @Test
  void aCacheBeyondTheHeapIsCutWithAWarning() {
    ConfigFile read = files.read(Workspace.FIELD + "cache: 9000GB");

    assertThat(read.config().cacheBytes()).isLessThan(Runtime.getRuntime().maxMemory());
    assertThat(read.warnings()).singleElement().asString().contains("cache: is cut to 80%");
  }

  @ParameterizedTest
  @CsvSource({
    "topic.cleanup.policy, delete, false",
    "topic.retention.ms, 86400000, false",
    "topic.retention.ms, -1, true",
    "topic.retention.bytes, 1000000000, false",
    "topic.unclean.leader.election.enable, true, false",
    "topic.max.message.bytes, 65536, false",
    "topic.max.message.bytes, 8388608, true",
    "topic.delete.retention.ms, 1000, false",
    "topic.delete.retention.ms, 86400000, true",
    "topic.segment.bytes, 52428800, true"
  })
  void passesOverATopicSettingThatCouldLoseRecords(String key, String value, boolean used) {
    ConfigFile read = files.read(Workspace.FIELD + "kafka: {" + key + ": " + value + "}");

    assertThat(read.config().kafka().get(key)).isEqualTo(used ? value : null);
    assertThat(read.warnings()).hasSize(used ? 0 : 1).allMatch(text -> text.contains(key));
  }

  @Test
  void warnsOfOneAzimuthForHalfTheWorld() {
    String field =
        "fields: {f: {coordinates: lonlat, covariance: {anisotropy: fit},"
            + " targets: {grid: {bounds: [0, 0, %d, 10], cell: 5}}}}";

    assertThat(files.read(field.formatted(180)).warnings())
        .singleElement()
        .asString()
        .contains("anisotropy: its azimuth holds at the targets' centre");
    assertThat(files.read(field.formatted(40)).warnings()).isEmpty();
  }

  @Test
  void warnsOfARangeThatLooksLikeDegrees() {
    String field =
        "fields: {f: {coordinates: lonlat, targets: {points: sites.csv}, covariance: %s}}";

    assertThat(files.read(field.formatted("{range: 2}")).warnings())
        .singleElement()
        .asString()
        .contains("config.yaml:1: fields.f.covariance.range: means 2 metres");
    assertThat(files.read(field.formatted("{range: 2m}")).warnings()).isEmpty();
  }
}
