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

  private static List<String> all(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group).toList();
  }
}
