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
    for (int i = 0, done = 0; i < size; i++) {
      // Each four rows first lose together what the pivots before all of them take.
      if (i % 4 == 0) {
        done = i + 4 <= size ? Math.min(i, core) : 0;
        for (int k = i; k < i + 4; k++) {
          transpose(k, 0, done);
        }
        eliminateFour(matrix, i, 0, done, i, size);
      }
      if (i >= core) {
        finishComplement(i, done);
      } else if (!finishPivot(i, done)) {
        return false;
      }
    }
    return true;
  }

  /** Completes a row of the core, from which the first {@code done} pivots are eliminated. */
  private boolean finishPivot(int i, int done) {
    double[] row = matrix[i];
    double pivot = row[i];
    for (int j = done; j < i; j++) {
      row[j] = matrix[j][i];
      pivot -= row[j] * row[j];
    }
    inversePivots[i] = 1 / Math.sqrt(pivot);
    lanes.eliminate(row, row, matrix, done, i, inversePivots[i], i, size);
    return pivot > 0;
  }

  /** Likewise for one of the other rows. */
  private void finishComplement(int i, int done) {
    double[] row = matrix[i];
    if (done < core) {
      transpose(i, done, core);
      lanes.eliminate(row, row, matrix, done, core, 1, i, size);
    }
    for (int j = i, to = (i - core) * (rest() + 1); j < size; j++, to += rest()) {
      complement[to] = row[j];
    }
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

  /** The Schur complement, row by row. Only its lower triangle is set. */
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
    int blocked = core - core % 4;
    for (int i = 0; i < core; i++) {
      int done = i < blocked ? i - i % 4 : 0;
      if (done == i) {
        eliminateFour(rows, i, 0, done, 0, width);
      }
      lanes.eliminate(rows[i], matrix[i], rows, done, i, inversePivots[i], 0, width);
    }
    subtract(lanes, rows, matrix, core, size, rows, core, width);
  }

  /**
   * out[i] −= Σ by[i][j] · rows[j], for i from {@code first} up to {@code end}, and j below count.
   */
  static void subtract(
      Lanes lanes,
      double[][] out,
      double[][] by,
      int first,
      int end,
      double[][] rows,
      int count,
      int width) {
    int i = first;
    for (; i + 4 <= end; i += 4) {
      lanes.eliminateFour(out, by, i, rows, 0, count, 0, width);
    }
    for (; i < end; i++) {
      lanes.eliminate(out[i], by[i], rows, 0, count, 1, 0, width);
    }
  }

  /** Completes the solution in the core's rows, given it in the rest. */
  void backward(double[][] rows, int width) {
    for (int i = core - 1, done = size; i >= 0; i--) {
      if ((core - 1 - i) % 4 == 0) {
        done = i >= 3 ? i + 1 : size;
        eliminateFour(rows, i - 3, done, size, 0, width);
      }
      lanes.eliminate(rows[i], matrix[i], rows, i + 1, done, inversePivots[i], 0, width);
    }
  }

  private void eliminateFour(double[][] rows, int at, int first, int end, int from, int to) {
    if (first < end) {
      lanes.eliminateFour(rows, matrix, at, rows, first, end, from, to);
    }
  }

  /** Copies part of a column of Lᵀ into its row of L. */
  private void transpose(int row, int first, int end) {
    for (int j = first; j < end; j++) {
      matrix[row][j] = matrix[j][row];
    }
  }
}
