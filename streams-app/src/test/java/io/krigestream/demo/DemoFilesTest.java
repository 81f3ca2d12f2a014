package io.krigestream.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.schemas.Health;
import io.krigestream.schemas.Json;
import io.krigestream.settings.FieldConfig;
import io.krigestream.testing.Command;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoFilesTest {
  @TempDir Path directory;

  @Test
  void pm10ComesFirstAndTheReadmesFieldIsThere() {
    try (DemoFiles files = new DemoFiles()) {
      assertThat(files.config(0, 0).fields())
          .extracting(FieldConfig::name)
          .containsExactly("pm10", "brittany-injected-faults", "temperature");
    }
  }

  @Test
  void brittanysHealthNamesTheInjectedFaultsAndNoOthers() throws IOException {
    try (DemoFiles files = new DemoFiles()) {
      Recording brittany = files.recordings().get(1);
      // Health does not depend on the targets, and a fine grid would only take longer.
      Files.writeString(
          brittany.config(),
          Files.readString(brittany.config()).replace("cell: 0.015", "cell: 0.5"));

      Command batch =
          Command.run(
              "batch",
              "--config",
              brittany.config(),
              "--input",
              brittany.readings(),
              "--out",
              directory);

      assertThat(batch.err()).contains("40 of 42 sensors are ok at the end");
    }
    assertThat(Files.readAllLines(directory.resolve("health.jsonl")))
        .map(line -> Json.read(line.getBytes(StandardCharsets.UTF_8), Health.class))
        .filteredOn(health -> !health.state().equals("ok"))
        .map(health -> health.windowStart() + " " + health.sensor() + " " + health.state())
        .containsExactly(
            "2014-01-01T14:00:00Z M22219003 silent",
            "2014-01-01T19:00:00Z M29278001 stuck",
            "2014-01-03T08:00:00Z M22219003 silent");
  }
}
