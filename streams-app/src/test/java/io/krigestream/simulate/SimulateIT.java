package io.krigestream.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Command;
import io.krigestream.testing.Finals;
import io.krigestream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateIT {
  private static final String FIELDS =
      """
      fields:
        smooth:
          coordinates: planar
          window: {size: 1h, grace: 0s, idle: 2s}
          predictor: spline
          neighbourhood: {count: 12}
          targets: {grid: {bounds: [0, 0, 20, 20], cell: 1, tile: 8}}
        drawn:
          coordinates: planar
          window: {size: 1h, grace: 0s, idle: 2s}
          variance: {method: unconditional-bootstrap, replicates: 20}
          neighbourhood: {count: 12}
          targets: {grid: {bounds: [0, 0, 20, 20], cell: 1, tile: 8}}
      """;

  @TempDir Path directory;

  @Test
  void sentReadingsGiveTheSplineAndBootstrapThatABatchOfTheSameSeedDoes() throws IOException {
    try (RunningService service = RunningService.start(directory, FIELDS)) {
      Path file = directory.resolve("simulated.jsonl");
      List<String> observations = new ArrayList<>();
      for (String field : List.of("smooth", "drawn")) {
        for (String destination : List.of("--send", "--out=" + file)) {
          Command command =
              Command.run(
                  "simulate",
                  "--config=" + service.configFile(),
                  "--field=" + field,
                  "--sensors=60",
                  "--steps=3",
                  destination);
          assertThat(command.status()).as(command.err()).isZero();
        }
        observations.addAll(Files.readAllLines(file));
      }

      assertThat(observations).hasSize(360);
      new Finals(service.config(), observations, directory).assertPublishedBy(service);
    }
  }
}
