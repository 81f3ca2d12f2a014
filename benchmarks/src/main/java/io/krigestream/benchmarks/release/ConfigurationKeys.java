package io.krigestream.benchmarks.release;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.krigestream.benchmarks.cluster.Build;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Checks that each released key is still accepted, and that its default stands. The release prints
 * the settings in effect for {@code keys.yaml}, and its JSON Schema tells if any key is not among
 * them.
 */
final class ConfigurationKeys {
  private static final YAMLMapper YAML = new YAMLMapper();

  private ConfigurationKeys() {}

  static void check(Build release, Build today, Path directory, Report report) throws IOException {
    Scene.writeTargets(directory);
    Files.writeString(directory.resolve("sensors.csv"), "sensor,x,y\ns0,1,2\n");
    Path file = Files.writeString(directory.resolve("keys.yaml"), Scene.resource("keys.yaml"));
    String printed = release.run("check", "--config", file.toString());
    Path explicit = Files.writeString(directory.resolve("explicit.yaml"), printed);
    JsonNode released = YAML.readTree(printed);

    JsonNode schema = requireNonNull(SchemasJar.schemas(release).get("config.schema.json"));
    List<String> keys = keys(schema);
    List<String> faults = new ArrayList<>();
    unused(keys, released).forEach(key -> faults.add("keys.yaml does not try " + key));
    for (Path config : List.of(file, explicit)) {
      JsonNode found = YAML.readTree(today.run("check", "--config", config.toString()));
      faults.addAll(Differences.between(config.getFileName() + " $", released, found));
    }
    report.add("configuration keys are accepted, with their defaults", keys.size(), faults);
  }

  /** A list's key stands for its items, since a single item needs no brackets. */
  static List<String> keys(JsonNode schema) {
    return Keys.ofSchema("$", schema).stream()
        .filter(key -> !key.contains(" = "))
        .map(key -> key.replace("[]", ""))
        .distinct()
        .toList();
  }

  static List<String> unused(List<String> keys, JsonNode config) {
    List<String> used =
        Keys.ofDocument("$", config).stream().map(key -> key.replace("[]", "")).toList();
    return keys.stream()
        .filter(key -> used.stream().noneMatch(pattern(key).asMatchPredicate()))
        .toList();
  }

  private static Pattern pattern(String key) {
    return Pattern.compile(Pattern.quote(key).replace("*", "\\E[^.]+\\Q"));
  }
}
