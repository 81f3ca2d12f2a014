package io.krigestream.kriging.covariance;

/**
 * One term of a covariance: partialSill · ρ(h / range).
 *
 * @param range the scale of distance, as in gstat, and not the practical range
 * @param shape κ, or 0 in a family that has none
 */
public record Structure(Family family, double partialSill, double range, double shape) {
  /** ρ. Keep it rather than ask again for each distance. */
  public Correlation correlation() {
    return family.correlation(shape);
  }

  /** The distance at which the correlation has fallen to 0.05. */
  public double practicalRange() {
    return Math.min(range * correlation().practicalRange(), Double.MAX_VALUE);
  }
}
