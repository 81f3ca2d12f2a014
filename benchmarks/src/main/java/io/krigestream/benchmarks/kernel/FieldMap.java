package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.kriging.space.Sample;
import io.krigestream.schemas.Surface;
import io.krigestream.settings.FieldConfig;
import io.krigestream.targets.Tile;
import io.krigestream.tile.TileMapper;
import io.krigestream.window.Neighbourhoods;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.TileWork;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A whole map on one thread, by the classes that the service and {@code batch} use: from a window's
 * sensors, through each tile's share of them, to each tile's values and variances.
 */
final class FieldMap {
  private final List<Tile> tiles;
  private final List<TileMapper> mappers;
  private final Neighbourhoods neighbourhoods = new Neighbourhoods();

  FieldMap(FieldConfig field, long cacheBytes) {
    WeightCache cache = new WeightCache(cacheBytes);
    tiles = field.targets().tiles();
    mappers = tiles.stream().map(tile -> new TileMapper(field, tile, cache)).toList();
  }

  void predict(TileBrief brief, Sample sensors, Consumer<Surface> results) {
    Function<Tile, int[]> shares = neighbourhoods.of(brief, sensors);
    for (int i = 0; i < tiles.size(); i++) {
      TileWork work = new TileWork(brief, sensors.select(shares.apply(tiles.get(i))));
      results.accept(Objects.requireNonNull(mappers.get(i).map(work).surface()));
    }
  }

  /** The wall time of one map. */
  double seconds(TileBrief brief, Sample sensors) {
    long start = System.nanoTime();
    predict(brief, sensors, surface -> {});
    return (System.nanoTime() - start) / 1e9;
  }
}
