package io.krigestream.deployment;

import static io.krigestream.deployment.Program.ROOT;
import static io.krigestream.testing.Deployment.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.Command;
import io.krigestream.testing.RunningService;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the image's field and the Compose file's feed, and holds what watches them to the result.
 */
class ContainerIT {
  private static final Path DEMO = Path.of("src/main/resources/demo").toAbsolutePath();

  /** In a query, whatever is not a label, a duration, a function or an operator is a metric. */
  private static final Pattern NOT_METRICS =
      Pattern.compile(
          "\\{[^}]*}|\\[[^]]*]|\\b(by|on) \\([^)]*\\)|\\w+ ?(?=\\()|\\b(sum|max|and|or|up)\\b");

  private static final Pattern NAME = Pattern.compile("\\b[a-z]\\w+");
  private static final Pattern OWN_METRIC = Pattern.compile("krigestream_\\w+");

  /** These describe the measured quantity, which the map shows better. */
  private static final Pattern UNPLOTTED =
      Pattern.compile("krigestream_quality_(scale|mean|mean_variance)");

  /** The runbook treats these under the alerts that they raise, or they call for no action. */
  private static final Pattern NOT_IN_THE_RUNBOOK =
      Pattern.compile(
          "krigestream_(ready|(readings|windows_closed|live_skipped|targets_reused|fit_failures"
              + "|thread_failures)_total|(latency|fit)_seconds|model_(nugget|partial_sill|range)"
              + "|quality_(sensors|scale|rmse|cv1|cv2|coverage|mean|mean_variance|outliers))");

  @TempDir static Path directory;
  private static RunningService service;

  @BeforeAll
  static void startAndFeed() throws IOException {
    String config = Files.readString(DEMO.resolve("config.yaml"));
    String fields = config.substring(config.indexOf("fields:"));
    service =
        RunningService.start(
            directory, fields.replaceAll("\\$\\{DEMO_FILES[^}]*}", DEMO.toString()));
    List<String> feed = new ArrayList<>();
    for (JsonNode argument : OpsFiles.yaml(OpsFiles.COMPOSE).at("/services/feed/command")) {
      feed.add(
          argument
              .asText()
              .replace("/opt/krigestream/demo/config.yaml", service.configFile().toString())
              .replace("/opt/krigestream/demo", directory.toString()));
    }
    String readings = "pm10-germany-2005.csv";
    Files.write(
        directory.resolve(readings),
        Files.readAllLines(DEMO.resolve(readings)).stream()
            .filter(row -> row.matches("sensor,.*|.*,2005-01-0[12],.*"))
            .toList());
    assertThat(Command.run(feed.toArray()).status()).isZero();
    service.await(Topic.MODELS, Model.class, models -> !models.isEmpty());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void everyMetricThatTheRulesDashboardAndRunbookNameIsServed() throws IOException {
    List<String> queries = new ArrayList<>(OpsFiles.dashboardQueries());
    queries.addAll(OpsFiles.yaml(OpsFiles.RULES).findValuesAsText("expr"));
    Set<String> named = new TreeSet<>(all(OWN_METRIC, OpsFiles.text("ops/runbook.md")));
    queries.forEach(query -> named.addAll(all(NAME, NOT_METRICS.matcher(query).replaceAll(" "))));

    assertThat(named).contains("krigestream_ready", "jvm_memory_used_bytes");
    // Micrometer looks for new Kafka metrics once a minute.
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        service
                            .get("/metrics")
                            .body()
                            .lines()
                            .map(line -> line.split("[{ ]")[0])
                            .distinct())
                    .containsAll(named));
  }

  @Test
  void theDashboardAndTheRunbookCoverEveryMetricThatIsServed() throws Exception {
    List<String> served =
        service
            .get("/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith("# TYPE krigestream_"))
            .map(line -> family(line.split(" ")[2]))
            .toList();
    String queries = String.join(" ", OpsFiles.dashboardQueries());

    assertThat(served).contains("krigestream_sensors", "krigestream_mqtt_subscribed");
    assertThat(served)
        .filteredOn(metric -> !UNPLOTTED.matcher(metric).matches())
        .isSubsetOf(all(OWN_METRIC, queries).stream().map(ContainerIT::family).toList());
    assertThat(served)
        .filteredOn(metric -> !NOT_IN_THE_RUNBOOK.matcher(metric).matches())
        .isSubsetOf(all(OWN_METRIC, OpsFiles.text("ops/runbook.md")));
  }

  @Test
  void thePodsProbesAnswer() throws Exception {
    List<JsonNode> probes = OpsFiles.yaml("ops/kubernetes/krigestream.yaml").findValues("httpGet");

    assertThat(probes).hasSize(3);
    for (JsonNode probe : probes) {
      assertThat(service.get(probe.get("path").asText()).statusCode()).isEqualTo(200);
    }
  }

  @Test
  void theHealthCheckPassesOnAReadyService() throws Exception {
    Map<String, String> port = Map.of("HTTP_PORT", Integer.toString(service.url("/").getPort()));

    assertThat(Program.start(directory, port, ROOT.resolve("docker/healthcheck")).status())
        .isZero();
  }

  @Test
  void theHealthCheckFailsOnOneThatIsNot() throws Exception {
    HttpServer unready = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    unready.createContext("/", request -> request.sendResponseHeaders(503, -1));
    unready.start();
    try {
      Map<String, String> port =
          Map.of("HTTP_PORT", Integer.toString(unready.getAddress().getPort()));

      assertThat(Program.start(directory, port, ROOT.resolve("docker/healthcheck")).status())
          .isOne();
    } finally {
      unready.stop(0);
    }
  }

  /** A timer's series count as one metric. */
  private static String family(String series) {
    return series.replaceAll("_seconds_(bucket|max)$", "_seconds");
  }

  private static List<String> all(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }
}
