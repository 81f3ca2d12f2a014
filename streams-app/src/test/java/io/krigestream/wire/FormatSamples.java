package io.krigestream.wire;

import io.krigestream.config.ConfigFile;
import io.krigestream.kafka.Publisher;
import io.krigestream.kafka.TopicReader;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.testing.Deployment;
import io.krigestream.testing.Observations;
import io.krigestream.testing.Pipeline;
import io.krigestream.testing.Stations;
import io.krigestream.topology.Service;
import io.krigestream.tuning.SettingsTopic;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.awaitility.Awaitility;

/**
 * Writes samples of what this release stores into the directory that its argument names. Run it
 * once for each new format, into a new directory; samples of a released format never change.
 */
public final class FormatSamples {
  static final Instant START = Instant.parse("2005-01-01T00:00:00Z");
  static final int SENSORS = 16;
  static final String YAML =
      """
      embedded: {port: 0}
      http: {port: 0}
      topics: {partitions: 1}
      fields:
        f:
          coordinates: planar
          window: {size: 1m, grace: 0s, idle: 1s}
          targets: {points: sites.csv, grid: {bounds: [0, 0, 10, 10], cell: 5}}
          fit: {every: 5m}
          alerts: {thresholds: [10]}
      """;

  static final String REVISING =
      YAML.replace("idle: 1s", "idle: 1s, revise: 1h") + "    covariance: {family: exponential}\n";

  static final String HOURLY =
      YAML.replace("size: 1m", "size: 1h").replace("every: 5m", "every: 1d");

  private FormatSamples() {}

  public static void main(String[] arguments) throws IOException {
    Path out = Files.createDirectories(Path.of(arguments[0]));
    writeStages(out, Files.createTempDirectory("stages"));
    writeRevisions(out, Files.createTempDirectory("revisions"));
    writeSensors(out, Files.createTempDirectory("sensors"));
    writeDataDirectory(out, Files.createTempDirectory("service"));
  }

  /** Every sensor's reading in one minute. */
  static List<String> minute(int number) {
    List<String> readings = new ArrayList<>();
    for (int i = 0; i < SENSORS; i++) {
      double x = 3 * (i % 4) + 0.1 * i;
      double y = 3 * (i >> 2);
      double value = 20 + 3 * Math.sin(x / 4 + number) + Math.cos(y / 3) + 0.3 * Math.sin(7.0 * i);
      readings.add(Observations.planar("s" + i, START.plusSeconds(60L * number), x, y, value));
    }
    return readings;
  }

  /**
   * Stops with minute 0 mapped, minute 1 stored in the tiles, minute 2 on its way to them, minute 3
   * stored in the field, and minute 4 on its way to the field.
   */
  private static void writeStages(Path out, Path work) throws IOException {
    Pipeline pipeline = new Pipeline(Pipeline.config(work, YAML), 1);
    List<String> lines = new ArrayList<>();
    minute(0).forEach(json -> pipeline.send(0, json));
    pipeline.pass(Duration.ofSeconds(2));
    pipeline.holdTiles(true);
    minute(1).forEach(json -> pipeline.send(0, json));
    pipeline.pass(Duration.ofSeconds(2));
    pipeline.toField("f", new FieldMessage.Retuned(tuning(work, 5)).encode());
    Stream.of(2, 3)
        .flatMap(number -> minute(number).stream())
        .forEach(json -> pipeline.send(0, json));
    pipeline.connected = false;
    pipeline.tap = lineOf("by-tile", lines);
    pipeline.stepUntil(() -> pipeline.count(Topic.QUALITY) == 3);
    FieldPack pack = new FieldPack();
    pipeline.tap = (key, message) -> pack.add(message, Pipeline.START.toEpochMilli());
    minute(4).forEach(json -> pipeline.send(0, json));
    pipeline.tap.accept(
        "f", new FieldMessage.CaughtUp("krigestream.observations", 0, 1, 0, 1).encode());
    pipeline.tap.accept("f", new FieldMessage.Retuned(tuning(work, 7)).encode());
    lineOf("by-field", lines).accept("f", pack.encode());
    pipeline.fieldStore.scan("", lineOf("windows", lines));
    pipeline.tileStore.scan("", lineOf("neighbourhoods", lines));
    Files.write(out.resolve("stages.tsv"), lines);
  }

  /**
   * Stops with a revision of minute 0 stored in the tiles, a withdrawal in minute 1 due in the
   * field, and another in minute 0 on its way there.
   */
  private static void writeRevisions(Path out, Path work) throws IOException {
    Pipeline pipeline = new Pipeline(Pipeline.config(work, REVISING), 1);
    Stream.of(0, 1)
        .flatMap(number -> minute(number).stream())
        .forEach(json -> pipeline.send(0, json));
    pipeline.pass(Duration.ofSeconds(12));
    pipeline.holdTiles(true);
    pipeline.send(0, Observations.planar("late", START, 5, 5, 22));
    pipeline.pass(Duration.ofSeconds(2));
    pipeline.send(0, Observations.withdrawal("s1", START.plusSeconds(60)));
    List<String> lines = new ArrayList<>();
    pipeline.connected = false;
    pipeline.tap = lineOf("by-field", lines);
    pipeline.send(0, Observations.withdrawal("late", START));
    pipeline.fieldStore.scan("", lineOf("windows", lines));
    pipeline.tileStore.scan("", lineOf("neighbourhoods", lines));
    Files.write(Files.createDirectories(out.resolve("revisions")).resolve("stages.tsv"), lines);
  }

  /**
   * Some hours of a network in which station 0 is silent from hour 18, and station 3 stuck from 10.
   */
  static List<String> hours(int from, int until) {
    return Stations.rows(
            SENSORS, until, row -> row.station() == 3 && row.hour() >= 10 ? row.reading(31) : row)
        .stream()
        .filter(row -> row.hour() >= from && (row.station() > 0 || row.hour() < 18))
        .map(Stations.Row::json)
        .toList();
  }

  /**
   * Stops with hour 19 of an automatic field mapped, and hour 20, with its fills, stored in the
   * tiles.
   */
  private static void writeSensors(Path out, Path work) throws IOException {
    Pipeline pipeline = new Pipeline(Pipeline.config(work, HOURLY), 1);
    hours(0, 20).forEach(json -> pipeline.send(0, json));
    pipeline.pass(Duration.ofSeconds(12));
    pipeline.holdTiles(true);
    hours(20, 21).forEach(json -> pipeline.send(0, json));
    pipeline.pass(Duration.ofSeconds(12));
    List<String> lines = new ArrayList<>();
    pipeline.fieldStore.scan("", lineOf("windows", lines));
    pipeline.tileStore.scan("", lineOf("neighbourhoods", lines));
    Files.write(Files.createDirectories(out.resolve("sensors")).resolve("stages.tsv"), lines);
  }

  /** Stops a service that has applied settings and has closed minute 0. */
  private static void writeDataDirectory(Path out, Path work) throws IOException {
    Config config = Pipeline.config(work, YAML);
    try (Service service = new Service(config)) {
      Path tuned =
          Files.writeString(work.resolve("tuned.yaml"), YAML + "    neighbourhood: {count: 5}\n");
      new SettingsTopic(ConfigFile.load(tuned), service.clients()).apply();
      send(config, service, minute(0));
      awaitRecords(config, service, Topic.PREDICTIONS_FINAL, 1);
    }
    Path data = config.dataDir();
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(out.resolve("data-directory.zip")));
        Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        // RocksDB's own log describes the machine that wrote it.
        if (!file.getFileName().toString().startsWith("LOG")) {
          zip.putNextEntry(new ZipEntry(data.relativize(file).toString()));
          Files.copy(file, zip);
        }
      }
    }
  }

  static void send(Config config, Service service, List<String> readings) {
    try (Publisher publisher = new Publisher(config, service.clients())) {
      String topic = Topic.OBSERVATIONS.name(config.topics().prefix());
      readings.forEach(json -> publisher.send(topic, null, json.getBytes(StandardCharsets.UTF_8)));
    }
  }

  /** Waits for so many records that were written by this process. */
  static List<byte[]> awaitRecords(Config config, Service service, Topic topic, int count) {
    List<byte[]> values = new ArrayList<>();
    long since = ManagementFactory.getRuntimeMXBean().getStartTime();
    try (TopicReader reader =
        new TopicReader(service.clients(), List.of(topic.name(config.topics().prefix())))) {
      Awaitility.await(topic.name())
          .atMost(Deployment.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                reader.readToEnd(
                    record -> values.add(record.timestamp() >= since ? record.value() : null));
                values.removeIf(value -> value == null);
                return values.size() >= count;
              });
    }
    return values;
  }

  private static byte[] tuning(Path work, int count) {
    String yaml = YAML + "    neighbourhood: {count: " + count + "}\n";
    return TuningForms.TUNING.encode(Pipeline.config(work, yaml).fields().get(0).tuning());
  }

  private static BiConsumer<String, byte[]> lineOf(String place, List<String> lines) {
    return (key, value) ->
        lines.add(place + "\t" + key + "\t" + Base64.getEncoder().encodeToString(value));
  }
}
