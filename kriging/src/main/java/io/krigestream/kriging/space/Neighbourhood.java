package io.krigestream.kriging.space;

/**
 * Which sensors predict a target. It takes up to {@code count}, nearest first, and none beyond
 * {@code radius}, whose unit is that of the field's distances. With fewer than {@code minimum} it
 * gets no prediction.
 *
 * @param automatic whether it takes near and far sensors instead, blended so that the map has no
 *     cliffs; the {@code count} nearest then serve only for areas, validation and advice
 */
public record Neighbourhood(int count, double radius, int minimum, boolean automatic) {
  /** The count that takes every sensor. */
  public static final int ALL = Integer.MAX_VALUE;

  /** The most sensors that a target is kriged from. Time grows with the cube of their number. */
  public static final int MOST = 3_000;

  /** How many a target takes instead, if it would have more than {@link #MOST}. */
  public static final int WHEN_CROWDED = 64;

  /** How many near sensors an automatic neighbourhood has. */
  public static final int NEAR = 32;

  /** Up to this many sensors, using all costs no more than an automatic neighbourhood does. */
  public static final int ALL_UP_TO = 100;

  public Neighbourhood {
    if (count < 1) {
      throw new IllegalArgumentException(
          "a neighbourhood needs a count of 1 or more, not " + count);
    }
    if (!(radius > 0)) {
      throw new IllegalArgumentException("radius must be above 0, but is " + radius);
    }
    if (minimum < 1 || minimum > count) {
      throw new IllegalArgumentException("minimum must be from 1 to count, but is " + minimum);
    }
  }

  /** The nearest sensors. */
  public Neighbourhood(int count, double radius, int minimum) {
    this(count, radius, minimum, false);
  }

  /** Near and far sensors. */
  public static Neighbourhood automatic(double radius, int minimum) {
    return new Neighbourhood(NEAR, radius, minimum, true);
  }

  /**
   * What this means for a map from so many sensors. A small network is kriged from all of them,
   * unless it has a radius, whose edge must be blended.
   */
  public Neighbourhood among(int sensors) {
    return automatic && sensors <= ALL_UP_TO && Double.isInfinite(radius)
        ? new Neighbourhood(ALL, radius, minimum)
        : this;
  }

  /** The nearest {@code count}, at any distance. */
  public static Neighbourhood nearest(int count) {
    return new Neighbourhood(count, Double.POSITIVE_INFINITY, 1);
  }
}
