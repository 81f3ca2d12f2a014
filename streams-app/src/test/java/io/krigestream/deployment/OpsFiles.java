package io.krigestream.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Reads the files under {@code ops} and {@code docker}. */
final class OpsFiles {
  static final String RULES = "ops/prometheus/rules.yaml";
  static final String COMPOSE = "docker/compose.yaml";

  private static final ObjectMapper JSON = new ObjectMapper();

  private OpsFiles() {}

  static String text(String file) throws IOException {
    return Files.readString(Program.ROOT.resolve(file));
  }

  /** A YAML file's first document. */
  static JsonNode yaml(String file) throws IOException {
    Load parser = new Load(LoadSettings.builder().build());
    return JSON.valueToTree(parser.loadAllFromString(text(file)).iterator().next());
  }

  /** The dashboard's queries, with its variables filled in. */
  static List<String> dashboardQueries() throws IOException {
    return JSON.readTree(text("ops/grafana/dashboard.json")).findValuesAsText("expr").stream()
        .map(query -> query.replace("$__rate_interval", "1m"))
        .toList();
  }
}
