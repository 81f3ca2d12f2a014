package io.krigestream.kriging.covariance;

/**
 * Geometric anisotropy.
 *
 * @param azimuth the compass bearing of the longest range, in degrees
 * @param ratio the short range over the long one
 */
public record Anisotropy(double azimuth, double ratio) {
  public static final Anisotropy NONE = new Anisotropy(0, 1);

  public Anisotropy {
    if (!(ratio > 0 && ratio <= 1)) {
      throw new IllegalArgumentException("ratio must be above 0 and at most 1, but is " + ratio);
    }
  }
}
