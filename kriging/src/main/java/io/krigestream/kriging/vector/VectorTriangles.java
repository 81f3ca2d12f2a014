package io.krigestream.kriging.vector;

import static io.krigestream.kriging.vector.VectorLanes.SPECIES;
import static io.krigestream.kriging.vector.VectorLanes.STEP;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;

import io.krigestream.kriging.lanes.LowerRows;
import jdk.incubator.vector.DoubleVector;

/** What {@link VectorLanes} does with triangular matrices, with the sums kept in registers. */
final class VectorTriangles {
  private VectorTriangles() {}

  /**
   * The rows of a product from {@code first} up to {@code end}, which are at most four. Each vector
   * that is loaded serves them all. Where they are fewer, the last is worked out again.
   */
  static void fourRows(
      double[][] out, double[] lower, int first, int end, double[][] rows, int to) {
    int second = Math.min(first + 1, end - 1);
    int third = Math.min(first + 2, end - 1);
    int fourth = end - 1;
    int startA = LowerRows.start(first);
    int startB = LowerRows.start(second);
    int startC = LowerRows.start(third);
    int startD = LowerRows.start(fourth);
    for (int i = 0; i < to; i += 2 * STEP) {
      DoubleVector leftA = broadcast(SPECIES, 0.0);
      DoubleVector rightA = leftA;
      DoubleVector leftB = leftA;
      DoubleVector rightB = leftA;
      DoubleVector leftC = leftA;
      DoubleVector rightC = leftA;
      DoubleVector leftD = leftA;
      DoubleVector rightD = leftA;
      for (int j = 0; j < end; j++) {
        DoubleVector left = fromArray(SPECIES, rows[j], i);
        DoubleVector right = fromArray(SPECIES, rows[j], i + STEP);
        DoubleVector weight = broadcast(SPECIES, lower[startA + j]);
        leftA = left.fma(weight, leftA);
        rightA = right.fma(weight, rightA);
        weight = broadcast(SPECIES, lower[startB + j]);
        leftB = left.fma(weight, leftB);
        rightB = right.fma(weight, rightB);
        weight = broadcast(SPECIES, lower[startC + j]);
        leftC = left.fma(weight, leftC);
        rightC = right.fma(weight, rightC);
        weight = broadcast(SPECIES, lower[startD + j]);
        leftD = left.fma(weight, leftD);
        rightD = right.fma(weight, rightD);
      }
      leftA.intoArray(out[first], i);
      rightA.intoArray(out[first], i + STEP);
      leftB.intoArray(out[second], i);
      rightB.intoArray(out[second], i + STEP);
      leftC.intoArray(out[third], i);
      rightC.intoArray(out[third], i + STEP);
      leftD.intoArray(out[fourth], i);
      rightD.intoArray(out[fourth], i + STEP);
    }
  }

  static void lowerTimes(double[] out, double[] lower, double[] in, int size) {
    int start = 0;
    for (int row = 0; row < size; row++) {
      DoubleVector sums = broadcast(SPECIES, 0.0);
      for (int i = 0; i <= row; i += STEP) {
        sums = fromArray(SPECIES, lower, start + i).fma(fromArray(SPECIES, in, i), sums);
      }
      out[row] = sums.reduceLanes(ADD);
      start += LowerRows.length(row);
    }
  }

  static void upperTimes(double[] out, double[] lower, double[] in, int size) {
    for (int i = 0; i < size; i += STEP) {
      DoubleVector sums = broadcast(SPECIES, 0.0);
      int at = LowerRows.start(i) + i;
      for (int row = i; row < size; row++) {
        sums = fromArray(SPECIES, lower, at).fma(broadcast(SPECIES, in[row]), sums);
        at += LowerRows.length(row);
      }
      sums.intoArray(out, i);
    }
  }
}
