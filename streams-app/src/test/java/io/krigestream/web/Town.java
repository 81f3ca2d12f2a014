package io.krigestream.web;

import static io.krigestream.export.Results.day;

import io.krigestream.config.ConfigFile;
import io.krigestream.export.Results;
import io.krigestream.output.RevisionStamp;
import io.krigestream.schemas.Health;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Publishes the results of a made-up field without a broker. A day's temperature rises by 1 for
 * each degree east, from the number of the day, and 25 sensors on a lattice read it exactly.
 */
final class Town {
  /** A name that every layer must take for text. */
  static final String STUCK = "=<img src=x>";

  static final String SILENT = "s-1-3";
  static final String AREA = "<u>Mill</u>";
  static final String FIELDS =
      """
      fields:
        town:
          coordinates: lonlat
          unit: <i>°C</i>
          window: {size: 1d, revise: 7d}
          alerts: {thresholds: [50]}
          targets:
            points: town.csv
            grid: {bounds: [0, 44, 8, 52], cell: 1, tile: 4}
      """;
  static final Surface.Grid GRID =
      new Surface.Grid(List.of(0.0, 44.0, 8.0, 52.0), 1, 8, 8, "lonlat", null);

  private final MemoryFeed feed;

  Town(MemoryFeed feed) {
    this.feed = feed;
  }

  static Config config(Path folder, String more) throws IOException {
    Files.writeString(folder.resolve("town.csv"), "id,lon,lat\n" + AREA + ",3,47\n");
    return ConfigFile.load(Files.writeString(folder.resolve("town.yaml"), FIELDS + more));
  }

  /** A closed window, which also becomes the live state. Every tenth has a model. */
  void close(int day) {
    if (day % 10 == 0) {
      feed.publish(Topic.MODELS, "town", model(day));
    }
    feed.publish(Topic.QUALITY, "town", quality(day));
    for (Topic topic : List.of(Topic.READINGS_FINAL, Topic.READINGS)) {
      feed.publish(topic, "town", readings(day));
    }
    for (Topic topic : List.of(Topic.SURFACES_FINAL, Topic.SURFACES)) {
      tiles(day, day).forEach(tile -> feed.publish(topic, "town/" + tile.tile(), tile));
    }
    for (Topic topic : List.of(Topic.PREDICTIONS_FINAL, Topic.PREDICTIONS)) {
      feed.publish(topic, "town/" + AREA, place(day));
    }
  }

  /** Revises a window's north-western tile, so that it rises from another level. */
  void revise(int day, int revision, double level) {
    feed.publish(
        Topic.QUALITY_REVISED, "town", RevisionStamp.on(Json.write(quality(day)), revision));
    feed.publish(
        Topic.SURFACES_REVISED,
        "town/0-0",
        RevisionStamp.on(Json.write(tiles(day, level).get(0)), revision));
  }

  void health(String sensor, String state, double lon, double lat) {
    feed.publish(
        Topic.HEALTH,
        "town/" + sensor,
        new Health(
            1,
            "town",
            day(1),
            day(2),
            "c",
            sensor,
            lon,
            lat,
            null,
            null,
            state,
            day(1),
            day(0),
            state.equals("ok"),
            "<b>Seen</b> " + state + "."));
  }

  static List<Surface> tiles(int day, double level) {
    List<Surface> tiles = Results.tiles("town", day, GRID, 4);
    for (Surface tile : tiles) {
      Arrays.setAll(tile.value(), i -> level + tile.column() + i % 4 + 0.5);
      Arrays.fill(tile.variance(), 4);
    }
    return tiles;
  }

  /** The sensor in the middle is stuck at 999, and one is silent and filled in. */
  private static Readings readings(int day) {
    int[] sites = IntStream.range(0, 25).filter(site -> site != 8).toArray();
    double[] x = Arrays.stream(sites).mapToDouble(site -> 2 + site / 5).toArray();
    double[] y = Arrays.stream(sites).mapToDouble(site -> 46 + site % 5).toArray();
    double[] value = Arrays.stream(x).map(lon -> day + lon).toArray();
    List<String> ids =
        Arrays.stream(sites)
            .mapToObj(site -> site == 12 ? STUCK : "s-" + site / 5 + "-" + site % 5)
            .toList();
    boolean[] stuck = new boolean[sites.length];
    stuck[ids.indexOf(STUCK)] = true;
    value[ids.indexOf(STUCK)] = 999;
    Readings.Filled filled =
        new Readings.Filled(
            1,
            List.of(SILENT),
            new double[] {3},
            new double[] {49},
            new double[] {day + 3},
            new double[] {1});
    return new Readings(
        1,
        "town",
        day(day),
        day(day + 1),
        "c",
        true,
        24,
        ids,
        x,
        y,
        value,
        stuck,
        stuck,
        null,
        filled);
  }

  private static Quality quality(int day) {
    return new Quality(
        1,
        "town",
        day(day),
        day(day + 1),
        "c",
        "m" + day / 10 * 10,
        23,
        23,
        1,
        0.4,
        0,
        1,
        0.95,
        0.95,
        new Quality.Mean(day + 4, 1),
        List.of(new Quality.Outlier(STUCK, 999, day + 4, 90, "stuck")),
        null,
        1);
  }

  private static Prediction place(int day) {
    double value = day + 3;
    Prediction.Exceedance above =
        new Prediction.Exceedance(50, 0.25, new Prediction.Share(0.37, 0.21, 0.58));
    return new Prediction(
        1,
        "town",
        day(day),
        day(day + 1),
        "c",
        AREA,
        3.0,
        47.0,
        null,
        null,
        null,
        true,
        value,
        4,
        3,
        value - 4,
        value + 4,
        List.of(above),
        23,
        "m",
        "ok",
        null);
  }

  private static Model model(int day) {
    double none = Double.NaN;
    return new Model(
        1,
        "town",
        day(day),
        day(day + 1),
        "c",
        "m" + day,
        "reml",
        "ok",
        null,
        "exponential",
        0,
        9,
        9e5,
        27e5,
        none,
        List.of(new Model.Structure("exponential", 9, 9e5, 27e5, none)),
        new Model.Anisotropy(45, 0.5),
        new Model.Trend("constant", List.of()),
        Map.of(),
        Map.of(),
        none,
        none,
        none,
        1,
        23,
        List.of(new Model.Bin(null, 1e5, 1.2, 30)),
        List.of(),
        new Model.Transform("none", 1, 0));
  }
}
