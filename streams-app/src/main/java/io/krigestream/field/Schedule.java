package io.krigestream.field;

import io.krigestream.config.FieldConfig;
import io.krigestream.config.Tuning;
import io.krigestream.store.Decoder;
import io.krigestream.store.Encoder;
import io.krigestream.store.Shelf;
import io.krigestream.store.StoredJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which settings hold for which windows. Applied settings win over the file's. */
final class Schedule {
  private final Shelf shelf;
  private final String prefix;
  private final Settings file;

  /** By the end of the last window that each change leaves alone. */
  private final NavigableMap<Long, Settings> changes = new TreeMap<>();

  Schedule(Shelf shelf, FieldConfig field) {
    this.shelf = shelf;
    this.prefix = prefix(field.name());
    this.file = Settings.of(field.tuning());
    shelf.scan(
        prefix,
        (key, value) ->
            changes.put(
                Long.parseLong(key.substring(prefix.length())),
                settings(Decoder.versioned(value).getNullableBytes())));
  }

  /** Makes these the settings of all of a field's windows that are still to come. */
  static void replace(Shelf shelf, String field, byte @Nullable [] tuning) {
    List<String> earlier = new ArrayList<>();
    shelf.scan(prefix(field), (key, value) -> earlier.add(key));
    earlier.forEach(shelf::delete);
    shelf.put(prefix(field) + Leaders.NEVER, stored(tuning));
  }

  Settings at(long windowEnd) {
    Map.Entry<Long, Settings> change = changes.lowerEntry(windowEnd);
    return change == null ? file : change.getValue();
  }

  /**
   * Changes the settings of the windows that end after {@code end}.
   *
   * @param tuning their stored form, or null for the file's
   */
  Settings change(long end, byte @Nullable [] tuning) {
    long after = changes.isEmpty() ? end : Math.max(end, changes.lastKey());
    Settings settings = settings(tuning);
    changes.put(after, settings);
    shelf.put(prefix + after, stored(tuning));
    return settings;
  }

  /** Forgets the changes that no window after this one is under. */
  void prune(long reportedThrough) {
    while (changes.headMap(reportedThrough, true).size() > 1) {
      shelf.delete(prefix + changes.pollFirstEntry().getKey());
    }
  }

  private static String prefix(String field) {
    return field + "/tuning/";
  }

  private static byte[] stored(byte @Nullable [] tuning) {
    return Encoder.versioned().putNullableBytes(tuning).toBytes();
  }

  private Settings settings(byte @Nullable [] tuning) {
    return tuning == null
        ? file
        : Settings.applied(StoredJson.readVersioned(tuning, Tuning.class), file.tuning());
  }
}
