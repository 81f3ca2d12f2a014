package io.krigestream.export;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Surface;
import io.krigestream.settings.ConfigException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a file of messages into a file that other programs open. */
public final class Export {
  private final ResultLines input;
  private final FileType type;
  private final @Nullable String field;
  private final @Nullable WindowChoice time;
  private final boolean wgs84;

  private Export(
      ResultLines input,
      FileType type,
      @Nullable String field,
      @Nullable WindowChoice time,
      boolean wgs84) {
    this.wgs84 = wgs84;
    this.input = input;
    this.type = type;
    this.field = field;
    this.time = time;
  }

  /**
   * Writes {@code output}, which is left as it was on any failure, and says what it holds.
   *
   * @param field null for the only one
   * @param time picks the last window that holds it, or null for the last of all
   * @param wgs84 whether GeoJSON is to be in longitude and latitude
   * @throws ConfigException if the request cannot be met from this input
   */
  public static String run(
      Path input, Path output, @Nullable String field, @Nullable WindowChoice time, boolean wgs84)
      throws IOException {
    FileType type = FileType.of(output);
    if (wgs84 && type != FileType.GEOJSON) {
      throw new ConfigException(
          "--wgs84 is for .geojson; other files keep the field's coordinates");
    }
    try (ResultLines lines = new ResultLines(input);
        Draft draft = new Draft(output, input)) {
      String summary;
      try (OutputStream out = draft.open()) {
        summary = new Export(lines, type, field, time, wgs84).write(out);
      } catch (IllegalArgumentException problem) {
        throw new IOException(input + ": " + problem.getMessage(), problem);
      }
      draft.keep();
      return summary;
    }
  }

  private String write(OutputStream out) throws IOException {
    ResultLines.Line first = input.next();
    if (first == null) {
      Path binary = input.file().resolveSibling("surfaces.bin");
      boolean meant = input.file().endsWith("surfaces.jsonl") && Files.exists(binary);
      throw new IOException(
          input.file()
              + " is empty, so there is nothing to export"
              + (meant ? "; binary surfaces are in " + binary : ""));
    }
    Heading.Kind kind = first.heading().kind();
    if (!type.takes(kind)) {
      throw new ConfigException(
          "--out's type is made from " + type.sources() + ", which " + input.file() + " is not");
    }
    Stream<ResultLines.Line> all = Stream.iterate(first, Objects::nonNull, line -> next(kind));
    if (kind == Heading.Kind.REJECTED) {
      return rejects(all, out);
    }
    WindowSelection selection = new WindowSelection(field, time);
    all.forEachOrdered(selection::offer);
    List<ResultLines.Line> lines = selection.lines(input.file());
    Heading window = lines.get(0).heading();
    String content = kind == Heading.Kind.SURFACES ? surface(lines, out) : predictions(lines, out);
    int revision = lines.stream().mapToInt(line -> line.heading().revision()).max().orElse(0);
    return "%s from %s to %s, %s%s"
        .formatted(
            window.field(),
            window.windowStart(),
            window.windowEnd(),
            revision == 0 ? "" : "revision " + revision + ", ",
            content);
  }

  private ResultLines.@Nullable Line next(Heading.Kind kind) {
    try {
      ResultLines.Line line = input.next();
      if (line != null && line.heading().kind() != kind) {
        throw new IOException(
            input.file() + ":" + line.number() + ": not the same kind of message as the first");
      }
      return line;
    } catch (IOException problem) {
      throw new UncheckedIOException(problem.getMessage(), problem);
    }
  }

  private String rejects(Stream<ResultLines.Line> lines, OutputStream out) throws IOException {
    if (time != null) {
      throw new ConfigException("rejects belong to no window; leave out --window");
    }
    Stream<Rejected> rejects =
        lines
            .filter(line -> field == null || field.equals(line.heading().field()))
            .map(line -> input.read(line, json -> Json.read(json, Rejected.class)));
    Csv.write(rejects.iterator(), out);
    return field == null ? "all rejects" : "the rejects of " + field;
  }

  private String predictions(List<ResultLines.Line> lines, OutputStream out) throws IOException {
    List<Prediction> predictions =
        lines.stream()
            .map(line -> input.read(line, json -> Json.read(json, Prediction.class)))
            .toList();
    features(Features.ofPredictions(predictions, predictions.get(0).lon() != null), out);
    return predictions.size() + " targets";
  }

  private String surface(List<ResultLines.Line> lines, OutputStream out) throws IOException {
    Surface.Grid grid = gridOf(lines.get(0));
    if (!lines.stream().allMatch(line -> gridOf(line).equals(grid))) {
      throw new IOException(input.file() + ": the window's tiles belong to different grids");
    }
    String size = grid.columns() + " x " + grid.rows() + " cells";
    Stream<Surface> tiles = lines.stream().map(line -> input.read(line, Export::checkedSurface));
    if (type == FileType.CSV || type == FileType.GEOJSON) {
      features(Features.ofCells(grid, tiles), out);
      return size;
    }
    TiledRaster raster = new TiledRaster(grid, tiles.map(TileLayers::of).toList());
    if (type == FileType.GEOTIFF) {
      GeoTiff.write(raster, out);
      return size;
    }
    Palette palette = Palette.ofValues(input.read(lines.get(0), Export::checkedSurface).quantity());
    ColourScale scale = palette == Palette.DIRECTION ? ColourScale.COMPASS : scaleOf(raster);
    Png.write(raster, TiledRaster.Band.VALUE, palette, scale, out);
    if (palette == Palette.DIRECTION) {
      return size + ", light at north, red at east, dark at south and blue at west";
    }
    String dry = palette.dry() == null ? "" : ", sand where dry";
    return size + dry + ", light at " + scale.min() + " and dark at " + scale.max();
  }

  private void features(Features features, OutputStream out) throws IOException {
    if (type == FileType.CSV) {
      Csv.write(features, out);
    } else {
      GeoJsonWriter.write(features, wgs84, out);
    }
  }

  private static Surface checkedSurface(byte[] json) {
    return TileLayers.checked(Json.read(json, Surface.class));
  }

  private static Surface.Grid gridOf(ResultLines.Line line) {
    return requireNonNull(line.heading().extent()).grid();
  }

  private static ColourScale scaleOf(TiledRaster raster) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (TileLayers tile : raster.tiles()) {
      for (float value : tile.value()) {
        if (!Float.isNaN(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      }
    }
    return low > high ? ColourScale.UNIT : ColourScale.around(low, high);
  }
}
