package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.lanes.LowerRows;

/**
 * A symmetric matrix with its leading block, the core, eliminated by Cholesky's method. What is
 * left of the other rows and columns is their Schur complement.
 */
final class CoreFactor {
  private final Lanes lanes;

  /** First the matrix's upper triangle; after elimination, L below the diagonal and Lᵀ above. */
  private double[][] matrix = LaneRows.NONE;

  private double[] inversePivots = new double[0];
  private double[] complement = new double[0];
  private int core;
  private int size;

  CoreFactor(Lanes lanes) {
    this.lanes = lanes;
  }

  /** Makes room for a matrix, and gives the rows to write its upper triangle to. */
  double[][] reset(int core, int size) {
    this.core = core;
    this.size = size;
    matrix = LaneRows.padded(matrix, size, size);
    if (inversePivots.length < core) {
      inversePivots = new double[matrix.length];
    }
    if (complement.length < rest() * rest()) {
      complement = new double[2 * rest() * rest()];
    }
    return matrix;
  }

  /** Eliminates the core, or finds that it is not positive definite. */
  boolean eliminate() {
    for (int i = 0; i < size; i++) {
      double[] row = matrix[i];
      int done = Math.min(i, core);
      for (int j = 0; j < done; j++) {
        row[j] = matrix[j][i];
      }
      lanes.eliminate(row, row, matrix, 0, done, 1, i, size);
      if (i >= core) {
        System.arraycopy(row, i, complement, (i - core) * (rest() + 1), size - i);
      } else if (row[i] > 0) {
        inversePivots[i] = 1 / Math.sqrt(row[i]);
        lanes.scale(row, row, inversePivots[i], i, size);
      } else {
        return false;
      }
    }
    return true;
  }

  int core() {
    return core;
  }

  int size() {
    return size;
  }

  /** The size of the Schur complement. */
  int rest() {
    return size - core;
  }

  /** The Schur complement, row by row. Only its upper triangle is set. */
  double[] complement() {
    return complement;
  }

  /** L⁻¹, in {@link LowerRows}. */
  double[] inverse() {
    double[] inverse = new double[LowerRows.start(core)];
    double[] row = new double[core + Lanes.PADDING];
    for (int i = 0; i < core; i++) {
      lanes.upperTimes(row, inverse, matrix[i], i);
      lanes.scale(row, row, -inversePivots[i], 0, i);
      System.arraycopy(row, 0, inverse, LowerRows.start(i), i);
      inverse[LowerRows.start(i) + i] = inversePivots[i];
    }
    return inverse;
  }

  /** Applies L⁻¹ to the core's rows of some right-hand sides, and eliminates them from the rest. */
  void forward(double[][] rows, int width) {
    for (int i = 0; i < core; i++) {
      lanes.eliminate(rows[i], matrix[i], rows, 0, i, inversePivots[i], 0, width);
    }
    for (int i = core; i < size; i++) {
      lanes.eliminate(rows[i], matrix[i], rows, 0, core, 1, 0, width);
    }
  }

  /** Completes the solution in the core's rows, given it in the rest. */
  void backward(double[][] rows, int width) {
    for (int i = core - 1; i >= 0; i--) {
      lanes.eliminate(rows[i], matrix[i], rows, i + 1, size, inversePivots[i], 0, width);
    }
  }
}
