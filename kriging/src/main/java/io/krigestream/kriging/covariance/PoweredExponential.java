package io.krigestream.kriging.covariance;

/** ρ(u) = exp(−u^κ), for κ above 0 and at most 2. */
record PoweredExponential(double shape) implements Correlation {
  @Override
  public double value(double u) {
    return Math.exp(-Math.pow(u, shape));
  }

  @Override
  public double logSlope(double u) {
    double power = Math.pow(u, shape);
    return -shape * power * Math.exp(-power);
  }

  @Override
  public double shapeSlope(double u) {
    return u > 0 ? logSlope(u) * Math.log(u) / shape : 0;
  }
}
