package io.krigestream.deployment;

import static io.krigestream.deployment.Program.ROOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpsFilesTest {
  private static final String RULE_TESTS = "ops/prometheus/rules-test.yaml";

  @TempDir Path directory;

  @Test
  void theRulesFireWhenTheyShouldAndOnlyThen() throws Exception {
    Program.passes(directory, "promtool", "test", "rules", ROOT.resolve(RULE_TESTS));
  }

  @Test
  void eachAlertHasATestAndAnEntryInTheRunbook() throws Exception {
    List<String> alerts = OpsFiles.yaml(OpsFiles.RULES).findValuesAsText("alert");

    assertThat(OpsFiles.yaml(RULE_TESTS).findValuesAsText("alertname")).hasSameElementsAs(alerts);
    assertThat(OpsFiles.text("ops/runbook.md").lines())
        .filteredOn(line -> line.startsWith("| Krigestream"))
        .map(line -> line.split(" ")[1])
        .containsExactlyElementsOf(alerts);
  }

  @Test
  void theDashboardsQueriesParse() throws Exception {
    List<Map<String, String>> rules = new ArrayList<>();
    for (String query : OpsFiles.dashboardQueries()) {
      rules.add(Map.of("record", "query" + rules.size(), "expr", query));
    }
    Path file = directory.resolve("queries.json");
    new ObjectMapper()
        .writeValue(
            file.toFile(), Map.of("groups", List.of(Map.of("name", "all", "rules", rules))));

    assertThat(rules).isNotEmpty();
    Program.passes(directory, "promtool", "check", "rules", file);
  }

  @Test
  void prometheusAcceptsItsConfiguration() throws Exception {
    Path file = ROOT.resolve("docker/prometheus.yaml");

    Program.passes(directory, "promtool", "check", "config", "--syntax-only", file);
  }

  @Test
  void composeAcceptsItsFile() throws Exception {
    Program.passes(directory, "docker-compose", "-f", ROOT.resolve(OpsFiles.COMPOSE), "config");
  }

  @Test
  void composeMountsFilesThatExistAndPublishesOnLoopbackOnly() throws Exception {
    JsonNode services = OpsFiles.yaml(OpsFiles.COMPOSE).get("services");

    assertThat(items(services, "volumes"))
        .filteredOn(volume -> volume.startsWith("."))
        .isNotEmpty()
        .allSatisfy(volume -> assertThat(ROOT.resolve("docker/" + volume.split(":")[0])).exists());
    assertThat(items(services, "ports"))
        .isNotEmpty()
        .allMatch(port -> port.startsWith("127.0.0.1:"));
  }

  private static List<String> items(JsonNode services, String key) {
    List<String> items = new ArrayList<>();
    services.findValues(key).forEach(list -> list.forEach(item -> items.add(item.asText())));
    return items;
  }
}
