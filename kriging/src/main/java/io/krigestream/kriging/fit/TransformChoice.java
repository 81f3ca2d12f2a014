package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.likelihood.Detrended;
import io.krigestream.kriging.likelihood.FitException;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.CovarianceSpec;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Reversion;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * The automatic transform: none, the square root, the fourth root or the logarithm, whichever makes
 * a pool of windows most likely. The choice holds until the next refit, and each window has a shift
 * of its own, so that no reading is ever outside the domain.
 */
public final class TransformChoice {
  /** From the weakest to the strongest. */
  private static final List<Transform.Type> TYPES =
      List.of(
          Transform.Type.NONE, Transform.Type.SQRT, Transform.Type.FOURTH_ROOT, Transform.Type.LOG);

  /** The gain in log-likelihood that it takes to leave the transform in force. */
  private static final double MARGIN = 2;

  /** The gain that it takes for one window to set that transform aside. */
  private static final double CONTRADICTION = 8;

  /** The least reading is shifted to at least this share of its distance from the mean. */
  private static final double CLEARANCE = 0.2;

  /**
   * Undoing a transform can explode, so results are held to this multiple of the largest reading.
   */
  private static final double CEILING = 3;

  /**
   * Beyond a network's edge the way back grows without bound, so a best guess passes the largest
   * reading by at most this share of the readings' range.
   */
  private static final double OVERSHOOT = 0.25;

  /** With the least reading shifted to this many times their range, any power is nearly a line. */
  private static final double STRAIGHT = 50;

  /** Fewer readings say too little of the field's mean and spread. */
  private static final int LEAST_FOR_REVERSION = 10;

  /** The share of tied readings above which only the mildest transform competes. */
  private static final double TIES = 0.1;

  /**
   * A transform's type.
   *
   * @param fitted an exponential covariance of the pool under it, if one was found
   */
  public record Chosen(Transform.Type type, @Nullable Covariance fitted) {}

  private TransformChoice() {}

  /**
   * Chooses for a pool of windows in the readings' units, newest first. If they cannot be fitted,
   * the choice in force stays.
   */
  public static Transform.Type choose(Method method, List<Sample> pool, Transform.Type inForce) {
    return weigh(method, pool, inForce).type();
  }

  /** As {@link #choose}, but with the covariance that was fitted on the way. */
  public static Chosen weigh(Method method, List<Sample> pool, Transform.Type inForce) {
    // The choice hardly depends on the covariance's form, so the plainest is used.
    Method plain = Fitter.byReml(method, CovarianceSpec.AUTO);
    List<Sample> usable = WindowPool.usable(plain, pool).stream().map(Detrended::sample).toList();
    if (usable.isEmpty()) {
      return new Chosen(inForce, null);
    }
    List<Transform.Type> types = crowdedAtLeast(usable) ? TYPES.subList(0, 2) : TYPES;
    try {
      // Stated errors change what a pool costs, so the transforms might otherwise pool different
      // windows.
      int count =
          types.stream()
              .mapToInt(type -> pool(plain, usable, type).windows().size())
              .min()
              .orElseThrow();
      return best(plain, usable.subList(0, count), types, inForce);
    } catch (RuntimeException failure) {
      // The fit that follows meets the same cause, and reports it in the model.
      return new Chosen(inForce, null);
    }
  }

  /** One window's transform of a chosen type. */
  public static Transform shifted(Transform.Type type, Sample readings) {
    if (type == Transform.Type.NONE) {
      return Transform.NONE;
    }
    DoubleSummaryStatistics values = Arrays.stream(readings.value()).summaryStatistics();
    double least = values.getMin();
    double clearance = Math.max(CLEARANCE * (values.getAverage() - least), 1e-9 * Math.abs(least));
    return new Transform(type, 1, Math.max(0, (clearance > 0 ? clearance : 1) - least));
  }

  /**
   * A method with one window's transform, and the limits that keep its results sane.
   *
   * @param inForce the fit that the window starts from, if there is one
   */
  public static Method resolve(
      Method method, Transform.Type type, Sample readings, @Nullable Fit inForce) {
    Transform transform = shifted(type, readings);
    Limits given = method.limits();
    if (type == Transform.Type.NONE) {
      return method.with(transform, given);
    }
    DoubleSummaryStatistics values = Arrays.stream(readings.value()).summaryStatistics();
    double least = values.getMin() >= 0 ? Math.max(given.min(), 0) : given.min();
    if (!method.trend().equals(Trend.CONSTANT) && contradicts(method, type, readings, inForce)) {
      double shift = STRAIGHT * (values.getMax() - values.getMin()) - values.getMin();
      transform = new Transform(type, 1, Math.max(transform.shift(), shift));
      least = given.min();
    }
    double most = ceiling(given, transform, values);
    if (!(least < most)) {
      return method.with(transform, given);
    }
    // A trend is there to reach beyond the readings.
    if (!method.trend().equals(Trend.CONSTANT)) {
      return method.with(transform, new Limits(least, most));
    }
    double likely = likely(values);
    double[] scaled = Arrays.stream(readings.value()).map(transform::apply).toArray();
    Reversion reversion =
        method.covariance().automatic() && scaled.length >= LEAST_FOR_REVERSION
            ? new Reversion(StatUtils.mean(scaled), StatUtils.variance(scaled))
            : Reversion.NONE;
    return method.with(transform, new Limits(least, most, likely, reversion));
  }

  /**
   * The limits that {@link #resolve} gave a window, raised to reach values that were added to it.
   *
   * @param all the readings and those values, on the kriging scale
   */
  public static Limits reaching(Method configured, Method resolved, double[] all) {
    Limits limits = resolved.limits();
    Transform transform = resolved.transform();
    if (!configured.transform().automatic() || transform.type() == Transform.Type.NONE) {
      return limits;
    }
    DoubleSummaryStatistics values = Arrays.stream(all).map(transform::invert).summaryStatistics();
    return new Limits(
        limits.min(),
        Math.max(limits.max(), ceiling(configured.limits(), transform, values)),
        Math.max(limits.likely(), likely(values)),
        limits.reversion());
  }

  private static double ceiling(Limits given, Transform transform, DoubleSummaryStatistics values) {
    return Math.min(
        given.max(), CEILING * (values.getMax() + transform.shift()) - transform.shift());
  }

  private static double likely(DoubleSummaryStatistics values) {
    return values.getMax() + OVERSHOOT * (values.getMax() - values.getMin());
  }

  /**
   * Whether a window is clearly more likely with no transform. One that was chosen for other
   * windows would bend its trend, and hold a far target above 0 with a narrow interval.
   */
  private static boolean contradicts(
      Method method, Transform.Type type, Sample readings, @Nullable Fit inForce) {
    // Without a scale of its own, the window must stay on the model's.
    if (!WindowScale.applies(method)) {
      return false;
    }
    Method plain = Fitter.byReml(method, CovarianceSpec.AUTO);
    Sample exact =
        new Sample(
            readings.x(),
            readings.y(),
            readings.value(),
            new double[readings.size()],
            readings.covariates());
    List<Sample> window = List.of(Thinning.forFit(method.space(), exact));
    Covariance shape = inForce == null ? Fitter.rough(plain, exact) : inForce.covariance();
    try {
      WindowPool bent = pool(plain, window, type);
      return pool(plain, window, Transform.Type.NONE).atShape(shape).logLikelihood()
          > bent.atShape(shape).logLikelihood() + logJacobian(bent, window, type) + CONTRADICTION;
    } catch (FitException tooLittle) {
      return false;
    }
  }

  private static Chosen best(
      Method method, List<Sample> windows, List<Transform.Type> types, Transform.Type inForce) {
    Chosen best = new Chosen(inForce, null);
    double most = Double.NEGATIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;
    FamilyFit fit = null;
    for (Transform.Type type : types) {
      WindowPool pool = pool(method, windows, type);
      List<Covariance> starts =
          fit == null
              ? pool.guesses(method.covariance().firstFamilies())
              : List.of(
                  fit.covariance()
                      .scaled(
                          pool.windows().get(0).variance()
                              / fit.pool().windows().get(0).variance()));
      fit = FamilyFit.fromBest(pool, starts);
      if (!fit.valid() || pool.windows().size() != windows.size()) {
        break;
      }
      double merit = fit.merit() + logJacobian(pool, windows, type);
      double favoured = merit + (type == inForce ? MARGIN * pool.caution() : 0);
      if (favoured > most) {
        most = favoured;
        best = new Chosen(type, fit.covariance());
      }
      // The likelihood has one peak along the powers, so a stronger transform would do worse still.
      if (merit < last && types.indexOf(type) >= types.indexOf(inForce)) {
        break;
      }
      last = merit;
    }
    return best;
  }

  private static WindowPool pool(Method method, List<Sample> windows, Transform.Type type) {
    return Fitter.pool(
        method, windows.stream().map(window -> shifted(type, window).apply(window)).toList());
  }

  /**
   * What turns a likelihood of transformed readings into that of the readings, after Box and Cox.
   */
  private static double logJacobian(WindowPool pool, List<Sample> windows, Transform.Type type) {
    double sum = 0;
    for (int w = 0; w < windows.size() && type != Transform.Type.NONE; w++) {
      Transform transform = shifted(type, windows.get(w));
      double meanLog =
          Arrays.stream(windows.get(w).value())
              .map(value -> Math.log(value + transform.shift()))
              .average()
              .orElse(0);
      double power = transform.exponent();
      double logSlope = (power - 1) * meanLog + (power > 0 ? Math.log(power) : 0);
      sum += pool.windows().get(w).freedom() * logSlope;
    }
    return sum;
  }

  /**
   * Whether many readings share their window's least value, as dry gauges do. The likelihood would
   * reward a strong transform for spreading such ties, though it predicts badly.
   */
  private static boolean crowdedAtLeast(List<Sample> windows) {
    long ties = 0;
    for (Sample window : windows) {
      double least = Arrays.stream(window.value()).min().orElseThrow();
      ties += Arrays.stream(window.value()).filter(value -> value == least).count() - 1;
    }
    return ties > TIES * windows.stream().mapToInt(Sample::size).sum();
  }
}
