package io.krigestream.targets;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** The mask and the areas as GeoJSON for drawing. Only an area has the property {@code id}. */
final class Outlines {
  private record Outline(@Nullable String id, Geometry shape) {}

  /** Detail below this share of a shape's own size does not show on a screen. */
  private static final double DETAIL = 2.5e-4;

  private final List<Outline> outlines = new ArrayList<>();

  void addMask(Geometry shape) {
    outlines.add(new Outline(null, shape));
  }

  void addArea(String id, Geometry shape) {
    outlines.add(new Outline(id, shape));
  }

  /** A feature collection, or null if there is nothing to draw. */
  @Nullable String toGeoJson() {
    if (outlines.isEmpty()) {
      return null;
    }
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      json.writeArrayFieldStart("features");
      for (Outline outline : outlines) {
        writeFeature(json, outline);
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
    return text.toString();
  }

  private void writeFeature(JsonGenerator json, Outline outline) throws IOException {
    json.writeStartObject();
    json.writeStringField("type", "Feature");
    json.writeObjectFieldStart("properties");
    if (outline.id != null) {
      json.writeStringField("id", outline.id);
    }
    json.writeEndObject();
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", "MultiPolygon");
    json.writeArrayFieldStart("coordinates");
    // The standard winds shells anticlockwise, and JTS clockwise.
    Geometry shape = simplify(outline.shape).norm().reverse();
    for (int i = 0; i < shape.getNumGeometries(); i++) {
      Polygon polygon = (Polygon) shape.getGeometryN(i);
      json.writeStartArray();
      writeRing(json, polygon.getExteriorRing());
      for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
        writeRing(json, polygon.getInteriorRingN(hole));
      }
      json.writeEndArray();
    }
    json.writeEndArray();
    json.writeEndObject();
    json.writeEndObject();
  }

  /** The more shapes share the screen, the less of each one shows. */
  private Geometry simplify(Geometry shape) {
    Envelope box = shape.getEnvelopeInternal();
    double tolerance = box.maxExtent() * DETAIL * Math.sqrt(outlines.size());
    Geometry simple = DouglasPeuckerSimplifier.simplify(shape, tolerance);
    return simple.isEmpty() ? shape : simple;
  }

  private static void writeRing(JsonGenerator json, LinearRing ring) throws IOException {
    json.writeStartArray();
    for (Coordinate corner : ring.getCoordinates()) {
      json.writeArray(new double[] {corner.x, corner.y}, 0, 2);
    }
    json.writeEndArray();
  }
}
