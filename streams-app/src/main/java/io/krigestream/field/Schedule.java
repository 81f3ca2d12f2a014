package io.krigestream.field;

import io.krigestream.config.FieldConfig;
import io.krigestream.config.Tuning;
import io.krigestream.store.Decoder;
import io.krigestream.store.Encoder;
import io.krigestream.store.Shelf;
import io.krigestream.store.StoredJson;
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
    this.prefix = field.name() + "/tuning/";
    this.file = Settings.of(field.tuning());
    shelf.scan(
        prefix,
        (key, value) ->
            changes.put(
                Long.parseLong(key.substring(prefix.length())),
                settings(Decoder.versioned(value).getNullableBytes())));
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
    shelf.put(prefix + after, Encoder.versioned().putNullableBytes(tuning).toBytes());
    return settings;
  }

  /** Forgets the changes that no window after this one is under. */
  void prune(long reportedThrough) {
    while (changes.headMap(reportedThrough, true).size() > 1) {
      shelf.delete(prefix + changes.pollFirstEntry().getKey());
    }
  }

  private Settings settings(byte @Nullable [] tuning) {
    return tuning == null
        ? file
        : Settings.applied(StoredJson.readVersioned(tuning, Tuning.class), file.tuning());
  }
}
