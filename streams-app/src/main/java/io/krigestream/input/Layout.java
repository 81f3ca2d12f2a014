package io.krigestream.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How a JSON record divides into entries. Fields that have the same layout share that work.
 *
 * @param readings where an object holds an array of them; one that has none is itself an entry
 */
record Layout(InputFormat.Format format, @Nullable Selector readings) {
  /** A record's entries. SenML's relative times count from {@code recordTime}. */
  List<Entry> entries(JsonNode root, OptionalLong recordTime) throws Refusal {
    List<Entry> entries = new ArrayList<>(1);
    if (format == InputFormat.Format.SENML) {
      Senml.resolve(root, recordTime).forEach(record -> entries.add(new Entry(record, null)));
      return entries;
    }
    for (JsonNode object : oneOrMany(root)) {
      Entry outer = new Entry(object, null);
      JsonNode nested = readings == null ? null : readings.find(object);
      if (nested == null) {
        entries.add(outer);
      } else {
        oneOrMany(nested).forEach(inner -> entries.add(new Entry(inner, outer)));
      }
    }
    return entries;
  }

  static Iterable<JsonNode> oneOrMany(JsonNode node) {
    return node.isArray() ? node : List.of(node);
  }
}
