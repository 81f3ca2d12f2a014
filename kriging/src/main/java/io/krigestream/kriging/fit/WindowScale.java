package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.likelihood.Detrended;
import io.krigestream.kriging.likelihood.Likelihood;
import io.krigestream.kriging.likelihood.Likelihood.Profiled;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.likelihood.Whitening;
import io.krigestream.kriging.model.FitSettings.Criterion;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import java.util.List;

/**
 * One window's covariance over its model's.
 *
 * @param degreesOfFreedom those of the estimate, or infinite if the scale was not estimated
 */
public record WindowScale(double value, double degreesOfFreedom) {
  /** The model's own scale. */
  public static final WindowScale GIVEN = new WindowScale(1, Double.POSITIVE_INFINITY);

  /** With fewer degrees of freedom, Student's t has no variance. */
  public static final int LEAST_FREEDOM = 3;

  /** Whether a method gives each window a scale of its own. */
  public static boolean applies(Method method) {
    return method.fit().rescale() && !method.covariance().fixesScale();
  }

  /**
   * Estimates the scale by the method's own criterion, so that it is 1 in the window that the model
   * was fitted at. It is {@link #GIVEN} if the window is too small to say.
   */
  public static WindowScale of(Method method, Covariance covariance, Sample sample) {
    Detrended window = Detrended.of(method.space(), method.trend(), sample);
    if (window.freedom() < LEAST_FREEDOM) {
      return GIVEN;
    }
    if (window.flat()) {
      return new WindowScale(0, window.freedom());
    }
    if (!method.fit().criterion().likelihood()) {
      List<Detrended> usable = WindowPool.usable(method, List.of(sample));
      double scale =
          usable.isEmpty() ? 0 : new LeastSquares(WindowPool.of(method, usable)).scale(covariance);
      if (scale > 0 && Double.isFinite(scale)) {
        return new WindowScale(scale, usable.get(0).freedom());
      }
    }
    Likelihood likelihood = likelihood(method, window);
    double scale = maximise(likelihood, covariance);
    int freedom = likelihood.windows().stream().mapToInt(Detrended::freedom).sum();
    if (scale == 0) {
      // Every patch is constant, so what varies in this window lies between them.
      return new WindowScale(window.variance() / covariance.sill(), freedom);
    }
    return scale > 0 && Double.isFinite(scale) ? new WindowScale(scale, freedom) : GIVEN;
  }

  static double byLikelihood(Method method, Covariance covariance, Detrended window) {
    return maximise(likelihood(method, window.withScale(1)), covariance);
  }

  /** A large window is taken as independent patches, each with its own trend as in kriging. */
  private static Likelihood likelihood(Method method, Detrended window) {
    if (window.size() <= Whitening.MOST_EXACT) {
      return new Likelihood(
          method.space(), method.fit().criterion() != Criterion.ML, List.of(window));
    }
    List<Detrended> patches =
        Thinning.patches(method.space(), window.sample()).stream()
            .map(
                patch ->
                    Detrended.of(method.space(), method.trend(), window.sample().select(patch)))
            .toList();
    return new Likelihood(method.space(), true, patches);
  }

  private static double maximise(Likelihood likelihood, Covariance covariance) {
    if (likelihood.windows().stream().noneMatch(Detrended::noisy)) {
      return likelihood.at(covariance, Profiled.COMMON).scales()[0];
    }
    double variance =
        likelihood.windows().stream().mapToDouble(Detrended::variance).average().orElseThrow();
    if (variance == 0) {
      return 0;
    }
    double start = Math.log(variance / covariance.sill());
    Minimiser.Minimum best =
        new Minimiser(new double[] {start - 7}, new double[] {start + 14}, 1e-5)
            .minimise(
                log ->
                    -likelihood
                        .at(covariance.scaled(Math.exp(log[0])), Profiled.NONE)
                        .logLikelihood(),
                new double[] {start});
    return Math.exp(best.point()[0]);
  }
}
