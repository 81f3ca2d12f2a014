package io.krigestream.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that may be a reading. What it lacks, it takes from the record around it. */
final class Entry {
  private static final int ROLES = Role.values().length;

  private final JsonNode object;
  private final @Nullable Entry envelope;
  private final @Nullable JsonNode[] usual = new JsonNode[ROLES];
  private final int[] ranks = new int[ROLES];

  Entry(JsonNode object, @Nullable Entry envelope) {
    this.object = object;
    this.envelope = envelope;
    for (Map.Entry<String, JsonNode> property : object.properties()) {
      Role.Usual name = Role.of(property.getKey());
      if (name == null) {
        continue;
      }
      int slot = name.role().ordinal();
      if (usual[slot] == null || name.rank() < ranks[slot]) {
        usual[slot] = property.getValue();
        ranks[slot] = name.rank();
      }
    }
  }

  boolean isObject() {
    return object.isObject();
  }

  /** What it holds under the likeliest of a role's usual names, or null. */
  @Nullable JsonNode usual(Role role) {
    int slot = role.ordinal();
    if (envelope == null || envelope.usual[slot] == null) {
      return usual[slot];
    }
    // An entry's own "id" must not hide the "sensor" of the record around it.
    boolean outranked = role == Role.SENSOR && envelope.ranks[slot] < ranks[slot];
    return usual[slot] == null || outranked ? envelope.usual[slot] : usual[slot];
  }

  /** Like {@link #usual}, but takes x and y for a longitude and latitude that are absent. */
  @Nullable JsonNode position(Role role) {
    JsonNode found = usual(role);
    if (found != null || usual(Role.LON) != null || usual(Role.LAT) != null) {
      return found;
    }
    return usual(role == Role.LON || role == Role.X ? Role.X : Role.Y);
  }

  @Nullable JsonNode find(Selector selector) {
    JsonNode own = selector.find(object);
    return own != null || envelope == null ? own : envelope.find(selector);
  }

  /** The field that it names, or an empty text. */
  String field() {
    JsonNode field = usual(Role.FIELD);
    return field == null || field.isNull() ? "" : Text.tidy(field.asText());
  }
}
