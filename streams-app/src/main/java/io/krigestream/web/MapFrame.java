package io.krigestream.web;

import io.krigestream.export.TileLayers;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Readings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one map shows: a closed window, or the live state. Its parts arrive one by one, from one
 * thread at a time, while any number of others read.
 */
final class MapFrame {
  private static final long PREDICTION_BYTES = 600;
  private static final long SENSOR_BYTES = 100;

  /** In an overloaded map, a tile that is so many milliseconds older than the newest is behind. */
  private static final long LAG = 2000;

  /** The tiles of one moment, and those of them that are behind the others. */
  record Tiles(List<TileLayers> all, Set<TileLayers> behind) {}

  private final TargetLayout layout;
  private final boolean isFinal;
  private final Map<String, StoredTile> tiles = new ConcurrentHashMap<>();
  private final Map<String, Prediction> predictions = new ConcurrentHashMap<>();
  private final AtomicLong bytes = new AtomicLong();
  private volatile @Nullable Readings readings;
  private boolean overloaded;
  private final AtomicInteger revision = new AtomicInteger();

  MapFrame(TargetLayout layout, boolean isFinal) {
    this.layout = layout;
    this.isFinal = isFinal;
  }

  void put(String id, StoredTile tile) {
    StoredTile held = tiles.get(id);
    StoredTile kept = choose(held, tile, StoredTile::revision);
    tiles.put(id, kept);
    bytes.addAndGet(kept.bytes() - (held == null ? 0 : held.bytes()));
  }

  /**
   * Adds tiles so that no reader sees only some of them.
   *
   * @param skipping whether they come too slowly to be of one update
   */
  synchronized void update(Collection<MapPart> parts, boolean skipping) {
    parts.forEach(part -> part.put().accept(this));
    overloaded = skipping;
  }

  void put(Prediction prediction) {
    Prediction held = predictions.get(prediction.target());
    predictions.put(prediction.target(), choose(held, prediction, Prediction::revision));
    if (held == null) {
      bytes.addAndGet(PREDICTION_BYTES);
    }
  }

  void put(Readings sensors) {
    readings = choose(readings, sensors, Readings::revision);
  }

  /** Of two records of one window, the later revision, and otherwise the second. */
  static <T> BinaryOperator<T> newest(Function<T, @Nullable Integer> revision) {
    Comparator<T> order =
        Comparator.comparingInt(part -> Objects.requireNonNullElse(revision.apply(part), 0));
    return (held, next) -> order.compare(held, next) > 0 ? held : next;
  }

  /** A closed window's final and revised records come from different topics, in any order. */
  private <T> T choose(@Nullable T held, T next, Function<T, @Nullable Integer> revisionOf) {
    revision.accumulateAndGet(Objects.requireNonNullElse(revisionOf.apply(next), 0), Math::max);
    return held == null || !isFinal ? next : newest(revisionOf).apply(held, next);
  }

  /** The newest revision of any part of a closed window, or null if there has been none. */
  @Nullable Integer revision() {
    return isFinal && revision.get() > 0 ? revision.get() : null;
  }

  boolean isFinal() {
    return isFinal;
  }

  /** Whether every tile and place has arrived. */
  boolean isWhole() {
    return tiles.size() == layout.tiles().size() && predictions.size() == layout.places().size();
  }

  /** About how much memory it holds. */
  long bytes() {
    return bytes.get() + SENSOR_BYTES * readings().map(known -> known.x().length).orElse(0);
  }

  Optional<StoredTile> tile(String id) {
    return Optional.ofNullable(tiles.get(id));
  }

  /** Up to {@code most} tiles, taken evenly from the grid. */
  List<TileLayers> tiles(int most) {
    return evenly(layout.tiles(), most).stream()
        .flatMap(id -> tile(id).flatMap(StoredTile::layers).stream())
        .toList();
  }

  /**
   * Every tile. One is behind if it is of an earlier window, or has missed updates under overload.
   */
  Tiles tiles() {
    List<StoredTile> stored;
    boolean skipping;
    synchronized (this) {
      stored = List.copyOf(tiles.values());
      skipping = overloaded;
    }
    TimeSpan window =
        stored.stream().map(StoredTile::window).max(Comparator.naturalOrder()).orElse(null);
    long newest = stored.stream().mapToLong(StoredTile::published).max().orElse(0);
    Tiles found = new Tiles(new ArrayList<>(), new HashSet<>());
    for (StoredTile tile : stored) {
      tile.layers().ifPresent(found.all()::add);
      if (!tile.window().equals(window) || (skipping && tile.published() < newest - LAG)) {
        tile.layers().ifPresent(found.behind()::add);
      }
    }
    return found;
  }

  Optional<Prediction> prediction(String target) {
    return Optional.ofNullable(predictions.get(target));
  }

  /** Up to {@code most} predictions, taken evenly from the places. */
  List<Prediction> predictions(int most) {
    return evenly(layout.places(), most).stream().flatMap(id -> prediction(id).stream()).toList();
  }

  Optional<Readings> readings() {
    return Optional.ofNullable(readings);
  }

  /** The newest window of any tile or place. A live part that did not change keeps an older one. */
  Optional<TimeSpan> window() {
    return Stream.concat(
            tiles.values().stream().map(StoredTile::window),
            predictions.values().stream().map(TimeSpan::of))
        .max(Comparator.naturalOrder());
  }

  static <T> List<T> evenly(Collection<T> items, int most) {
    List<T> all = List.copyOf(items);
    if (all.size() <= most) {
      return all;
    }
    return IntStream.range(0, most)
        .mapToObj(index -> all.get((int) ((index + 0.5) * all.size() / most)))
        .toList();
  }
}
