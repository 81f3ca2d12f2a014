package io.krigestream.kriging.covariance;

import io.krigestream.kriging.space.Footprint;
import io.krigestream.kriging.space.LocalAxes;
import io.krigestream.kriging.space.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a covariance and its derivatives between positions.
 *
 * <p>Positions are first <em>placed</em>: given three coordinates, along the long axis, across it
 * and up, in which the covariance is isotropic. For longitude and latitude the axes are those at
 * the space's origin. That is one linear map of three-dimensional space, so the covariance stays
 * positive definite across the antimeridian and the poles.
 *
 * <p>The covariance is that of points. Where readings are means over a {@link Footprint}, {@link
 * #between}, {@link #toPoint} and what follows from them average it, and {@link #at} does not.
 */
public final class CovarianceFunction {
  /** Readings this many of their stencil's reaches apart start to take the distant stencil. */
  private static final double DISTANT = 6;

  /** A covariance or its derivative, by the placed separation of two points. */
  private interface BySeparation {
    double at(double along, double across, double up);
  }

  private final Covariance covariance;
  private final LocalAxes frame;
  private final Structure[] structures;
  private final Correlation[] correlations;
  private final double sinAzimuth;
  private final double cosAzimuth;
  private final double ratio;
  private final Stencil.@Nullable OfFootprint stencils;

  /** That of the pairs' stencil, or infinite where the distant one may not stand in for it. */
  private final double reach;

  public CovarianceFunction(Covariance covariance, Space space) {
    this.covariance = covariance;
    frame = new LocalAxes(space);
    structures = covariance.structures().toArray(new Structure[0]);
    correlations = new Correlation[structures.length];
    for (int i = 0; i < structures.length; i++) {
      correlations[i] = structures[i].correlation();
    }
    double azimuth = Math.toRadians(covariance.anisotropy().azimuth());
    sinAzimuth = Math.sin(azimuth);
    cosAzimuth = Math.cos(azimuth);
    ratio = covariance.anisotropy().ratio();
    stencils =
        space.footprint().isPoint() ? null : Stencil.OfFootprint.of(space.footprint(), this::place);
    reach =
        stencils != null && Arrays.stream(correlations).allMatch(CovarianceFunction::levelsOff)
            ? stencils.pairs().reach()
            : Double.POSITIVE_INFINITY;
  }

  /** Whether a correlation has neither a kink nor waves far out, which few offsets would miss. */
  private static boolean levelsOff(Correlation correlation) {
    return correlation.outline() == Correlation.Outline.SMOOTH
        || correlation.outline() == Correlation.Outline.LINEAR;
  }

  /** The placed stencils of the readings' footprint, or null if readings are taken at points. */
  public Stencil.@Nullable OfFootprint stencils() {
    return stencils;
  }

  public Covariance covariance() {
    return covariance;
  }

  /** Three coordinates for each position. They depend on the space and the anisotropy alone. */
  public double[] place(double[] x, double[] y) {
    double[] placed = new double[3 * x.length];
    for (int i = 0; i < x.length; i++) {
      frame.space().embed(x[i], y[i], placed, 3 * i);
      place(placed, 3 * i);
    }
    return placed;
  }

  /** Turns the three coordinates that {@link Space#embed} wrote into placed ones. */
  public void place(double[] point, int offset) {
    frame.localise(point, offset);
    double east = point[offset];
    double north = point[offset + 1];
    point[offset] = east * sinAzimuth + north * cosAzimuth;
    point[offset + 1] = (east * cosAzimuth - north * sinAzimuth) / ratio;
  }

  private Stencil.Offset place(Stencil.Offset offset) {
    return new Stencil.Offset(
        offset.x() * sinAzimuth + offset.y() * cosAzimuth,
        (offset.x() * cosAzimuth - offset.y() * sinAzimuth) / ratio,
        offset.weight());
  }

  /**
   * The distance between the {@code i}th of some placed positions and the {@code j}th of others.
   */
  public static double distance(double[] first, int i, double[] second, int j) {
    double along = first[3 * i] - second[3 * j];
    double across = first[3 * i + 1] - second[3 * j + 1];
    double up = first[3 * i + 2] - second[3 * j + 2];
    return Math.sqrt(along * along + across * across + up * up);
  }

  /** The covariance at a distance between placed positions, without the nugget. */
  public double at(double distance) {
    double sum = 0;
    for (int i = 0; i < structures.length; i++) {
      sum += structures[i].partialSill() * correlations[i].value(distance / structures[i].range());
    }
    return sum;
  }

  private double at(double along, double across, double up) {
    return at(Math.sqrt(along * along + across * across + up * up));
  }

  /** The covariance between the readings at two placed positions, without the nugget. */
  public double between(double[] first, int i, double[] second, int j) {
    return stencils == null
        ? at(distance(first, i, second, j))
        : overPairs(stencils, this::at, first, i, second, j);
  }

  /**
   * The same for thousands of pairs of placed positions, into an array from an offset on. One table
   * by squared distance then stands for all the structures, if none has a kink or waves.
   *
   * @param pairs the two indices of each, one after the other
   */
  public void between(double[] placed, int[] pairs, double[] out, int offset) {
    boolean smooth = stencils == null && structures.length > 0;
    for (Correlation correlation : correlations) {
      smooth &= levelsOff(correlation);
    }
    if (!smooth) {
      for (int i = 0; i < pairs.length; i += 2) {
        out[offset + i / 2] = between(placed, pairs[i], placed, pairs[i + 1]);
      }
      return;
    }
    double range = structures[0].range();
    OctaveTable table = new OctaveTable(square -> at(range * Math.sqrt(square)));
    double inverse = 1 / range;
    for (int pair = 0; pair < pairs.length / 2; pair++) {
      out[offset + pair] = table.at(square(placed, pairs[2 * pair], pairs[2 * pair + 1], inverse));
    }
  }

  private static double square(double[] placed, int i, int j, double factor) {
    double along = factor * (placed[3 * i] - placed[3 * j]);
    double across = factor * (placed[3 * i + 1] - placed[3 * j + 1]);
    double up = factor * (placed[3 * i + 2] - placed[3 * j + 2]);
    return along * along + across * across + up * up;
  }

  /** The same between readings a distance apart along a compass bearing, in degrees. */
  public double between(double distance, double azimuth) {
    double angle = Math.toRadians(azimuth);
    Stencil.Offset apart =
        place(new Stencil.Offset(distance * Math.sin(angle), distance * Math.cos(angle), 1));
    return between(new double[] {apart.x(), apart.y(), 0}, 0, new double[3], 0);
  }

  /** The covariance between a reading and the field at a point, without the nugget. */
  public double toPoint(double[] sensors, int i, double[] points, int j) {
    return stencils == null
        ? at(distance(sensors, i, points, j))
        : over(stencils.points(), this::at, sensors, i, points, j);
  }

  /** The variance of a reading, with the nugget. */
  public double variance() {
    return stencils == null ? covariance.sill() : covariance.nugget() + between(0, 0);
  }

  /** The derivative of {@link #variance} by a parameter. */
  public double varianceDerivative(Parameter parameter) {
    if (stencils == null || parameter.kind() == Parameter.Kind.NUGGET) {
      return parameter.isVariance() ? 1 : 0;
    }
    return derivative(parameter, new double[3], 0, new double[3], 0);
  }

  /** The derivative of {@link #toPoint} by a parameter. */
  public double derivativeToPoint(
      Parameter parameter, double[] sensors, int i, double[] points, int j) {
    return stencils == null
        ? derivative(parameter, sensors, i, points, j)
        : over(stencils.points(), slope(parameter), sensors, i, points, j);
  }

  /** The derivative of {@link #between} by a parameter, and so 0 for the nugget. */
  public double derivative(Parameter parameter, double[] first, int i, double[] second, int j) {
    if (stencils != null) {
      return overPairs(stencils, slope(parameter), first, i, second, j);
    }
    return derivative(
        parameter,
        first[3 * i] - second[3 * j],
        first[3 * i + 1] - second[3 * j + 1],
        first[3 * i + 2] - second[3 * j + 2]);
  }

  private double derivative(Parameter parameter, double along, double across, double up) {
    double h = Math.sqrt(along * along + across * across + up * up);
    Structure structure = structures[parameter.structure()];
    Correlation correlation = correlations[parameter.structure()];
    double u = h / structure.range();
    return switch (parameter.kind()) {
      case NUGGET -> 0;
      case PARTIAL_SILL -> correlation.value(u);
      case RANGE -> -structure.partialSill() * correlation.logSlope(u) / structure.range();
      case SHAPE -> structure.partialSill() * correlation.shapeSlope(u);
      case AZIMUTH -> bySquare(h) * Math.toRadians(along * across * (ratio - 1 / ratio));
      case RATIO -> -bySquare(h) * across * across / ratio;
    };
  }

  /**
   * The covariance matrix of readings at placed positions, row by row, with the nugget on its
   * diagonal.
   */
  public double[] matrix(double[] placed) {
    double variance = variance();
    int size = placed.length / 3;
    double[] matrix = new double[size * size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix[i * size + j] = between(placed, i, placed, j);
        matrix[j * size + i] = matrix[i * size + j];
      }
      matrix[i * size + i] = variance;
    }
    return matrix;
  }

  /** The derivative of {@link #matrix} by a parameter. */
  public double[] derivativeMatrix(Parameter parameter, double[] placed) {
    int size = placed.length / 3;
    double[] matrix = new double[size * size];
    boolean nugget = parameter.kind() == Parameter.Kind.NUGGET;
    for (int i = 0; i < size; i++) {
      if (nugget) {
        matrix[i * size + i] = 1;
        continue;
      }
      for (int j = 0; j <= i; j++) {
        matrix[i * size + j] = derivative(parameter, placed, i, placed, j);
        matrix[j * size + i] = matrix[i * size + j];
      }
    }
    return matrix;
  }

  private BySeparation slope(Parameter parameter) {
    return (along, across, up) -> derivative(parameter, along, across, up);
  }

  /**
   * The mean over two readings' points. Most readings are far apart, where a fraction of the work
   * does as well. The change is gradual, so that a likelihood has no steps.
   */
  private double overPairs(
      Stencil.OfFootprint both,
      BySeparation function,
      double[] first,
      int i,
      double[] second,
      int j) {
    double distant = distance(first, i, second, j) / reach - DISTANT;
    if (distant >= 1) {
      return over(both.distant(), function, first, i, second, j);
    }
    double full = over(both.pairs(), function, first, i, second, j);
    return distant > 0
        ? full + distant * (over(both.distant(), function, first, i, second, j) - full)
        : full;
  }

  private static double over(
      Stencil stencil, BySeparation function, double[] first, int i, double[] second, int j) {
    double along = first[3 * i] - second[3 * j];
    double across = first[3 * i + 1] - second[3 * j + 1];
    double up = first[3 * i + 2] - second[3 * j + 2];
    return stencil.mean((x, y) -> function.at(along + x, across + y, up));
  }

  /** ∂C/∂(h²/2), through which the anisotropy acts. */
  private double bySquare(double h) {
    double sum = 0;
    for (int i = 0; i < structures.length; i++) {
      sum += structures[i].partialSill() * correlations[i].logSlope(h / structures[i].range());
    }
    return h * h > 0 ? sum / (h * h) : 0;
  }
}
