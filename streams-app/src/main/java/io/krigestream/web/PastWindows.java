package io.krigestream.web;

import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads one field's closed windows from the topics, for one request. The {@code quality} topic is
 * small and has a record for each window, so it serves as their index.
 */
final class PastWindows {
  /** How far the clocks of two instances may differ. */
  private static final long SKEW = Duration.ofMinutes(1).toMillis();

  /**
   * A window in the index.
   *
   * @param published the wall time of its first record
   * @param revised that of its newest revision, if it has a {@code revision}
   */
  record Entry(
      TimeSpan window, double scale, long published, @Nullable Integer revision, long revised) {}

  /** The parts of a window that are wanted. */
  record Parts(Set<String> tiles, Set<String> places, boolean readings) {}

  private final FieldBoard field;
  private final String name;
  private final WindowSearch search;

  PastWindows(FieldBoard field, TopicLog log) {
    this.field = field;
    this.name = field.config().name();
    this.search = new WindowSearch(log);
  }

  /** The start of the oldest window whose map the topics still hold. */
  Instant oldest() {
    Instant tiles = search.oldest(Topic.SURFACES_FINAL, keys(field.layout().tiles()));
    Instant places = search.oldest(Topic.PREDICTIONS_FINAL, keys(field.layout().places()));
    return tiles.isAfter(places) ? tiles : places;
  }

  /**
   * The windows that start in a span, and the next one on either side.
   *
   * @param most about how many at most, which are then spread evenly over the span
   * @param reports is given each record of those windows, revisions last
   */
  NavigableMap<Instant, Entry> index(
      Instant from, Instant to, int most, Consumer<Quality> reports) {
    NavigableMap<Instant, Entry> index = new TreeMap<>();
    Duration stride = Duration.between(from, to).dividedBy(most);
    search.scanAround(
        Topic.QUALITY,
        name,
        from,
        to,
        (record, start) -> {
          Instant last = index.isEmpty() ? Instant.MIN : index.lastKey();
          if (last.isBefore(from) || start.isAfter(to) || !start.isBefore(last.plus(stride))) {
            enter(record, index, reports);
          }
        });
    if (field.config().topics().contains(Topic.QUALITY_REVISED)) {
      search.scanPublished(
          Topic.QUALITY_REVISED,
          List.of(name),
          0,
          Long.MAX_VALUE,
          (record, start) -> {
            // A window that had no readings when it closed has only revisions.
            boolean within = !start.isBefore(from) && !start.isAfter(to) && index.size() < most;
            if (within || index.containsKey(start)) {
              enter(record, index, reports);
            }
          });
    }
    return index;
  }

  private static void enter(
      ConsumerRecord<String, byte[]> record, Map<Instant, Entry> index, Consumer<Quality> reports) {
    skipIfDamaged(
        () -> {
          Quality quality = Json.read(record.value(), Quality.class);
          Entry known = index.get(quality.windowStart());
          long first = known == null ? record.timestamp() : known.published();
          index.put(
              quality.windowStart(),
              new Entry(
                  TimeSpan.of(quality),
                  quality.scale(),
                  first,
                  quality.revision(),
                  record.timestamp()));
          reports.accept(quality);
        });
  }

  /** The models that were in force during a span, by the start of the window of their fit. */
  NavigableMap<Instant, Model> models(NavigableSet<Instant> windows) {
    NavigableMap<Instant, Model> models = new TreeMap<>();
    if (windows.isEmpty()) {
      return models;
    }
    search.scanAround(
        Topic.MODELS,
        name,
        windows.first(),
        windows.last(),
        (record, start) ->
            skipIfDamaged(
                () -> {
                  Model model = Json.read(record.value(), Model.class);
                  // A model that was replaced before the next of these windows served none of them.
                  Instant served = windows.lower(start);
                  models.tailMap(served == null ? Instant.MIN : served, false).clear();
                  models.put(start, model);
                }));
    return models;
  }

  /** Some parts of these windows, which are in order, each in its newest revision. */
  Map<Instant, MapFrame> frames(List<Entry> windows, Parts parts) {
    Map<Instant, MapFrame> frames = new HashMap<>();
    windows.forEach(
        entry -> frames.put(entry.window().windowStart(), new MapFrame(field.layout(), true)));
    fill(frames, windows, Topic.SURFACES_FINAL, Topic.SURFACES_REVISED, keys(parts.tiles()));
    fill(frames, windows, Topic.PREDICTIONS_FINAL, Topic.PREDICTIONS_REVISED, keys(parts.places()));
    fill(
        frames,
        windows,
        Topic.READINGS_FINAL,
        Topic.READINGS_REVISED,
        parts.readings() ? List.of(name) : List.of());
    return frames;
  }

  private void fill(
      Map<Instant, MapFrame> frames,
      List<Entry> windows,
      Topic finals,
      Topic revisions,
      List<String> keys) {
    WindowSearch.Reader reader =
        (record, start) -> {
          MapFrame frame = frames.get(start);
          if (frame != null) {
            skipIfDamaged(
                () -> {
                  MapPart part = MapPart.of(finals, record);
                  if (part.fits().test(field.layout())) {
                    part.put().accept(frame);
                  }
                });
          }
        };
    Entry first = windows.get(0);
    Instant last = windows.get(windows.size() - 1).window().windowStart();
    search.scan(finals, keys, first.window().windowStart(), last, first.published(), reader);
    List<Entry> revised = windows.stream().filter(entry -> entry.revision() != null).toList();
    if (!revised.isEmpty()) {
      long from = revised.stream().mapToLong(Entry::published).min().orElseThrow() - SKEW;
      long to =
          revised.stream().mapToLong(Entry::revised).max().orElseThrow()
              + Backfill.SPREAD.toMillis();
      search.scanPublished(revisions, keys, from, to, reader);
    }
  }

  private List<String> keys(Set<String> ids) {
    return ids.stream().map(id -> name + "/" + id).toList();
  }

  private static void skipIfDamaged(Runnable reading) {
    try {
      reading.run();
    } catch (RuntimeException damaged) {
      // Anyone can write anything to a topic, and the rest of the window is still worth showing.
    }
  }
}
