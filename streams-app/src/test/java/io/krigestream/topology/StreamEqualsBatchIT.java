package io.krigestream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.Finals;
import io.krigestream.testing.Observations;
import io.krigestream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamEqualsBatchIT {
  private static final String PM10 =
      """
      fields:
        pm10:
          coordinates: lonlat
          window: {size: 1d, idle: 3s}
          fit: {every: 7d, history: 30d}
          alerts: {thresholds: [30]}
          targets:
            points: cities.csv
            grid: {bounds: [5.8, 47.2, 15.1, 55.1], cell: 0.25, tile: %d}
      """;

  @TempDir Path directory;

  @BeforeEach
  void writeTargets() throws IOException {
    Files.writeString(
        directory.resolve("cities.csv"),
        "id,lon,lat,altitude\nBerlin,13.4,52.52,34\nMunich,11.58,48.14,519\n");
  }

  @Test
  void monthsDumpedIntoAnIdleServiceGiveTheBatchResultsAtAnyTileSizeAndPartitionCount()
      throws Exception {
    List<String> readings = Observations.pm10("2005-04-01");
    Finals small = dump(readings, 6, 8);
    Finals large = dump(readings, 1, 64);

    assertThat(small.of(Topic.QUALITY)).hasSize(90);
    assertThat(small.of(Topic.ALERTS)).isNotEmpty();
    assertThat(small.of(Topic.PREDICTIONS_FINAL)).isEqualTo(large.of(Topic.PREDICTIONS_FINAL));
    assertThat(cells(small)).isEqualTo(cells(large));
  }

  @Test
  void driftATransformAreasAndFieldsDecadesApartGiveTheBatchResults() throws IOException {
    Files.writeString(
        directory.resolve("areas.geojson"),
        """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"id": "south", "altitude": 500}, "geometry": {"type": "Polygon",
            "coordinates": [[[8, 47.5], [13, 47.5], [13, 50], [8, 50], [8, 47.5]]]}},
          {"type": "Feature", "properties": {"id": "north", "altitude": 40}, "geometry": {"type": "Polygon",
            "coordinates": [[[8, 52], [14, 52], [11, 54], [8, 52]]]}}]}
        """);
    String fields =
        """
        fields:
          pm10:
            coordinates: lonlat
            window: {size: 2d, step: 1d, idle: 3s}
            transform: sqrt
            trend: {covariates: [altitude]}
            neighbourhood: {count: 16}
            targets: {points: cities.csv, areas: areas.geojson}
          old:
            coordinates: planar
            window: {size: 1h, idle: 3s}
            targets: {grid: {bounds: [0, 0, 10, 10], cell: 1, support: block}}
        """;
    List<String> readings = new ArrayList<>();
    Observations.pm10("2005-01-25").forEach(json -> readings.add(ofField("pm10", json)));
    Observations.network(1, 25, Instant.parse("1961-01-01T00:00:00Z"), Duration.ofMinutes(20), 30)
        .forEach(json -> readings.add(ofField("old", json)));

    // With one partition, both fields share a task and its stores.
    try (RunningService service = RunningService.start(directory, 1, fields)) {
      service.sendAll(readings);
      Finals batch = new Finals(service.config(), readings, directory);
      assertThat(batch.of(Topic.PREDICTIONS_FINAL)).hasSize(25 * 4);
      assertThat(batch.of(Topic.SURFACES_FINAL)).hasSize(10);
      batch.assertPublishedBy(service);
      assertThat(service.read(Topic.REJECTED, Rejected.class)).isEmpty();
    }
  }

  private Finals dump(List<String> readings, int partitions, int tile) throws Exception {
    try (RunningService service =
        RunningService.start(directory, partitions, PM10.formatted(tile))) {
      // Longer than idle, so that every partition has been silent when the dump begins.
      Thread.sleep(4000);
      service.sendAll(readings);
      Finals batch = new Finals(service.config(), readings, directory);
      batch.assertPublishedBy(service);
      assertThat(service.read(Topic.REJECTED, Rejected.class)).isEmpty();
      return batch;
    }
  }

  private static String ofField(String field, String json) {
    return "{\"field\":\"" + field + "\"," + json.substring(1);
  }

  private static Map<String, String> cells(Finals finals) {
    Map<String, String> cells = new TreeMap<>();
    for (JsonNode tile : finals.of(Topic.SURFACES_FINAL)) {
      int width = tile.get("width").asInt();
      for (int i = 0; i < tile.get("value").size(); i++) {
        int column = tile.get("column").asInt() + i % width;
        int row = tile.get("row").asInt() + i / width;
        cells.put(
            tile.get("windowEnd") + " " + column + " " + row,
            tile.get("value").get(i) + " " + tile.get("variance").get(i));
      }
    }
    return cells;
  }
}
