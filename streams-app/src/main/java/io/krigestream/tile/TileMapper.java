package io.krigestream.tile;

import static java.util.Collections.nCopies;

import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.predict.AreaShares;
import io.krigestream.kriging.predict.TilePredictor;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Targets;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Surface;
import io.krigestream.settings.FieldConfig;
import io.krigestream.targets.TargetSet.Layer;
import io.krigestream.targets.Tile;
import io.krigestream.text.Words;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.TileWork;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Turns one tile's work into a surface or predictions. One thread at a time may use it. */
public final class TileMapper implements AutoCloseable {
  private static final int FEW_TILES = 8;

  /** A tile of cells has a surface, and one of points or areas has predictions. */
  public record Mapped(@Nullable Surface surface, List<Prediction> predictions) {}

  private final FieldConfig field;
  private final Tile tile;
  private final WeightCache cache;
  private Lanes lanes = Lanes.plain();
  private TilePredictor predictor;

  public TileMapper(FieldConfig field, Tile tile, WeightCache cache) {
    this.field = field;
    this.tile = tile;
    this.cache = cache;
    this.predictor = new TilePredictor(tile.targets(), cache, lanes);
  }

  public Mapped map(TileWork work) {
    chooseLanes(work);
    if (tile.targets() instanceof Targets.Cells cells) {
      Set<Layer> layers = field.targets().layers();
      boolean intervals =
          layers.contains(Layer.MEDIAN)
              || layers.contains(Layer.LOWER)
              || layers.contains(Layer.UPPER);
      Estimates estimates = estimate(work, intervals, layers.contains(Layer.EXCEEDANCE));
      return new Mapped(surface(work.brief(), cells, estimates), List.of());
    }
    Estimates estimates = estimate(work, true, true);
    List<List<Prediction.Share>> shares = shares(work, estimates);
    List<Prediction> predictions = new ArrayList<>();
    for (int i = 0; i < tile.places().size(); i++) {
      predictions.add(
          prediction(work.brief(), estimates, shares.isEmpty() ? List.of() : shares.get(i), i));
    }
    return new Mapped(null, predictions);
  }

  TilePredictor predictor() {
    return predictor;
  }

  @Override
  public void close() {
    predictor.close();
  }

  /** Areas and bootstraps are more work than the number of targets tells. */
  private void chooseLanes(TileWork work) {
    boolean mayBeSlight =
        field.targets().tiles().size() <= FEW_TILES
            && !(tile.targets() instanceof Targets.Areas)
            && work.brief().model().refits().isEmpty();
    Lanes wanted =
        mayBeSlight ? Lanes.toKrige(field.targets().size(), work.sensors().size()) : Lanes.best();
    if (!wanted.equals(lanes)) {
      predictor.close();
      lanes = wanted;
      predictor = new TilePredictor(tile.targets(), cache, lanes);
    }
  }

  private Estimates estimate(TileWork work, boolean intervals, boolean exceedance) {
    TileBrief brief = work.brief();
    double[] thresholds =
        brief.alerts().thresholds().stream().filter(t -> exceedance).mapToDouble(t -> t).toArray();
    if (TileBrief.ALL_WITHDRAWN.equals(brief.model().caveat())) {
      return nothing(thresholds.length, TileBrief.ALL_WITHDRAWN);
    }
    try {
      return predictor.predict(
          brief.method(), brief.model(), work.sensors(), intervals, thresholds);
    } catch (RuntimeException e) {
      // The same work would fail again after a restart, and block every later window.
      LoggerFactory.getLogger(TileMapper.class)
          .error("Could not map tile {} of {}", tile.id(), field.name(), e);
      return nothing(thresholds.length, "the prediction failed: " + e);
    }
  }

  /** For each area its share above each threshold, or nothing if the tile has none. */
  private List<List<Prediction.Share>> shares(TileWork work, Estimates estimates) {
    TileBrief brief = work.brief();
    if (!brief.hasShares() || !(tile.targets() instanceof Targets.Areas areas)) {
      return List.of();
    }
    double[] thresholds = brief.alerts().thresholds().stream().mapToDouble(t -> t).toArray();
    Prediction.Share unknown = new Prediction.Share(Double.NaN, Double.NaN, Double.NaN);
    List<List<Prediction.Share>> all =
        new ArrayList<>(nCopies(areas.size(), nCopies(thresholds.length, unknown)));
    try {
      AreaShares shares =
          new AreaShares(
              brief.method(), brief.model(), work.sensors(), brief.alerts().realisations());
      for (int i = 0; i < areas.size(); i++) {
        if (!Double.isNaN(estimates.value()[i])) {
          all.set(
              i,
              shares.of(areas.areas().get(i), thresholds).stream()
                  .map(share -> new Prediction.Share(share.value(), share.lower(), share.upper()))
                  .toList());
        }
      }
    } catch (RuntimeException e) {
      // As with a prediction, a failure must not block later windows.
      LoggerFactory.getLogger(TileMapper.class)
          .error("Could not simulate tile {} of {}", tile.id(), field.name(), e);
    }
    return all;
  }

  private Estimates nothing(int thresholds, String reason) {
    int size = tile.targets().size();
    double[] none = new double[size];
    Arrays.fill(none, Double.NaN);
    double[][] exceedance = new double[thresholds][];
    Arrays.fill(exceedance, none);
    String[] reasons = new String[size];
    Arrays.fill(reasons, reason);
    return new Estimates(none, none, none, none, none, none, exceedance, new int[size], reasons);
  }

  private Surface surface(TileBrief brief, Targets.Cells cells, Estimates estimates) {
    Set<Layer> layers = field.targets().layers();
    List<Surface.Exceedance> exceedance = new ArrayList<>();
    for (int t = 0; t < estimates.exceedance().length; t++) {
      exceedance.add(
          new Surface.Exceedance(brief.alerts().thresholds().get(t), estimates.exceedance()[t]));
    }
    Grid grid = cells.grid();
    Method.Quantity quantity = brief.method().quantity();
    return new Surface(
        Json.FORMAT,
        field.name(),
        Instant.ofEpochMilli(brief.windowStart()),
        Instant.ofEpochMilli(brief.windowEnd()),
        brief.config(),
        tile.id(),
        brief.closed(),
        brief.modelId(),
        new Surface.Grid(
            List.of(grid.west(), grid.south(), grid.east(), grid.north()),
            grid.cell(),
            grid.columns(),
            grid.rows(),
            isLonLat() ? "lonlat" : "planar",
            field.epsg()),
        cells.column(),
        cells.row(),
        cells.width(),
        cells.height(),
        estimates.value(),
        estimates.variance(),
        layers.contains(Layer.MEDIAN) ? estimates.median() : null,
        layers.contains(Layer.PLUG_IN_VARIANCE) ? estimates.plugInVariance() : null,
        layers.contains(Layer.LOWER) ? estimates.lower() : null,
        layers.contains(Layer.UPPER) ? estimates.upper() : null,
        exceedance.isEmpty() ? null : exceedance,
        null,
        quantity == Method.Quantity.SCALAR ? null : Words.of(quantity));
  }

  private Prediction prediction(
      TileBrief brief, Estimates estimates, List<Prediction.Share> shares, int i) {
    List<Prediction.Exceedance> exceedance = new ArrayList<>();
    for (int t = 0; t < estimates.exceedance().length; t++) {
      exceedance.add(
          new Prediction.Exceedance(
              brief.alerts().thresholds().get(t),
              estimates.exceedance()[t][i],
              shares.isEmpty() ? null : shares.get(t)));
    }
    Tile.Place place = tile.places().get(i);
    boolean lonLat = isLonLat();
    return new Prediction(
        Json.FORMAT,
        field.name(),
        Instant.ofEpochMilli(brief.windowStart()),
        Instant.ofEpochMilli(brief.windowEnd()),
        brief.config(),
        place.id(),
        lonLat ? place.x() : null,
        lonLat ? place.y() : null,
        lonLat ? null : place.x(),
        lonLat ? null : place.y(),
        field.epsg(),
        brief.closed(),
        estimates.value()[i],
        estimates.variance()[i],
        estimates.median()[i],
        estimates.plugInVariance()[i],
        estimates.lower()[i],
        estimates.upper()[i],
        exceedance.isEmpty() ? null : exceedance,
        estimates.sensors()[i],
        brief.modelId(),
        status(estimates, i),
        estimates.reason()[i],
        null);
  }

  private static String status(Estimates estimates, int i) {
    if (Double.isNaN(estimates.value()[i])) {
      return "no-data";
    }
    return estimates.reason()[i] == null ? "ok" : "degraded";
  }

  private boolean isLonLat() {
    return field.method().space().coordinates() == Coordinates.LONLAT;
  }
}
