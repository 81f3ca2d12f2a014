package io.krigestream.export;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a message is about, read without parsing its arrays, which are nearly all of a surface.
 *
 * @param name a surface's tile or a prediction's target, and otherwise empty
 * @param field empty for a reject that names none
 * @param windowStart null for a reject
 * @param extent null but for a surface
 * @param revision 0 unless the message is a revision of a closed window
 */
public record Heading(
    Kind kind,
    String field,
    String name,
    @Nullable Instant windowStart,
    @Nullable Instant windowEnd,
    @Nullable Extent extent,
    int revision) {

  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final Set<String> OF_A_SURFACE =
      Set.of(
          "field", "windowStart", "windowEnd", "tile", "grid", "column", "row", "width", "height");

  /** The messages that can be told apart by their keys. */
  public enum Kind {
    SURFACES,
    PREDICTIONS,
    READINGS,
    REJECTED,
    OTHER
  }

  /** Where a tile lies. */
  public record Extent(Surface.Grid grid, int column, int row, int width, int height) {}

  /**
   * Reads a message's heading.
   *
   * @throws IllegalArgumentException if it is not a JSON object, or its window or grid is unusable
   */
  public static Heading of(byte[] json) {
    try {
      ObjectNode keys = keysOf(json);
      Kind kind = kindOf(keys);
      boolean windowed = kind != Kind.REJECTED && kind != Kind.OTHER;
      return new Heading(
          kind,
          keys.path("field").asText(""),
          keys.path(kind == Kind.SURFACES ? "tile" : "target").asText(""),
          windowed ? Instant.parse(keys.path("windowStart").asText()) : null,
          windowed ? Instant.parse(keys.path("windowEnd").asText()) : null,
          kind == Kind.SURFACES ? extentOf(keys) : null,
          keys.path("revision").asInt());
    } catch (IOException problem) {
      throw new IllegalArgumentException("not a JSON object", problem);
    } catch (DateTimeException problem) {
      throw new IllegalArgumentException("windowStart or windowEnd is not a time", problem);
    }
  }

  private static ObjectNode keysOf(byte[] json) throws IOException {
    ObjectNode keys = MAPPER.createObjectNode();
    int start = BinarySurface.lengthOf(json) > 0 ? BinarySurface.PREFIX_BYTES : 0;
    try (JsonParser parser = MAPPER.createParser(json, start, json.length - start)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException("not a JSON object");
      }
      int missing = OF_A_SURFACE.size();
      while (missing > 0 && parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        if (parser.nextToken() == JsonToken.START_ARRAY) {
          parser.skipChildren();
        } else {
          keys.set(key, parser.readValueAsTree());
        }
        missing -= OF_A_SURFACE.contains(key) ? 1 : 0;
      }
    }
    return keys;
  }

  private static Kind kindOf(JsonNode keys) {
    if (keys.has("tile")) {
      return Kind.SURFACES;
    }
    if (keys.has("target") && keys.has("status")) {
      return Kind.PREDICTIONS;
    }
    if (keys.has("total")) {
      return Kind.READINGS;
    }
    return keys.has("original") ? Kind.REJECTED : Kind.OTHER;
  }

  private static Extent extentOf(JsonNode keys) {
    Surface.Grid grid = Json.read(Json.write(keys.path("grid")), Surface.Grid.class);
    int column = keys.path("column").asInt(-1);
    int row = keys.path("row").asInt(-1);
    int width = keys.path("width").asInt();
    int height = keys.path("height").asInt();
    if (keys.at("/grid/bounds").size() != 4 || !keys.at("/grid/coordinates").isTextual()) {
      throw new IllegalArgumentException("the grid lacks its bounds or coordinates");
    }
    if (Math.min(column, row) < 0
        || Math.min(width, height) < 1
        || width > grid.columns() - column
        || height > grid.rows() - row) {
      throw new IllegalArgumentException("the tile does not lie within its grid");
    }
    return new Extent(grid, column, row, width, height);
  }
}
