package io.krigestream.kriging.vector;

import static io.krigestream.kriging.vector.VectorLanes.SPECIES;
import static io.krigestream.kriging.vector.VectorLanes.STEP;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.krigestream.kriging.lanes.Lanes;
import jdk.incubator.vector.DoubleVector;

/**
 * What {@link VectorLanes} does with strips. They are two vectors wide, so that each number that is
 * loaded serves both.
 */
final class VectorStrips {
  private VectorStrips() {}

  /** Its pace is that of the square roots. C2 boxes the vectors if the method grows much more. */
  static void polynomials(
      double[] strip,
      double[][] points,
      int from,
      double[] centres,
      int[] which,
      double[][] pieces) {
    DoubleVector leftX = fromArray(SPECIES, points[0], from);
    DoubleVector leftY = fromArray(SPECIES, points[1], from);
    DoubleVector leftZ = fromArray(SPECIES, points[2], from);
    DoubleVector rightX = fromArray(SPECIES, points[0], from + STEP);
    DoubleVector rightY = fromArray(SPECIES, points[1], from + STEP);
    DoubleVector rightZ = fromArray(SPECIES, points[2], from + STEP);
    for (int j = 0; j < pieces.length; j++) {
      double[] piece = pieces[j];
      int centre = 3 * which[j];
      DoubleVector x = broadcast(SPECIES, centres[centre]);
      DoubleVector y = broadcast(SPECIES, centres[centre + 1]);
      DoubleVector z = broadcast(SPECIES, centres[centre + 2]);
      DoubleVector c = broadcast(SPECIES, piece[Lanes.DEGREE + 1]);
      DoubleVector dx = leftX.sub(x);
      DoubleVector dy = leftY.sub(y);
      DoubleVector dz = leftZ.sub(z);
      DoubleVector s = dz.fma(dz, dy.fma(dy, dx.mul(dx))).sqrt().sub(c);
      dx = rightX.sub(x);
      dy = rightY.sub(y);
      dz = rightZ.sub(z);
      DoubleVector t = dz.fma(dz, dy.fma(dy, dx.mul(dx))).sqrt().sub(c);
      // Horner's rule is written out, as C2 will not unroll a loop of vectors.
      DoubleVector left = broadcast(SPECIES, piece[9]);
      DoubleVector right = left;
      c = broadcast(SPECIES, piece[8]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[7]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[6]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[5]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[4]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[3]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[2]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[1]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      c = broadcast(SPECIES, piece[0]);
      left = left.fma(s, c);
      right = right.fma(t, c);
      left.intoArray(strip, 2 * STEP * j);
      right.intoArray(strip, 2 * STEP * j + STEP);
    }
  }

  static void pick(double[] out, int from, double[] by, double[] strip, char[] places) {
    DoubleVector left = fromArray(SPECIES, out, from);
    DoubleVector right = fromArray(SPECIES, out, from + STEP);
    DoubleVector otherLeft = broadcast(SPECIES, 0.0);
    DoubleVector otherRight = otherLeft;
    int half = places.length / 2;
    for (int j = 0; j < half; j++) {
      int at = places[j];
      DoubleVector weight = broadcast(SPECIES, by[j]);
      right = fromArray(SPECIES, strip, at + STEP).fma(weight, right);
      left = fromArray(SPECIES, strip, at).fma(weight, left);
      at = places[half + j];
      weight = broadcast(SPECIES, by[half + j]);
      otherRight = fromArray(SPECIES, strip, at + STEP).fma(weight, otherRight);
      otherLeft = fromArray(SPECIES, strip, at).fma(weight, otherLeft);
    }
    int last = places.length - 1;
    DoubleVector odd = broadcast(SPECIES, last % 2 == 0 ? by[last] : 0);
    fromArray(SPECIES, strip, places[last]).fma(odd, left).add(otherLeft).intoArray(out, from);
    fromArray(SPECIES, strip, places[last] + STEP)
        .fma(odd, right)
        .add(otherRight)
        .intoArray(out, from + STEP);
  }
}
