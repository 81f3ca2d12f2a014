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

  /** The correlation function at a shape, which a family that has none ignores. */
  public Correlation correlation(double shape) {
    return switch (this) {
      case EXPONENTIAL -> Elementary.EXPONENTIAL;
      case GAUSSIAN -> Elementary.GAUSSIAN;
      case SPHERICAL -> Elementary.SPHERICAL;
      case MATERN -> Tabulated.of(this, shape, Matern::new);
      case POWERED_EXPONENTIAL -> Tabulated.of(this, shape, PoweredExponential::new);
      case CAUCHY -> Tabulated.of(this, shape, Cauchy::new);
      case CIRCULAR -> Elementary.CIRCULAR;
      case WAVE -> Elementary.WAVE;
    };
  }
}
