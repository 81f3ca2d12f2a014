package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.export.ColourScale;
import io.krigestream.kriging.model.Method;
import io.krigestream.schemas.Clock;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What has lately been published about one field. */
final class FieldBoard {
  private final FieldConfig config;
  private final TargetLayout layout;
  private final MapFrame live;
  private final History history;
  private final Scales scales;
  private final Scales pastScales;
  private final LiveUpdates updates;
  private final SensorRows rows = new SensorRows(this);
  private final Recent<TimeSpan, Model> models =
      new Recent<>(Comparator.<TimeSpan>naturalOrder(), History.MOST_WINDOWS);
  private final Recent<TimeSpan, Quality> quality =
      new Recent<>(Comparator.<TimeSpan>naturalOrder(), History.MOST_WINDOWS);
  private final AlertLog alerts = new AlertLog();
  private final RejectLog rejects = new RejectLog();
  private final SensorList sensors = new SensorList();
  private final Map<Topic, AtomicLong> changes = new EnumMap<>(Topic.class);
  private final AtomicLong lastPublished = new AtomicLong();

  private volatile @Nullable Clock clock;

  FieldBoard(FieldConfig config, long historyBytes) {
    this.config = config;
    layout = new TargetLayout(config);
    live = new MapFrame(layout, false);
    history = new History(layout, historyBytes);
    scales = new Scales(config.method().limits());
    pastScales = new Scales(config.method().limits());
    Board.TOPICS.forEach(topic -> changes.put(topic, new AtomicLong()));
    updates =
        new LiveUpdates(live, layout.tiles().size(), changes(Topic.SURFACES)::incrementAndGet);
  }

  /** Adds a part of a map, published at a wall time, to the live frame or to its closed window. */
  void add(Topic topic, long published, MapPart part) {
    if (Board.CURRENT.contains(topic)) {
      part.put().accept(live);
    } else {
      history.add(part.window(), published, part.put());
    }
    lastPublished.accumulateAndGet(published, Math::max);
  }

  /** Adds a live tile that has just been published. It is shown with the rest of its update. */
  void addLiveTile(String key, long published, MapPart tile) {
    updates.add(key, tile, System.currentTimeMillis());
    lastPublished.accumulateAndGet(published, Math::max);
  }

  /** Shows the live tiles that are waiting, if their update is over by this wall time. */
  void settle(long now) {
    updates.settle(now);
  }

  /** A kept window or the live state, with the model and the scale that go with it. */
  WindowResults results(MapFrame frame) {
    TimeSpan window = frame.window().orElse(null);
    if (window == null) {
      return new WindowResults(this, frame, null, 1);
    }
    return new WindowResults(
        this,
        frame,
        models.floor(window).orElse(null),
        quality.floor(window).map(Quality::scale).orElse(1.0));
  }

  /** A number that grows with each of the field's records on a topic. */
  AtomicLong changes(Topic topic) {
    return requireNonNull(changes.get(topic));
  }

  /** The thresholds that results now carry. Settings that were applied later outrank the file's. */
  List<Double> thresholds() {
    List<Prediction> places = live.predictions(1);
    if (!places.isEmpty()) {
      List<Prediction.Exceedance> carried = places.get(0).exceedance();
      return carried == null
          ? List.of()
          : carried.stream().map(Prediction.Exceedance::threshold).toList();
    }
    List<Double> carried = surfaceThresholds();
    return carried.isEmpty() ? config.tuning().alerts().thresholds() : carried;
  }

  /** The thresholds for which surfaces now carry a layer. */
  List<Double> surfaceThresholds() {
    return live.tiles(1).stream().flatMap(tile -> tile.exceedance().keySet().stream()).toList();
  }

  /** The share of true values that intervals should cover. */
  double level() {
    return quality.last().map(Quality::level).orElse(config.method().interval().level());
  }

  Method.Quantity quantity() {
    return config.method().quantity();
  }

  /** The scale of the recent windows, or of the old ones that are looked at if one is given. */
  ColourScale scale(MapLayer layer, @Nullable MapFrame old) {
    if (layer == MapLayer.VALUE && quantity() == Method.Quantity.DIRECTION) {
      return ColourScale.COMPASS;
    }
    return old == null
        ? scales.of(layer, live, history.whole().values(), thresholds())
        : pastScales.of(layer, old, List.of(), thresholds());
  }

  /** The wall time of the newest part of any map. */
  long lastPublished() {
    return lastPublished.get();
  }

  /** The last word from the field's clock, or null before the first. */
  @Nullable Clock clock() {
    return clock;
  }

  void setClock(Clock report) {
    clock = report;
  }

  FieldConfig config() {
    return config;
  }

  TargetLayout layout() {
    return layout;
  }

  MapFrame live() {
    return live;
  }

  History history() {
    return history;
  }

  SensorRows rows() {
    return rows;
  }

  Recent<TimeSpan, Model> models() {
    return models;
  }

  Recent<TimeSpan, Quality> quality() {
    return quality;
  }

  AlertLog alerts() {
    return alerts;
  }

  SensorList sensors() {
    return sensors;
  }

  RejectLog rejects() {
    return rejects;
  }
}
