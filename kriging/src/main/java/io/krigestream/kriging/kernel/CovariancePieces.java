package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.lanes.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.interpolation.DividedDifferenceInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * A covariance as polynomials in the distance, over stretches that overlap. All of a sensor's
 * distances to a few nearby targets fall in one stretch, so a square root and one polynomial stand
 * for any number of structures. A piece serves only if it is right to the last few bits.
 */
final class CovariancePieces {
  /** A stretch reaches this share of the shortest range to either side of its centre. */
  private static final double HALF_WIDTH = 0.2;

  /** The centres are this share of that apart. */
  private static final double STEP = 0.125;

  private static final int MOST = 4_096;

  /** Over C(0). The values that a piece is fitted to are themselves nearly this far off. */
  private static final double TOLERANCE = 2e-15;

  private static final int NODES = Lanes.DEGREE + 1;

  /** Chebyshev's nodes, and before, between and after them the places where the error peaks. */
  private static final double[] PLACES =
      IntStream.rangeClosed(0, 2 * NODES)
          .mapToDouble(i -> -Math.cos(Math.PI * i / (2 * NODES)))
          .toArray();

  private static final double[] INEXACT = {};

  private final CovarianceRows rows;
  private final double halfWidth;
  private final double tolerance;
  private final List<double @Nullable []> pieces = new ArrayList<>();

  CovariancePieces(CovarianceRows rows, Covariance covariance) {
    this.rows = rows;
    halfWidth =
        HALF_WIDTH
            * covariance.structures().stream().mapToDouble(Structure::range).min().orElseThrow();
    tolerance = TOLERANCE * (covariance.sill() - covariance.nugget());
  }

  /**
   * The piece for all distances within {@code spread} of one, as {@link Lanes#polynomials} takes
   * it, or null if there is none.
   */
  double @Nullable [] around(double distance, double spread) {
    double place = Math.max(0, Math.rint((distance / halfWidth - 1) / STEP));
    if (!(spread <= (1 - STEP / 2) * halfWidth && place < MOST)) {
      return null;
    }
    int index = (int) place;
    while (pieces.size() <= index) {
      pieces.add(null);
    }
    double[] piece = pieces.get(index);
    if (piece == null) {
      piece = fit(halfWidth * (1 + STEP * index));
      pieces.set(index, piece);
    }
    return piece == INEXACT ? null : piece;
  }

  private double[] fit(double centre) {
    double[][] points = new double[3][Lanes.WIDTH];
    for (int i = 0; i < PLACES.length; i++) {
      points[0][i] = centre + halfWidth * PLACES[i];
    }
    double[] exact = new double[Lanes.WIDTH];
    rows.moveTo(new double[3], points, 0, PLACES.length);
    rows.value(exact);

    double[] nodes = new double[NODES];
    double[] values = new double[NODES];
    for (int i = 0; i < NODES; i++) {
      nodes[i] = PLACES[2 * i + 1];
      values[i] = exact[2 * i + 1] - exact[NODES];
    }
    double[] coefficients =
        new DividedDifferenceInterpolator().interpolate(nodes, values).getCoefficients();
    double[] piece = new double[NODES + 1];
    double unit = 1;
    for (int power = 0; power < NODES; power++) {
      piece[power] = coefficients[power] / unit;
      unit *= halfWidth;
    }
    piece[0] += exact[NODES];
    piece[NODES] = centre;
    return agrees(piece, points[0], exact) ? piece : INEXACT;
  }

  private boolean agrees(double[] piece, double[] distances, double[] exact) {
    for (int i = 0; i < PLACES.length; i++) {
      double sum = 0;
      for (int power = Lanes.DEGREE; power >= 0; power--) {
        sum = sum * (distances[i] - piece[NODES]) + piece[power];
      }
      if (!(Math.abs(sum - exact[i]) <= tolerance)) {
        return false;
      }
    }
    return true;
  }
}
