package io.krigestream.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Surface;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Made-up results whose every number tells where it belongs. */
public final class Results {
  public static final Instant FIRST_DAY = Instant.parse("2005-01-01T00:00:00Z");

  private Results() {}

  public static Instant day(int day) {
    return FIRST_DAY.plus(Duration.ofDays(day));
  }

  /** A cell's value is 1000 x day + column + row / 1000, and its variance 4. Cell 0, 0 is empty. */
  public static List<Surface> tiles(String field, int day, Surface.Grid grid, int side) {
    List<Surface> tiles = new ArrayList<>();
    for (int row = 0; row < grid.rows(); row += side) {
      for (int column = 0; column < grid.columns(); column += side) {
        int width = Math.min(side, grid.columns() - column);
        int height = Math.min(side, grid.rows() - row);
        double[] value = new double[width * height];
        double[] variance = new double[value.length];
        for (int i = 0; i < value.length; i++) {
          boolean empty = row + column + i == 0;
          value[i] = empty ? Double.NaN : 1000 * day + column + i % width + (row + i / width) / 1e3;
          variance[i] = empty ? Double.NaN : 4;
        }
        tiles.add(
            new Surface(
                1,
                field,
                day(day),
                day(day + 1),
                "c",
                column / side + "-" + row / side,
                true,
                "m",
                grid,
                column,
                row,
                width,
                height,
                value,
                variance,
                null,
                null,
                null,
                null));
      }
    }
    return tiles;
  }

  /** A prediction at 11°E 48°N with variance 4, and a probability of 0.25 above 50. */
  public static Prediction prediction(String field, int day, String target, double value) {
    return new Prediction(
        1,
        field,
        day(day),
        day(day + 1),
        "c",
        target,
        11.0,
        48.0,
        null,
        null,
        null,
        true,
        value,
        4,
        3,
        value - 5,
        value + 5,
        List.of(new Prediction.Exceedance(50, 0.25)),
        9,
        "m",
        "ok",
        null);
  }

  public static Rejected rejected(String field, String original) {
    return new Rejected(
        1, "malformed", "not JSON", field, "t", 0, 7L, null, null, original, "text", false);
  }

  static Path write(Path file, Collection<?> messages) throws IOException {
    return Files.write(
        file, messages.stream().map(message -> new String(Json.write(message), UTF_8)).toList());
  }
}
