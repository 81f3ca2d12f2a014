package io.krigestream.kriging.analysis;

import io.krigestream.kriging.Method;
import io.krigestream.kriging.WindowModel;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.fit.Scale;
import io.krigestream.kriging.fit.Thinning;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.spline.Prediction;
import io.krigestream.kriging.spline.Smoothing;
import io.krigestream.kriging.spline.Spline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A window's spline, calibrated on its own leave-one-out errors. The field still fits a covariance,
 * but only to judge outliers and for the kriged mean.
 *
 * @param smoothing the smoothing length
 * @param noise the variance of the readings about the spline, such that the standardised errors
 *     have a mean square of 1
 */
record SplineWindow(double smoothing, Scale noise, Misses misses) {
  /** Fewer errors than this say too little of the noise. */
  private static final int LEAST_ERRORS = 3;

  private static final String UNVALIDATED =
      "there are too few sensors to validate the spline, so its variance is a rough guess";

  /** Fits the spline. If it cannot be validated, the noise is taken to be {@code sill}. */
  static SplineWindow of(Method method, Sample sample, double sill) {
    double smoothing = Smoothing.choose(method, sample).length();
    Misses misses = misses(method, sample, smoothing, 0);
    if (misses.size() < LEAST_ERRORS) {
      return new SplineWindow(smoothing, new Scale(sill, Double.POSITIVE_INFINITY), Misses.NONE);
    }
    double noise = meanSquare(misses);
    // A stated error counts only against the noise, which the first pass was needed to find.
    if (Arrays.stream(sample.error()).anyMatch(error -> error > 0)) {
      for (int pass = 0; pass < 2; pass++) {
        misses = misses(method, sample, smoothing, noise);
        noise = meanSquare(misses);
      }
    }
    return new SplineWindow(smoothing, new Scale(noise, misses.size()), misses.scaled(noise));
  }

  /** What the tiles need, given the recent standardised errors. */
  WindowModel model(Method method, Covariance covariance, double[] recent, long seed) {
    Ends ends = Ends.of(method.interval(), noise.degreesOfFreedom(), recent, 1);
    return new WindowModel(
        covariance,
        ParameterErrors.NONE,
        noise.value(),
        noise.degreesOfFreedom(),
        ends.low(),
        ends.high(),
        smoothing,
        seed,
        List.of(),
        Double.isInfinite(noise.degreesOfFreedom()) ? UNVALIDATED : null);
  }

  private static Misses misses(Method method, Sample sample, double smoothing, double noise) {
    Spline spline = new Spline(method, sample, smoothing, noise);
    LeaveOneOut source =
        (sensor, absent) -> {
          Prediction prediction = spline.without(sensor);
          return prediction == null
              ? null
              : new LeaveOneOut.Miss(
                  sample.value()[sensor] - prediction.mean(), prediction.variance(), new int[0]);
        };
    return Misses.of(
        source, Thinning.spread(sample.size(), OutlierSearch.MOST_REGULAR), new BitSet());
  }

  private static double meanSquare(Misses misses) {
    return Arrays.stream(misses.standardised()).map(z -> z * z).average().orElse(0);
  }
}
