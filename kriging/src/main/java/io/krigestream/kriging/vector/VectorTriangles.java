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
