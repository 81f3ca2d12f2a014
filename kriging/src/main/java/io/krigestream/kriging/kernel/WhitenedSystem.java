package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.lanes.LowerRows;
import io.krigestream.kriging.solve.TrendBasis;
import java.util.Arrays;
import java.util.Objects;

/**
 * The kriging equations of one set of sensors, kept in a form that solves them by products alone. W
 * is the inverse of Σ's Cholesky factor, and the whitened trend is WF = QR, with Q orthonormal.
 * Then P = Wᵀ(I − QQᵀ)W.
 */
final class WhitenedSystem {
  /**
   * The prediction cᵀα + f₀ᵀβ, for any target's covariances c and trend f₀: Matheron's dual form.
   */
  record Dual(double[] alpha, double[] beta) {}

  private final Lanes lanes;
  private final int[] sensors;
  private final ConditionedCovariance variant;
  private final TrendBasis basis;

  /** W, in {@link LowerRows}. */
  private final double[] whitening;

  /** The columns of Q and of R. */
  private final double[][] directions;

  private final double[][] triangle;

  WhitenedSystem(
      Lanes lanes,
      TileSensors tile,
      ConditionedCovariance variant,
      int[] sensors,
      double[] whitening) {
    this.lanes = lanes;
    this.sensors = sensors;
    this.variant = variant;
    this.whitening = whitening;
    int size = sensors.length;
    basis =
        Objects.requireNonNull(
            TrendBasis.common(
                tile.frame, tile.settings.trend(), tile.variables, sensors, size, size));
    directions = new double[basis.size()][];
    triangle = new double[basis.size()][];
    for (int term = 0; term < basis.size(); term++) {
      double[] column = newRow();
      for (int i = 0; i < size; i++) {
        column[i] = basis.value(term, tile.variables, sensors[i]);
      }
      directions[term] = whiten(column);
      triangle[term] = new double[term + 1];
      // Gram and Schmidt's method keeps Q orthogonal only if it is done twice.
      project(directions[term], term, triangle[term]);
      project(directions[term], term, triangle[term]);
      double length = Math.sqrt(lanes.dot(directions[term], directions[term], size));
      lanes.scale(directions[term], directions[term], 1 / length, 0, size);
      triangle[term][term] = length;
    }
  }

  /** The system of the first so many sensors, whose W is the corner of this one's. */
  WhitenedSystem leading(TileSensors tile, int count) {
    return new WhitenedSystem(lanes, tile, variant, Arrays.copyOf(sensors, count), whitening);
  }

  int[] sensors() {
    return sensors;
  }

  ConditionedCovariance variant() {
    return variant;
  }

  TrendBasis basis() {
    return basis;
  }

  double[] whitening() {
    return whitening;
  }

  double[][] directions() {
    return directions;
  }

  double[][] triangle() {
    return triangle;
  }

  /** The memory that it takes, roughly. */
  long bytes() {
    return 600 + 8L * whitening.length + (sensors.length + Lanes.PADDING) * (4 + 8L * basis.size());
  }

  void prefetch(Prefetch prefetch) {
    prefetch.read(sensors);
    prefetch.read(whitening);
    for (int term = 0; term < directions.length; term++) {
      prefetch.read(directions[term]);
      prefetch.read(triangle[term]);
    }
  }

  /** A lane for each sensor, and padding. */
  double[] newRow() {
    return new double[sensors.length + Lanes.PADDING];
  }

  /** The dual form of the sensors' values in a sample, less a level. */
  Dual solve(double[] values, double level) {
    double[] centred = newRow();
    for (int i = 0; i < sensors.length; i++) {
      centred[i] = values[sensors[i]] - level;
    }
    return solveWhitened(whiten(centred), centred);
  }

  /**
   * The dual form of a value at one of the sensors and 0 at the others: a multiple of its weight.
   */
  Dual solveFor(int place, double value) {
    double[] whitened = newRow();
    for (int i = place; i < sensors.length; i++) {
      whitened[i] = value * whitening[LowerRows.start(i) + place];
    }
    return solveWhitened(whitened, newRow());
  }

  /** The diagonal of P. */
  double[] precisions() {
    double[] sums = newRow();
    double[] squares = newRow();
    for (int i = 0; i < sensors.length; i++) {
      int start = LowerRows.start(i);
      for (int j = 0; j <= i; j++) {
        sums[j] += whitening[start + j] * whitening[start + j];
      }
    }
    for (double[] direction : directions) {
      lanes.upperTimes(squares, whitening, direction, sensors.length);
      for (int j = 0; j < sensors.length; j++) {
        sums[j] -= squares[j] * squares[j];
      }
    }
    return Arrays.copyOf(sums, sensors.length);
  }

  /** With y = Wz, β = R⁻¹Qᵀy and α = Wᵀ(y − QQᵀy). */
  private Dual solveWhitened(double[] whitened, double[] alpha) {
    double[] beta = new double[directions.length];
    project(whitened, beta.length, beta);
    for (int term = beta.length - 1; term >= 0; term--) {
      beta[term] /= triangle[term][term];
      for (int earlier = 0; earlier < term; earlier++) {
        beta[earlier] -= triangle[term][earlier] * beta[term];
      }
    }
    lanes.upperTimes(alpha, whitening, whitened, sensors.length);
    return new Dual(alpha, beta);
  }

  private double[] whiten(double[] row) {
    double[] whitened = newRow();
    lanes.lowerTimes(whitened, whitening, row, sensors.length);
    return whitened;
  }

  /**
   * Takes a row's parts along the first few directions out of it, and adds them to {@code parts}.
   */
  private void project(double[] row, int count, double[] parts) {
    for (int term = 0; term < count; term++) {
      double part = lanes.dot(directions[term], row, sensors.length);
      lanes.addScaled(row, directions[term], -part, 0, sensors.length);
      parts[term] += part;
    }
  }
}
