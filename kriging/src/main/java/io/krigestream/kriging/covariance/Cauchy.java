package io.krigestream.kriging.covariance;

/** ρ(u) = (1 + u²)^−κ, for κ above 0. */
record Cauchy(double shape) implements Correlation {
  @Override
  public double value(double u) {
    return Math.exp(-shape * Math.log1p(u * u));
  }

  @Override
  public double logSlope(double u) {
    return -2 * shape * u * u / (1 + u * u) * value(u);
  }

  @Override
  public double shapeSlope(double u) {
    return -Math.log1p(u * u) * value(u);
  }
}
