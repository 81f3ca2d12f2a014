package io.krigestream.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.testing.Command;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColoradoTest {
  private static final Path EXAMPLE = Program.ROOT.resolve("ops/colorado");

  /** Leadville's station read 21.9, and Pueblo's two, 1,600 m lower, 34.2 and 34.9. */
  @Test
  void theExampleFollowsTheTerrainWhereItHasNoStation(@TempDir Path out) throws IOException {
    Path july = out.resolve("july.csv");
    Files.write(
        july,
        Files.readAllLines(EXAMPLE.resolve("tmax-1997.csv")).stream()
            .filter(row -> row.matches("sensor,.*|.*,1997-07-15,.*"))
            .filter(row -> !row.matches("(CO054885|CO056740|CO056765),.*"))
            .toList());

    Command batch =
        Command.run(
            "batch", "--config", EXAMPLE.resolve("config.yaml"), "--input", july, "--out", out);

    assertThat(batch.status()).as(batch.err()).isZero();
    Map<String, Double> towns =
        Files.readAllLines(out.resolve("predictions.jsonl")).stream()
            .map(line -> Json.read(line.getBytes(StandardCharsets.UTF_8), Prediction.class))
            .collect(Collectors.toMap(Prediction::target, Prediction::value));
    assertThat(towns.get("Leadville")).isCloseTo(21.9, within(2.0));
    assertThat(towns.get("Pueblo")).isCloseTo(34.5, within(2.0));
  }
}
