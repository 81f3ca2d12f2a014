package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.fit.Fit;
import io.krigestream.kriging.fit.Fitter;
import io.krigestream.kriging.likelihood.Precision;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A window's sensors, checked against each other. Its checks share an index and their kriging. */
final class WindowChecks {
  /** Outliers are judged by a plain neighbourhood, whatever the map's is. */
  private static final Neighbourhood JUDGES = Neighbourhood.nearest(32);

  /** Validation takes at most this many neighbours, where one inversion cannot serve all. */
  private static final int MOST_NEIGHBOURS = 128;

  private final Method method;
  private final Sample sample;
  private final SensorLayout layout;
  private @Nullable LocalKriging last;

  WindowChecks(Method method, Sample sample) {
    this(method, sample, new SensorLayout(method.space(), sample));
  }

  /** Checks that use an earlier step's layout, if that has the same positions. */
  WindowChecks(Method method, Sample sample, SensorLayout earlier) {
    this.method = method;
    this.sample = sample;
    layout = earlier.of(sample);
  }

  Sample sample() {
    return sample;
  }

  /**
   * The outliers, by the fit in force. Without a sound one, a rough covariance finds the gross
   * outliers, and a covariance fitted without them gives the verdict.
   */
  List<Outlier> outliers(@Nullable Fit fit) {
    if (fit != null && fit.status() != Fit.Status.ROUGH) {
      return outliersUnder(fit.covariance());
    }
    List<Outlier> gross = outliersUnder(Fitter.rough(method, sample));
    if (method.covariance().allGiven()) {
      return gross;
    }
    return Fitter.estimate(method, List.of(without(gross).sample))
        .map(this::outliersUnder)
        .orElse(gross);
  }

  WindowChecks without(List<Outlier> outliers) {
    if (outliers.isEmpty()) {
      return this;
    }
    BitSet excluded = new BitSet();
    outliers.forEach(outlier -> excluded.set(outlier.index()));
    return new WindowChecks(method, sample.without(excluded));
  }

  /** The leave-one-out errors of a bounded number of sensors, in the map's own neighbourhoods. */
  LeaveOneOutErrors validate(Covariance covariance, double scale) {
    return method.quantity() == Method.Quantity.DIRECTION
        ? DirectionWindow.misses(
            sample, part -> new WindowChecks(method, part, layout).onLine(covariance, scale))
        : onLine(covariance, scale);
  }

  private LeaveOneOutErrors onLine(Covariance covariance, double scale) {
    // Without stated errors the weights do not depend on the scale, so earlier ones may serve.
    boolean noisy = scale > 0 && Arrays.stream(sample.error()).anyMatch(error -> error > 0);
    LeaveOneOutErrors misses =
        noisy ? misses(covariance.scaled(scale)) : misses(covariance).scaled(scale);
    return method.variance().local() && scale > 0
        ? misses.localised(method.space(), sample)
        : misses;
  }

  private LeaveOneOutErrors misses(Covariance covariance) {
    Neighbourhood given = method.neighbourhood();
    int others = sample.size() - 1;
    if (others < given.minimum()) {
      return LeaveOneOutErrors.NONE;
    }
    if ((given.automatic() || given.count() >= others)
        && Double.isInfinite(given.radius())
        && others > JUDGES.count()
        && sample.size() <= Precision.MOST_SENSORS) {
      return LeaveOneOutErrors.fromAll(method, covariance, sample);
    }
    int count = Math.min(given.count(), MOST_NEIGHBOURS);
    Neighbourhood bounded =
        new Neighbourhood(count, given.radius(), Math.min(given.minimum(), count));
    int affordable = OutlierSearch.MOST_REGULAR * JUDGES.count() / Math.max(count, JUDGES.count());
    return LeaveOneOutErrors.of(
        kriging(covariance, bounded), Thinning.spread(sample.size(), affordable), new BitSet());
  }

  List<Outlier> outliersUnder(Covariance covariance) {
    return OutlierSearch.find(method, sample, layout, judges(covariance));
  }

  /** Predicts as outliers are judged. */
  LocalKriging judges(Covariance covariance) {
    return kriging(covariance, JUDGES);
  }

  private LocalKriging kriging(Covariance covariance, Neighbourhood neighbourhood) {
    if (last == null || !last.matches(covariance, neighbourhood)) {
      last = new LocalKriging(method, covariance, neighbourhood, sample, layout.index());
    }
    return last;
  }

  SensorLayout layout() {
    return layout;
  }
}
