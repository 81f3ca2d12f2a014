package io.krigestream.kriging.covariance;

/** The families of correlation functions. */
public enum Family {
  EXPONENTIAL,
  GAUSSIAN,
  SPHERICAL,
  MATERN,
  POWERED_EXPONENTIAL,
  CAUCHY,
  CIRCULAR,
  WAVE;

  /** Whether the family has a shape parameter. */
  public boolean hasShape() {
    return this == MATERN || this == POWERED_EXPONENTIAL || this == CAUCHY;
  }
}
