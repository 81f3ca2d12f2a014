package io.krigestream.kriging.memory;

import io.krigestream.kriging.kernel.TileKriging;
import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Kriges some of a window's sites from others, for any values, with weights that are solved once.
 */
final class SiteKriging implements AutoCloseable {
  private static final long CACHE_BYTES = 16 << 20;

  private final Method method;
  private final WindowModel model;
  private final int[] from;
  private final Sample sources;
  private final TileKriging kriging;

  /** From the sites at some indices to those at others. */
  SiteKriging(Method method, WindowModel model, Sample sites, int[] from, int[] to) {
    // The values are departures and indicators, which must not revert to the readings' mean.
    this.method =
        method
            .with(Neighbourhood.nearest(Neighbourhood.NEAR))
            .with(method.transform(), Limits.NONE);
    this.model = model.known(model.covariance());
    this.from = from;
    sources = sites.select(from);

    kriging =
        new TileKriging(
            Targets.Points.readingsOf(sites.select(to)),
            new WeightCache(CACHE_BYTES),
            Lanes.toKrige(to.length, from.length));
  }

  /** The weighted sums of values that are given by site, with no known mean put back. */
  Normals of(IntToDoubleFunction values) {
    double known = Recall.knownMean(method);
    double[] raised =
        Arrays.stream(from).mapToDouble(site -> values.applyAsDouble(site) + known).toArray();
    Normals kriged = kriging.krige(method, model, sources.withValues(raised));
    Arrays.setAll(kriged.mean(), target -> kriged.mean()[target] - known);
    return kriged;
  }

  @Override
  public void close() {
    kriging.close();
  }
}
