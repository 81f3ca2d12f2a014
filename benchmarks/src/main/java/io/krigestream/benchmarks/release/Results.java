package io.krigestream.benchmarks.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.schemas.Json;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compares what {@code batch} of the two builds makes of the fields in {@code results.yaml}. */
final class Results {
  private static final int HOURS = 6;

  private Results() {}

  static void check(Build release, Build today, Path directory, Report report) throws IOException {
    Scene scene = new Scene("results.yaml");
    Scene.writeTargets(directory);
    Path config = scene.writeConfig(directory.resolve("results.yaml"), "", field -> {});
    Path input = Scene.writeReadings(directory.resolve("readings.jsonl"), scene.readings(HOURS));
    Map<String, List<JsonNode>> released = batch(release, config, input);
    Map<String, List<JsonNode>> found = batch(today, config, input);
    released.forEach(
        (name, records) ->
            report.add(
                "batch on %d fields: %s".formatted(scene.fieldNames().size(), name),
                records.size(),
                Differences.betweenRecords(name, records, found.getOrDefault(name, List.of()))));
  }

  /** The records of each file that {@code batch} writes, by its name without the extension. */
  static Map<String, List<JsonNode>> batch(Build build, Path config, Path input)
      throws IOException {
    Path out = config.resolveSibling(build.name() + "-batch");
    build.run(
        "batch",
        "--config",
        config.toString(),
        "--input",
        input.toString(),
        "--out",
        out.toString());
    Map<String, List<JsonNode>> records = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(out, "*.jsonl")) {
      for (Path file : files) {
        records.put(
            file.getFileName().toString().replace(".jsonl", ""),
            Files.readAllLines(file).stream()
                .map(line -> Json.read(line.getBytes(UTF_8), JsonNode.class))
                .toList());
      }
    }
    return records;
  }
}
