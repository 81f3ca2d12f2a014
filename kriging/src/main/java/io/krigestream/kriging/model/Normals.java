package io.krigestream.kriging.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tile's predictive distributions on the kriging scale, indexed by target, with the window's
 * scale applied. A target with no prediction has a mean of NaN.
 *
 * @param variance by the field's estimator
 * @param plugInVariance as if the covariance were known
 * @param sensors how many sensors each target used
 * @param reason why a target's prediction is degraded or missing, or null where it is sound
 */
public record Normals(
    double[] mean,
    double[] variance,
    double[] plugInVariance,
    int[] sensors,
    @Nullable String[] reason) {

  /** Targets that have no prediction yet, to be filled in. */
  public static Normals blank(int size) {
    double[] missing = new double[size];
    Arrays.fill(missing, Double.NaN);
    return new Normals(missing, missing.clone(), missing.clone(), new int[size], new String[size]);
  }

  public int size() {
    return mean.length;
  }

  /** Leaves a target with no prediction, and no reason yet. */
  public void erase(int target) {
    mean[target] = Double.NaN;
    variance[target] = Double.NaN;
    plugInVariance[target] = Double.NaN;
    sensors[target] = 0;
    reason[target] = null;
  }

  /** The same predictions with another estimate of their variance. */
  public Normals withVariance(double[] corrected) {
    return new Normals(mean, corrected, plugInVariance, sensors, reason);
  }

  /**
   * Blends another prediction of a target into this one, and gives their share together. Running
   * means leave a value exactly as it is where all agree on it.
   *
   * @param held the share of what has been blended so far
   */
  public double blend(int target, double held, Normals other, double share) {
    boolean predicted = share > 0 && !Double.isNaN(other.mean[target]);
    if (held == 0 || (predicted && reason[target] == null)) {
      reason[target] = other.reason[target];
    }
    if (!predicted) {
      return held;
    }
    double step = share / (held + share);
    mean[target] = towards(mean[target], other.mean[target], step);
    variance[target] = towards(variance[target], other.variance[target], step);
    plugInVariance[target] = towards(plugInVariance[target], other.plugInVariance[target], step);
    sensors[target] = Math.max(sensors[target], other.sensors[target]);
    return held + share;
  }

  private static double towards(double from, double to, double step) {
    return step == 1 ? to : from + step * (to - from);
  }
}
