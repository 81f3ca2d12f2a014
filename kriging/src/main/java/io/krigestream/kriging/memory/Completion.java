package io.krigestream.kriging.memory;

import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Kriges the values that some sites lack from the rest, so that they depart by 0. Successive sets
 * of values mostly lack the same sites, and then share their weights.
 */
final class Completion implements AutoCloseable {
  private final Method method;
  private final WindowModel model;
  private final Sample sites;
  private int[] lacking = {};
  private @Nullable SiteKriging kriging;

  Completion(Method method, WindowModel model, Sample sites) {
    // No variance is used, so none is made local.
    this.method =
        method.with(
            new Method.Variance(method.variance().estimator(), method.variance().replicates()));
    this.model = model;
    this.sites = sites;
  }

  /** Some values by site, with those that are NaN kriged, or 0 where they cannot be. */
  double[] of(IntToDoubleFunction values) {
    double[] all = IntStream.range(0, sites.size()).mapToDouble(values).toArray();
    int[] unknown =
        IntStream.range(0, all.length).filter(site -> !Double.isFinite(all[site])).toArray();
    if (unknown.length > 0 && unknown.length < all.length) {
      if (kriging == null || !Arrays.equals(unknown, lacking)) {
        close();
        int[] known =
            IntStream.range(0, all.length).filter(site -> Double.isFinite(all[site])).toArray();
        kriging = new SiteKriging(method, model, sites, known, unknown);
        lacking = unknown;
      }
      double[] kriged = kriging.of(site -> all[site]).mean();
      for (int i = 0; i < unknown.length; i++) {
        all[unknown[i]] = kriged[i];
      }
    }
    Arrays.setAll(all, site -> Double.isFinite(all[site]) ? all[site] : 0);
    return all;
  }

  @Override
  public void close() {
    if (kriging != null) {
      kriging.close();
    }
  }
}
