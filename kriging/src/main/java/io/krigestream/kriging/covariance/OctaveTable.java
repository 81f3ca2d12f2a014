package io.krigestream.kriging.covariance;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A costly function of distance as piecewise polynomials, good to about 1e-14 of its size at 0.
 *
 * <p>Each octave of u has four pieces, so they shrink towards 0, where correlations are not smooth,
 * and the leading bits of u name its piece. A piece is built when first needed. Threads may race to
 * do so, and get the same numbers.
 */
final class OctaveTable {
  private static final int TERMS = 12;
  private static final int SHIFT = 50;
  private static final long FIRST = Double.doubleToRawLongBits(0x1p-40) >> SHIFT;
  private static final long END = Double.doubleToRawLongBits(0x1p24) >> SHIFT;

  /** Chebyshev's polynomials: their values at the nodes, and their coefficients by power. */
  private static final double[][] AT_NODES = new double[TERMS][TERMS];

  private static final double[][] POWERS = new double[TERMS][TERMS];

  static {
    POWERS[0][0] = 1;
    POWERS[1][1] = 1;
    for (int degree = 0; degree < TERMS; degree++) {
      for (int i = 0; i < TERMS; i++) {
        AT_NODES[degree][i] = Math.cos(Math.PI * degree * (i + 0.5) / TERMS);
        if (degree > 1) {
          POWERS[degree][i] = (i > 0 ? 2 * POWERS[degree - 1][i - 1] : 0) - POWERS[degree - 2][i];
        }
      }
    }
  }

  private record Piece(double centre, double inverseHalfWidth, double[] coefficients) {}

  private final DoubleUnaryOperator function;
  private final @Nullable Piece[] pieces = new Piece[(int) (END - FIRST)];

  OctaveTable(DoubleUnaryOperator function) {
    this.function = function;
  }

  double at(double u) {
    long bits = Double.doubleToRawLongBits(u) >> SHIFT;
    if (bits < FIRST || bits >= END) {
      return function.applyAsDouble(u);
    }
    Piece piece = pieces[(int) (bits - FIRST)];
    if (piece == null) {
      piece = interpolate(bits);
      pieces[(int) (bits - FIRST)] = piece;
    }
    // Estrin's scheme, whose short chains of operations run side by side.
    double[] c = piece.coefficients;
    double t = (u - piece.centre) * piece.inverseHalfWidth;
    double t2 = t * t;
    double t4 = t2 * t2;
    double high = (c[11] * t + c[10]) * t2 + (c[9] * t + c[8]);
    double middle = (c[7] * t + c[6]) * t2 + (c[5] * t + c[4]);
    double low = (c[3] * t + c[2]) * t2 + (c[1] * t + c[0]);
    return (high * t4 + middle) * t4 + low;
  }

  private Piece interpolate(long bits) {
    double start = Double.longBitsToDouble(bits << SHIFT);
    double halfWidth = (Double.longBitsToDouble((bits + 1) << SHIFT) - start) / 2;
    double centre = start + halfWidth;
    // Taking out the value at the centre keeps the rounding of the sums below small.
    double level = function.applyAsDouble(centre);
    double[] samples = new double[TERMS];
    for (int node = 0; node < TERMS; node++) {
      samples[node] = function.applyAsDouble(centre + halfWidth * AT_NODES[1][node]) - level;
    }
    double[] coefficients = new double[TERMS];
    for (int degree = 0; degree < TERMS; degree++) {
      double sum = 0;
      for (int node = 0; node < TERMS; node++) {
        sum += samples[node] * AT_NODES[degree][node];
      }
      double weight = (degree == 0 ? 1 : 2) * sum / TERMS;
      for (int power = 0; power <= degree; power++) {
        coefficients[power] += weight * POWERS[degree][power];
      }
    }
    coefficients[0] += level;
    return new Piece(centre, 1 / halfWidth, coefficients);
  }
}
