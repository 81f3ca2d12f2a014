package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.analysis.LeaveOneOut.Miss;
import io.krigestream.kriging.likelihood.Detrended;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Erf;
import org.hipparchus.stat.StatUtils;

/**
 * Finds the readings that their neighbours contradict, in two passes after Rosner.
 *
 * <p>The first sets doubtful readings aside, each only when it is the worst of its neighbourhood,
 * and predicts their neighbours again without them. The second judges them, mildest first, by the
 * spread of the errors of all that are accepted. So an outlier neither raises the spread that
 * judges it, nor hides another, nor gets a neighbour blamed.
 */
final class OutlierSearch {
  /** A window names at most this many outliers. */
  static final int MOST_OUTLIERS = 2000;

  /** At most this many sensors, from all over the network, set the spread. */
  static final int MOST_REGULAR = 1000;

  private static final int LEAST_FREEDOM = 4;
  private static final int MOST_ROUNDS = 30;

  /** In a network this small, one outlier spoils most predictions, and so the median error. */
  private static final int SMALL = 40;

  private final Method method;
  private final Sample sample;
  private final double[] residuals;
  private final int terms;
  private final LeaveOneOut source;
  private final BitSet regular = new BitSet();
  private final BitSet absent = new BitSet();
  private final Map<Integer, Miss> accepted = new TreeMap<>();
  private final List<Integer> doubtful = new ArrayList<>();

  /** The median difference between a sensor and its nearest. */
  private double step;

  private OutlierSearch(Method method, Detrended window, LeaveOneOut source) {
    this.method = method;
    this.source = source;
    sample = window.sample();
    residuals = window.residuals();
    terms = sample.size() - window.freedom();
  }

  /** A window's outliers, worst first. */
  static List<Outlier> find(Method method, Sample sample, SensorLayout layout, LeaveOneOut source) {
    Detrended window = Detrended.of(method.space(), method.trend(), sample);
    if (window.freedom() < LEAST_FREEDOM || window.flat()) {
      return List.of();
    }
    OutlierSearch search = new OutlierSearch(method, window, source);
    search.predictCandidates(layout);
    search.setAside();
    return search.judge();
  }

  private void predictCandidates(SensorLayout layout) {
    Arrays.stream(Thinning.spread(sample.size(), MOST_REGULAR)).forEach(regular::set);
    BitSet candidates = (BitSet) regular.clone();
    if (sample.size() > MOST_REGULAR) {
      int[] suspects = OutlierScreen.suspects(layout, residuals, 0.6 * threshold());
      Arrays.stream(suspects).limit(MOST_OUTLIERS).forEach(candidates::set);
      // Suspects beyond the limit go unjudged, but must not get their neighbours blamed.
      Arrays.stream(suspects).skip(MOST_OUTLIERS).forEach(absent::set);
      candidates.andNot(absent);
    }
    candidates.stream().forEach(this::predict);
    double[] steps =
        accepted.entrySet().stream()
            .filter(entry -> regular.get(entry.getKey()))
            .mapToDouble(
                entry -> residuals[entry.getKey()] - residuals[entry.getValue().neighbours()[0]])
            .map(Math::abs)
            .toArray();
    step = StatUtils.percentile(steps, 50);
  }

  private void setAside() {
    int most = Math.min(MOST_OUTLIERS, 1 + sample.size() / 10);
    double leniency = sample.size() <= SMALL ? 0.3 : 0.7;
    for (int round = 0; round < MOST_ROUNDS && doubtful.size() < most; round++) {
      double spread = OutlierScreen.robustDeviation(regularErrors().map(Math::abs).toArray());
      double gate = leniency * threshold() * Math.max(spread, leastSpread());
      List<Integer> worst =
          accepted.keySet().stream()
              .filter(sensor -> size(sensor) > gate && worstAround(sensor))
              .sorted(Comparator.comparingDouble(sensor -> -size(sensor)))
              .limit(most - doubtful.size())
              .toList();
      if (worst.isEmpty()) {
        return;
      }
      BitSet removed = new BitSet();
      worst.forEach(removed::set);
      worst.forEach(accepted::remove);
      absent.or(removed);
      doubtful.addAll(worst);
      accepted.entrySet().stream()
          .filter(entry -> Arrays.stream(entry.getValue().neighbours()).anyMatch(removed::get))
          .map(Map.Entry::getKey)
          .toList()
          .forEach(this::predict);
    }
  }

  private List<Outlier> judge() {
    double squares = regularErrors().map(z -> z * z).sum();
    int count = (int) regularErrors().count();
    List<Map.Entry<Integer, Miss>> candidates = new ArrayList<>();
    for (int sensor : doubtful) {
      Miss miss = source.predict(sensor, absent);
      if (miss != null) {
        candidates.add(Map.entry(sensor, miss));
      }
    }
    candidates.sort(Comparator.comparingDouble(entry -> Math.abs(entry.getValue().z())));
    List<Outlier> outliers = new ArrayList<>();
    double critical = candidates.isEmpty() ? 0 : critical(threshold(), count - terms);
    for (Map.Entry<Integer, Miss> entry : candidates) {
      Miss miss = entry.getValue();
      double spread = Math.sqrt(squares / count);
      double limit = Math.max(critical * spread, threshold() * leastSpread());
      if (Math.abs(miss.z()) > limit && standsOut(miss)) {
        outliers.add(outlier(entry.getKey(), miss, spread));
      } else if (regular.get(entry.getKey()) && outliers.isEmpty()) {
        squares += miss.z() * miss.z();
        count++;
      }
    }
    outliers.sort(Comparator.comparingDouble(outlier -> -Math.abs(outlier.z())));
    return List.copyOf(outliers);
  }

  private Outlier outlier(int sensor, Miss miss, double spread) {
    double expected = method.transform().invert(sample.value()[sensor] - miss.error());
    double unit = method.covariance().allGiven() ? 1 : Math.max(spread, leastSpread());
    // Where all other readings lie exactly on the trend, the spread is 0.
    double z = miss.z() / Math.max(unit, 1e-12 * Math.abs(miss.z()));
    return new Outlier(sensor, method.limits().clip(expected), z, null);
  }

  /**
   * Student's t that is as rare as the threshold is for a normal, since the spread is estimated.
   */
  static double critical(double threshold, int freedom) {
    if (freedom < 1) {
      return Double.POSITIVE_INFINITY;
    }
    double tail = Erf.erfc(threshold / Math.sqrt(2)) / 2;
    return tail > 1e-100
        ? -new TDistribution(freedom).inverseCumulativeProbability(tail)
        : threshold;
  }

  /**
   * The model's own scale holds where the operator gave it, and where most readings are equal, as
   * on a dry day, since the window's errors then say nothing of how far a reading may stray.
   */
  private double leastSpread() {
    return method.covariance().allGiven() || step == 0 ? 1 : 0;
  }

  private void predict(int sensor) {
    accepted.compute(sensor, (key, old) -> source.predict(key, absent));
  }

  private boolean worstAround(int sensor) {
    Miss miss = accepted.get(sensor);
    return miss != null
        && standsOut(miss)
        && Arrays.stream(miss.neighbours()).allMatch(other -> size(other) <= size(sensor));
  }

  /** On a noiseless slope the ends miss by one step and the rest by nothing, which is no fault. */
  private boolean standsOut(Miss miss) {
    return Math.abs(miss.error()) > 2 * step;
  }

  private double size(int sensor) {
    Miss miss = accepted.get(sensor);
    return miss == null ? 0 : Math.abs(miss.z());
  }

  private DoubleStream regularErrors() {
    return accepted.entrySet().stream()
        .filter(entry -> regular.get(entry.getKey()))
        .mapToDouble(entry -> entry.getValue().z());
  }

  private double threshold() {
    return method.outliers().threshold();
  }
}
