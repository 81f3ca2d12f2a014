package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.javalin.http.ServiceUnavailableResponse;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Topic;
import io.krigestream.time.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;

/**
 * The closed windows that the board does not keep, read from the topics on demand. It holds two
 * maps and two pages of the index, however many fields and viewers there are.
 */
final class Archive implements AutoCloseable {
  /** A history has about this many old windows at most. */
  static final int MOST_IN_HISTORY = 500;

  private static final int HELD = 2;
  private static final int WINDOWS_AT_ONCE = 32;
  private static final Duration PAGE_LIFE = Duration.ofMinutes(1);

  /**
   * The windows of a fixed stretch of time, with the next one on either side.
   *
   * @param oldest the start of the oldest window that the topics hold
   */
  record Page(
      NavigableMap<Instant, PastWindows.Entry> windows,
      List<Quality> quality,
      NavigableMap<Instant, Model> models,
      Instant oldest,
      Instant expiry) {
    /** The last window that starts at or before a time, or else the oldest. */
    Optional<PastWindows.Entry> nearest(Instant time) {
      return Optional.ofNullable(windows.floorEntry(time))
          .or(() -> Optional.ofNullable(windows.firstEntry()))
          .map(Map.Entry::getValue);
    }
  }

  /** What was read, and how many records had changed it by then. */
  private record Key(FieldBoard field, Instant start, long version) {}

  /** One reader of the topics, which requests take in turns. */
  private record Turns(TopicLog log, Semaphore free) {
    <T> T read(FieldBoard field, Function<PastWindows, T> reading) {
      take();
      try {
        return reading.apply(new PastWindows(field, log));
      } catch (KafkaException problem) {
        throw new ServiceUnavailableResponse("the topics cannot be read: " + problem.getMessage());
      } finally {
        free.release();
      }
    }

    private void take() {
      try {
        if (free.tryAcquire(8, TimeUnit.SECONDS)) {
          return;
        }
      } catch (InterruptedException stop) {
        Thread.currentThread().interrupt();
      }
      throw new ServiceUnavailableResponse("too many old windows are being read; try again");
    }

    /** A reader that is still in use is left to its request, which the server has interrupted. */
    void close() {
      if (free.tryAcquire()) {
        log.close();
      }
    }
  }

  // A long history must not hold up those who step through the windows.
  private final Turns forMaps;
  private final Turns forHistories;
  private final LastUsed<Key, Page> pages = new LastUsed<>(HELD);
  private final LastUsed<Key, MapFrame> frames = new LastUsed<>(HELD);

  Archive(Feed feed) {
    forMaps = new Turns(feed.log(), new Semaphore(1, true));
    forHistories = new Turns(feed.log(), new Semaphore(1, true));
  }

  /** The page that holds a time, or the oldest if the topics begin after it. */
  Page page(FieldBoard field, Instant time) {
    Timeline timeline = field.config().window().timeline();
    long length = History.MOST_WINDOWS * timeline.step();
    Instant from = Instant.ofEpochMilli(Math.floorDiv(time.toEpochMilli(), length) * length);
    Instant to = from.plusMillis(length);
    boolean growing =
        field.quality().last().filter(newest -> newest.windowStart().isAfter(to)).isEmpty();
    Key key =
        new Key(
            field,
            from,
            field.changes(Topic.QUALITY_REVISED).get()
                + (growing ? field.changes(Topic.QUALITY).get() : 0));
    Supplier<Optional<Page>> held =
        () -> pages.get(key).filter(page -> Instant.now().isBefore(page.expiry()));
    Page page =
        held.get()
            .orElseGet(
                () ->
                    forMaps.read(
                        field,
                        past -> held.get().orElseGet(() -> pages.put(key, read(past, from, to)))));
    return page.oldest().isBefore(to) ? page : page(field, page.oldest());
  }

  private static Page read(PastWindows past, Instant from, Instant to) {
    Instant oldest = past.oldest();
    NavigableMap<Instant, Quality> quality = new TreeMap<>();
    NavigableMap<Instant, PastWindows.Entry> windows =
        past.index(from, to, Integer.MAX_VALUE, report -> quality.put(report.windowStart(), report))
            .tailMap(oldest, true);
    return new Page(
        new TreeMap<>(windows),
        List.copyOf(quality.tailMap(oldest, true).values()),
        past.models(windows.navigableKeySet()),
        oldest,
        Instant.now().plus(PAGE_LIFE));
  }

  /** The window that holds a time, if the topics have all of its map. */
  Optional<WindowResults> window(FieldBoard field, Instant time) {
    Page page = page(field, time);
    return page.nearest(time)
        .filter(entry -> entry.window().holds(time))
        .map(entry -> results(field, entry, frame(field, entry), page.models()))
        .filter(results -> results.frame().isWhole());
  }

  private MapFrame frame(FieldBoard field, PastWindows.Entry entry) {
    Instant start = entry.window().windowStart();
    // A revision's tiles follow its quality record, so a revised window may change with any of
    // them.
    long version =
        entry.revision() == null
            ? -1
            : Stream.of(Topic.SURFACES_REVISED, Topic.PREDICTIONS_REVISED, Topic.QUALITY_REVISED)
                .mapToLong(topic -> field.changes(topic).get())
                .sum();
    Key key = new Key(field, start, version);
    PastWindows.Parts all =
        new PastWindows.Parts(field.layout().tiles(), field.layout().places(), true);
    Function<PastWindows, MapFrame> reading =
        past -> {
          MapFrame frame =
              frames
                  .get(key)
                  .orElseGet(() -> requireNonNull(past.frames(List.of(entry), all).get(start)));
          return frame.isWhole() ? frames.put(key, frame) : frame;
        };
    return frames.get(key).orElseGet(() -> forMaps.read(field, reading));
  }

  /** A subject in the windows that start in a span, oldest first. It reads a few at a time. */
  List<PlaceEstimate> history(FieldBoard field, Subject subject, Instant from, Instant to) {
    return forHistories.read(
        field,
        past -> {
          Instant first = Collections.max(List.of(from, past.oldest()));
          if (first.isAfter(to)) {
            return List.of();
          }
          NavigableMap<Instant, PastWindows.Entry> index =
              past.index(first, to, MOST_IN_HISTORY, unused -> {}).subMap(first, true, to, true);
          NavigableMap<Instant, Model> models = past.models(index.navigableKeySet());
          List<PastWindows.Entry> all = List.copyOf(index.values());
          List<PlaceEstimate> history = new ArrayList<>();
          for (int done = 0; done < all.size(); done += WINDOWS_AT_ONCE) {
            List<PastWindows.Entry> some =
                all.subList(done, Math.min(done + WINDOWS_AT_ONCE, all.size()));
            Map<Instant, MapFrame> read = past.frames(some, subject.parts());
            for (PastWindows.Entry entry : some) {
              MapFrame frame = requireNonNull(read.get(entry.window().windowStart()));
              subject
                  .estimate()
                  .apply(results(field, entry, frame, models))
                  .ifPresent(history::add);
            }
          }
          return history;
        });
  }

  private static WindowResults results(
      FieldBoard field,
      PastWindows.Entry entry,
      MapFrame frame,
      NavigableMap<Instant, Model> models) {
    Map.Entry<Instant, Model> model = models.floorEntry(entry.window().windowStart());
    return new WindowResults(field, frame, model == null ? null : model.getValue(), entry.scale());
  }

  @Override
  public void close() {
    forMaps.close();
    forHistories.close();
  }
}
