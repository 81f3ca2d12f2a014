package io.krigestream.benchmarks.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.krigestream.benchmarks.cluster.Build;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Stops the release in mid-flow, and lets today's build carry on in its data directory. The final
 * topics must then be what the release's {@code batch} makes of all readings. While each build
 * runs, the names in its topics, metrics and HTTP answers are noted too.
 */
final class Upgrade {
  private static final int HOURS = 12;

  /** The hours that the release is seen to close. It also gets half of the next one. */
  private static final int CLOSED_HOURS = 5;

  /** Before a clean stop the release gets this many hours and a half, with no time to finish. */
  private static final int RUSHED_HOURS = 7;

  /** Longer than the run, so that the release closes only the windows that its input has passed. */
  private static final String RELEASE_IDLE = "1h";

  /** Far longer than sending takes, so that no window closes while its readings are on the way. */
  private static final String TODAY_IDLE = "8s";

  /** How long the dashboard and the metrics may be behind the topics. */
  private static final Duration CATCHING_UP = Duration.ofSeconds(20);

  private static final String SERVICE =
      """
      dataDir: data
      embedded: {port: %d}
      http: {port: 0}
      topics: {partitions: 2}
      """;

  private enum Stop {
    SIGTERM,
    SIGKILL
  }

  /** What the release showed while it ran. */
  private record Names(
      Set<String> messages, Set<String> metrics, Routes routes, Set<String> http) {}

  private final Build release;
  private final Build today;
  private final Report report;
  private final Scene scene = new Scene("upgrade.yaml");
  private final List<Scene.Reading> readings = scene.readings(HOURS);
  private final Map<String, List<JsonNode>> expected;

  private Upgrade(Build release, Build today, Path directory, Report report) throws IOException {
    this.release = release;
    this.today = today;
    this.report = report;
    Scene.writeTargets(directory);
    Path config = scene.writeConfig(directory.resolve("batch.yaml"), "", Upgrade::tune);
    Path input = Scene.writeReadings(directory.resolve("readings.jsonl"), readings);
    expected = Results.batch(release, config, input);
    expected.remove("rejected");
  }

  static void check(Build release, Build today, Path directory, Report report) throws IOException {
    Upgrade upgrade = new Upgrade(release, today, directory, report);
    for (Stop stop : Stop.values()) {
      report.attempt(
          "upgrade after " + stop, () -> upgrade.trial(stop, directory.resolve(stop.name())));
    }
  }

  private void trial(Stop stop, Path directory) throws IOException {
    Scene.writeTargets(directory);
    String service = SERVICE.formatted(freePort());
    // Applied settings cover every field, so one trial has them and the other relies on the files.
    boolean applies = stop == Stop.SIGKILL;
    Consumer<ObjectNode> inFiles = applies ? field -> {} : Upgrade::tune;
    Path before = config(directory.resolve("release.yaml"), service, RELEASE_IDLE, inFiles);
    Path applied = config(directory.resolve("applied.yaml"), service, RELEASE_IDLE, Upgrade::tune);
    Path after = config(directory.resolve("today.yaml"), service, TODAY_IDLE, inFiles);

    int sent = firstAfter(CLOSED_HOURS);
    Names names = null;
    try (RunningService running = new RunningService(release, before)) {
      running.awaitReady();
      if (applies) {
        release.run("apply", "--config", applied.toString());
        // A reading that overtook the settings would be worked out under the file's.
        scene.fieldNames().forEach(field -> running.awaitLog(field + " takes settings"));
      }
      try (OutputTopics topics = new OutputTopics(running.kafka())) {
        closeFirstWindows(running, topics);
        if (stop == Stop.SIGTERM) {
          names = note(running, topics);
        }
      }
      if (stop == Stop.SIGTERM) {
        // This leaves work between the stages too. A broker that is killed in the midst of such
        // work can leave a transaction hanging, whichever build starts it again.
        running.send(readings.subList(sent, firstAfter(RUSHED_HOURS)));
        sent = firstAfter(RUSHED_HOURS);
        running.stop();
      }
    }

    try (RunningService running = new RunningService(today, after)) {
      running.send(unusable());
      running.send(readings.subList(sent, readings.size()));
      try (OutputTopics topics = new OutputTopics(running.kafka())) {
        running.await(() -> hasFinals(topics, Instant.MAX) && rejected(topics).size() >= 4);
        if (names != null) {
          compareNames(names, running, topics);
        }
        topics.readToEnd();
        compareFinals(stop, topics);
      }
    }
  }

  private void closeFirstWindows(RunningService running, OutputTopics topics) throws IOException {
    running.send(readings.subList(0, firstAfter(CLOSED_HOURS)));
    Instant closed = Scene.START.plus(Duration.ofHours(CLOSED_HOURS));
    if (!running.await(() -> hasFinals(topics, closed))) {
      throw new IllegalStateException("the release did not close its windows through " + closed);
    }
    running.send(unusable());
    if (!running.await(() -> hasFinals(topics, closed) && rejected(topics).size() == 2)) {
      throw new IllegalStateException("the release rejected " + rejected(topics));
    }
  }

  private Names note(RunningService running, OutputTopics topics) throws IOException {
    URI http = running.http();
    Routes routes = new Routes(http, scene.fieldNames(), SchemasJar.schemas(release).keySet());
    if (!running.await(CATCHING_UP, () -> routes.unanswered(routes.answers(http)).isEmpty())) {
      throw new IllegalStateException(
          "no request was answered by " + routes.unanswered(routes.answers(http)));
    }
    Set<String> messages = topics.names(running.startedAt());
    messages.addAll(topics.topics());
    return new Names(messages, Routes.metrics(http), routes, routes.answers(http));
  }

  private void compareNames(Names released, RunningService running, OutputTopics topics)
      throws IOException {
    URI http = running.http();
    running.await(CATCHING_UP, () -> released.routes().answers(http).containsAll(released.http()));
    topics.readToEnd();
    report.addNames(
        "topics, and the keys of their records",
        released.messages(),
        topics.names(running.startedAt()));
    report.addNames("metrics and their labels", released.metrics(), Routes.metrics(http));
    report.addNames(
        "routes, and the keys of their answers", released.http(), released.routes().answers(http));
  }

  private void compareFinals(Stop stop, OutputTopics topics) {
    List<String> faults = new ArrayList<>();
    if (!rejected(topics).equals(List.of("late", "late", "malformed", "malformed"))) {
      faults.add(
          "each build was sent a late and a malformed record; rejected: " + rejected(topics));
    }
    expected.forEach(
        (name, records) ->
            faults.addAll(Differences.betweenRecords(name, records, topics.finals(name))));
    report.add(
        "upgrade after " + stop + ": each final record once, as in the release's batch",
        expected.values().stream().mapToInt(List::size).sum(),
        faults);
  }

  /** Whether each topic has as many records as {@code batch} has in windows that end by a time. */
  private boolean hasFinals(OutputTopics topics, Instant through) {
    topics.readToEnd();
    Predicate<JsonNode> due =
        record -> !Instant.parse(record.path("windowEnd").asText()).isAfter(through);
    return expected.entrySet().stream()
        .allMatch(
            file ->
                topics.finals(file.getKey()).size()
                    >= file.getValue().stream().filter(due).count());
  }

  private static List<String> rejected(OutputTopics topics) {
    return topics.finals("rejected").stream()
        .map(record -> record.path("reason").asText())
        .sorted()
        .toList();
  }

  /** A reading of a closed window, and a record that is no reading. */
  private List<Scene.Reading> unusable() {
    return List.of(readings.get(0), new Scene.Reading("broken", Scene.START, "{"));
  }

  /** The index of the first reading after some hours and a half, which is within a window. */
  private int firstAfter(int hours) {
    Instant cut = Scene.START.plus(Duration.ofHours(hours).plusMinutes(30));
    return (int) readings.stream().filter(reading -> reading.time().isBefore(cut)).count();
  }

  private Path config(Path file, String service, String idle, Consumer<ObjectNode> change)
      throws IOException {
    return scene.writeConfig(
        file,
        service,
        change.andThen(field -> field.withObjectProperty("window").put("idle", idle)));
  }

  /** Changes some fields' settings to those that {@code batch} is given. */
  private static void tune(ObjectNode field) {
    if (field.has("neighbourhood")) {
      field.withObjectProperty("neighbourhood").put("count", 9);
      field.withObjectProperty("interval").put("level", 0.8);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
