package io.krigestream.kriging.spline;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/**
 * One plate reduced so that each trial of a smoothing costs linear time, after Gu, Bates, Chen and
 * Wahba. Making PKP tridiagonal with Pz as a border turns Pz into a multiple of the first axis, so
 * neither eigenvalues nor the rotation itself are needed.
 */
final class Spectrum {
  private static final double FILL = 1;

  /**
   * How closely a spline follows its sensors.
   *
   * @param squares the sum of the squared residuals
   * @param freedom the sensors less the spline's degrees of freedom
   */
  record Residuals(double squares, double freedom) {
    Residuals plus(Residuals other) {
      return new Residuals(squares + other.squares, freedom + other.freedom);
    }
  }

  private final Plate plate;

  // Row 0 is the border. Entry i of beside lies between rows i and i + 1.
  private final double[] diagonal;
  private final double[] beside;

  Spectrum(Plate plate) {
    this.plate = plate;
    int n = plate.size();
    DMatrixRMaj bordered = new DMatrixRMaj(n + 1, n + 1);
    CommonOps_DDRM.insert(plate.terms().restrict(plate.kernel(), FILL), bordered, 1, 1);
    double[] values = plate.terms().remove(plate.sensors().value());
    for (int i = 0; i < n; i++) {
      bordered.set(0, i + 1, values[i]);
      bordered.set(i + 1, 0, values[i]);
    }
    var householder = new TridiagonalDecompositionHouseholder_DDRM();
    householder.decompose(bordered);
    diagonal = new double[n + 1];
    beside = new double[n + 1];
    householder.getDiagonal(diagonal, beside);
  }

  /** The least smoothing length that can be told from none. */
  double shortest() {
    return plate.chart().length(plate.leastPenalty());
  }

  /** A smoothing length at which little but the free terms is left. */
  double longest() {
    return plate.chart().length(1e3 * plate.size());
  }

  /** The sensors less the free terms: the most freedom that the residuals can have. */
  int spare() {
    return plate.size() - plate.terms().size();
  }

  /** The residuals are λ(T + λ)⁻¹Pz, and their freedom is λ tr(T + λ)⁻¹ less the fill's part. */
  Residuals at(double smoothing) {
    double lambda = Math.max(plate.chart().penalty(smoothing), plate.leastPenalty());
    int n = plate.size();
    // The trace is the derivative of log det(T + λ), which is the sum of the pivots' logarithms.
    double[] pivot = new double[n + 1];
    double slope = 0;
    double trace = 0;
    for (int i = n; i >= 1; i--) {
      double ratio = i < n ? beside[i] / pivot[i + 1] : 0;
      pivot[i] = diagonal[i] + lambda - ratio * beside[i];
      slope = 1 + ratio * ratio * slope;
      trace += slope / pivot[i];
    }
    double residual = lambda;
    double squares = 0;
    for (int i = 1; i <= n; i++) {
      residual *= beside[i - 1] / pivot[i];
      squares += residual * residual;
    }
    return new Residuals(squares, lambda * (trace - plate.terms().size() / (FILL + lambda)));
  }
}
