package io.krigestream.kriging.likelihood;

import static io.krigestream.kriging.likelihood.Predecessors.BLOCK;
import static io.krigestream.kriging.likelihood.Predecessors.COUNT;
import static io.krigestream.kriging.likelihood.Predecessors.LANES;

import io.krigestream.kriging.likelihood.Predecessors.Batch;
import java.util.Arrays;

/**
 * The Cholesky factors Σ = LLᵀ of a batch of Vecchia's blocks, side by side: each entry of L is an
 * array with one lane for each block.
 *
 * <p>The loops over lanes are plain ones, which HotSpot turns into vector instructions. Unlike the
 * Vector API they are quick in a JVM that has just started, and round alike on every processor.
 */
final class BlockFactors {
  /** L below its diagonal, by rows and again by columns. */
  private final double[][][] rows = new double[BLOCK][][];

  private final double[][][] columns = new double[BLOCK][BLOCK][];
  private final double[][] inverseDiagonal = new double[BLOCK][LANES];

  /** The last row of L⁻¹, which whitens the reading of a block's own sensor. */
  private final double[][] weights = new double[BLOCK][LANES];

  private final double[] scratch = new double[LANES];
  private final boolean[] unsound = new boolean[LANES];
  private int lanes;

  BlockFactors() {
    for (int i = 0; i < BLOCK; i++) {
      rows[i] = new double[i][LANES];
      for (int j = 0; j < i; j++) {
        columns[j][i] = rows[i][j];
      }
    }
  }

  /**
   * Factors a batch, and tells whether all its blocks are well conditioned.
   *
   * @param covariances by pair
   * @param variances by sensor
   */
  boolean factor(Batch batch, double[] covariances, double[] variances, double leastPivot) {
    lanes = batch.lanes();
    Arrays.fill(unsound, false);
    boolean sound = true;
    int entry = 0;
    for (int i = 0; i < BLOCK; i++) {
      double[][] row = rows[i];
      for (int j = 0; j < i; j++) {
        gather(row[j], covariances, batch.slots()[entry++]);
        subtractProducts(row[j], row, rows[j], 0, j);
        multiply(row[j], inverseDiagonal[j]);
      }
      gather(inverseDiagonal[i], variances, batch.sensors()[i]);
      subtractProducts(inverseDiagonal[i], row, row, 0, i);
      sound &= invertRoots(inverseDiagonal[i], leastPivot);
    }
    for (int j = COUNT; j >= 0; j--) {
      Arrays.fill(weights[j], j == COUNT ? 1 : 0);
      subtractProducts(weights[j], columns[j], weights, j + 1, BLOCK);
      multiply(weights[j], inverseDiagonal[j]);
    }
    return sound;
  }

  boolean sound(int lane) {
    return !unsound[lane];
  }

  /** The sum of the logarithms of each sensor's variance given its predecessors. */
  double logDeterminant() {
    double sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      sum -= 2 * Math.log(weights[COUNT][lane]);
    }
    return sum;
  }

  /** Whitens the batch's own sensors' values, which are given by sensor, into lanes. */
  void whiten(Batch batch, double[] values, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < BLOCK; i++) {
      double[] weight = weights[i];
      int[] sensors = batch.sensors()[i];
      for (int lane = 0; lane < sensors.length; lane++) {
        out[lane] += weight[lane] * values[sensors[lane]];
      }
    }
  }

  /** out = −L⁻¹Da, for the whitening weights a and a symmetric D that is given by pair. */
  void whitenProduct(Batch batch, double[] byPair, double diagonal, double[][] out) {
    int entry = 0;
    for (int i = 0; i < BLOCK; i++) {
      Arrays.fill(out[i], -diagonal);
      multiply(out[i], weights[i]);
      for (int j = 0; j < i; j++) {
        gather(scratch, byPair, batch.slots()[entry++]);
        subtract(out[i], scratch, weights[j]);
        subtract(out[j], scratch, weights[i]);
      }
    }
    for (int i = 0; i < BLOCK; i++) {
      subtractProducts(out[i], rows[i], out, 0, i);
      multiply(out[i], inverseDiagonal[i]);
    }
  }

  private boolean invertRoots(double[] pivots, double least) {
    boolean sound = true;
    for (int lane = 0; lane < lanes; lane++) {
      if (!(pivots[lane] >= least)) {
        unsound[lane] = true;
        sound = false;
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      pivots[lane] = 1 / Math.sqrt(pivots[lane]);
    }
    return sound;
  }

  private void subtractProducts(double[] out, double[][] left, double[][] right, int from, int to) {
    int k = from;
    for (; k + 3 <= to; k += 3) {
      subtractThree(out, left, right, k);
    }
    for (; k < to; k++) {
      subtract(out, left[k], right[k]);
    }
  }

  /** Three products at once spare loads and stores. Java 17 would not vectorise a loop of four. */
  private void subtractThree(double[] out, double[][] left, double[][] right, int k) {
    double[] a = left[k];
    double[] b = right[k];
    double[] c = left[k + 1];
    double[] d = right[k + 1];
    double[] e = left[k + 2];
    double[] f = right[k + 2];
    int end = lanes;
    for (int i = 0; i < end; i++) {
      out[i] -= a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
    }
  }

  private void subtract(double[] out, double[] first, double[] second) {
    for (int i = 0; i < lanes; i++) {
      out[i] -= first[i] * second[i];
    }
  }

  private void multiply(double[] out, double[] by) {
    for (int i = 0; i < lanes; i++) {
      out[i] *= by[i];
    }
  }

  private static void gather(double[] out, double[] values, int[] indices) {
    for (int i = 0; i < indices.length; i++) {
      out[i] = values[indices[i]];
    }
  }
}
