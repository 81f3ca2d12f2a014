package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.analysis.LeaveOneOut.Miss;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.fit.Fit;
import io.krigestream.kriging.fit.Fitter;
import io.krigestream.kriging.fit.TransformChoice;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.CovarianceSpec;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The sensors of a window that are not suspected of a fault, with a provisional model of them. */
final class TrustedSensors {
  /**
   * A provisional model is fitted to this many sensors, and the spread of its errors found at as
   * many.
   */
  private static final int MOST_SENSORS = 300;

  private static final int NEARBY = 8;

  private final Method method;
  private final Sample window;
  private final Transform transform;
  private final Covariance covariance;

  /** The trusted sensors' indices in the window. */
  private final int[] indices;

  private final WindowChecks checks;
  private double spread = Double.NaN;
  private double leastDeviation;

  private TrustedSensors(
      Method method,
      Sample window,
      SensorLayout layout,
      BitSet suspects,
      Transform.Type type,
      Covariance covariance) {
    this.method = method;
    this.window = window;
    this.covariance = covariance;
    indices = IntStream.range(0, window.size()).filter(i -> !suspects.get(i)).toArray();
    Sample trusted = window.select(indices);
    transform = TransformChoice.shifted(type, trusted);
    checks =
        new WindowChecks(
            method.transform().automatic() ? method.with(transform, method.limits()) : method,
            transform.apply(trusted),
            layout);
  }

  /**
   * All but the suspects, under the fit in force, or without a sound one under a quick fit of their
   * own.
   */
  static TrustedSensors of(
      Method method, Sample window, SensorLayout layout, BitSet suspects, FitState memory) {
    Fit fit = memory.fit();
    if (fit != null && fit.status() != Fit.Status.ROUGH) {
      return new TrustedSensors(
          method, window, layout, suspects, memory.transform(), fit.covariance());
    }
    Sample trusted = window.without(suspects);
    Sample few = trusted.select(Thinning.spread(trusted.size(), MOST_SENSORS));
    Transform.Type type =
        method.transform().automatic()
            ? TransformChoice.choose(method, List.of(few), Transform.Type.NONE)
            : Transform.Type.NONE;
    Sample scaled = TransformChoice.shifted(type, trusted).apply(few);
    Method plain =
        method.covariance().automatic()
            ? method.with(CovarianceSpec.free(Family.EXPONENTIAL), FitSettings.DEFAULT)
            : method;
    Optional<Covariance> fitted =
        method.covariance().allGiven() ? Optional.empty() : Fitter.estimate(plain, List.of(scaled));
    return new TrustedSensors(
        method,
        window,
        layout,
        suspects,
        type,
        fitted.orElseGet(() -> Fitter.rough(plain, scaled)));
  }

  /** The least difference between two values that differ, or infinity if all are equal. */
  static double resolution(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] - sorted[i - 1])
        .filter(gap -> gap > 0)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The same model, with more suspects. */
  TrustedSensors without(BitSet suspects) {
    return suspects.cardinality() == window.size() - indices.length
        ? this
        : new TrustedSensors(
            method, window, checks.layout(), suspects, transform.type(), covariance);
  }

  /** Those that the others contradict, by their indices in the window. */
  List<Outlier> outliers() {
    return checks.outliersUnder(covariance).stream()
        .map(found -> new Outlier(indices[found.index()], found.expected(), found.z(), null))
        .toList();
  }

  /**
   * The size of an error that is as rare as a threshold is for a normal one, since the spread is
   * estimated.
   */
  double critical(double threshold) {
    return OutlierSearch.critical(threshold, Math.min(indices.length, MOST_SENSORS) - 1);
  }

  /** What the trusted sensors expect of a suspect, and how far off it is, if they can tell. */
  Optional<Outlier> judge(int suspect) {
    Sample one = window.select(new int[] {suspect});
    double value = one.value()[0];
    // The reading may lie outside the transform's domain, so a value of 0 is kriged in its place.
    Miss miss =
        checks
            .judges(covariance)
            .predict(
                new Sample(one.x(), one.y(), new double[1], new double[1], one.covariates()), 0);
    if (miss == null) {
      return Optional.empty();
    }
    double mean = -miss.error();
    double expected = transform.invert(mean);
    double deviation = spread() * Math.sqrt(miss.variance());
    double least = Math.hypot(leastDeviation, one.error()[0]);
    double below = expected - transform.invert(mean - deviation);
    double z = (value - expected) / Math.hypot(below, least);
    if (value > expected) {
      // High readings are judged on the transform's scale, where a skewed field's tail is no
      // surprise.
      z = (transform.apply(value) - mean) / Math.hypot(deviation, transform.error(expected, least));
    }
    return Double.isNaN(z)
        ? Optional.empty()
        : Optional.of(
            new Outlier(
                suspect,
                method.transform().invert(expected),
                Math.max(-1e12, Math.min(z, 1e12)),
                null));
  }

  /** How many times the usual size the errors around a suspect have, and at least 1. */
  double roughness(int suspect) {
    int[] nearby =
        checks
            .layout()
            .index()
            .nearest(window.x()[suspect], window.y()[suspect], NEARBY, Double.POSITIVE_INFINITY);
    return spread() > 0 ? Math.max(1, rootMeanSquare(nearby) / spread()) : 1;
  }

  private double spread() {
    if (Double.isNaN(spread)) {
      spread = rootMeanSquare(Thinning.spread(indices.length, MOST_SENSORS));
      // Coarse instruments may agree exactly, and yet be a step apart the next moment.
      double[] values = window.select(indices).value();
      double step = resolution(values);
      leastDeviation = Double.isFinite(step) ? step / 2 : Math.abs(values[0]) / 4;
    }
    return spread;
  }

  private double rootMeanSquare(int[] sensors) {
    double[] errors =
        LeaveOneOutErrors.of(checks.judges(covariance), sensors, new BitSet()).standardised();
    return Math.sqrt(Arrays.stream(errors).map(z -> z * z).average().orElse(0));
  }
}
