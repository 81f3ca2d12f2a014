package io.krigestream.kriging.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;

import io.krigestream.kriging.lanes.Lanes;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Lanes} in the processor's vector registers.
 *
 * <p>Each method is small and passes no vector to another of its own, because a vector that crosses
 * a call which the JIT did not inline is boxed. Sums run four vectors side by side, since a fused
 * multiply-add takes about four cycles and a new one can start in each.
 */
public final class VectorLanes implements Lanes {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int STEP = SPECIES.length();
  private static final VectorSpecies<Float> FLOATS = SPECIES.withLanes(float.class);
  private static final VectorSpecies<Integer> INTS = SPECIES.withLanes(int.class);
  private static final int KEY_STEP = INTS.length();

  /** Adding this rounds a double to a whole number, which then stands in its lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double LN2_HIGH = 0x1.62e42fefa39efp-1;
  private static final double LN2_LOW = 0x1.abc9e3b39803fp-56;

  /** e to the minus this is nil beside any covariance, and its square is still a normal double. */
  private static final double DEEPEST = 200;

  /** Throws where the vectors would be emulated, which is far slower than plain loops. */
  public VectorLanes() {
    // An x86 processor with narrower vectors than AVX2's may have no fused multiply-add.
    if (STEP < (System.getProperty("os.arch").equals("aarch64") ? 2 : 4)) {
      throw new UnsupportedOperationException("the processor has neither AVX2 nor NEON");
    }
  }

  @Override
  public void squares(double[] out, double[][] points, double[] centre, int from, int to) {
    double[] x = points[0];
    double[] y = points[1];
    double[] z = points[2];
    DoubleVector centreX = broadcast(SPECIES, centre[0]);
    DoubleVector centreY = broadcast(SPECIES, centre[1]);
    DoubleVector centreZ = broadcast(SPECIES, centre[2]);
    for (int i = from; i < to; i += STEP) {
      DoubleVector dx = fromArray(SPECIES, x, i).sub(centreX);
      DoubleVector dy = fromArray(SPECIES, y, i).sub(centreY);
      DoubleVector dz = fromArray(SPECIES, z, i).sub(centreZ);
      dx.mul(dx).add(dy.mul(dy)).add(dz.mul(dz)).intoArray(out, i);
    }
  }

  @Override
  public void roughSquares(int[] keys, float[][] points, float[] centres, int rows, int to) {
    // From 2²³ on, floats are whole numbers and count up in their lowest bits.
    FloatVector rounder = FloatVector.broadcast(FLOATS, 0x1p23f);
    for (int i = 0; i < to; i += KEY_STEP) {
      FloatVector x = FloatVector.fromArray(FLOATS, points[0], i);
      FloatVector y = FloatVector.fromArray(FLOATS, points[1], i);
      FloatVector z = FloatVector.fromArray(FLOATS, points[2], i);
      for (int j = 0; j < rows; j++) {
        FloatVector dx = x.sub(FloatVector.broadcast(FLOATS, centres[3 * j]));
        FloatVector dy = y.sub(FloatVector.broadcast(FLOATS, centres[3 * j + 1]));
        FloatVector dz = z.sub(FloatVector.broadcast(FLOATS, centres[3 * j + 2]));
        dx.fma(dx, dy.fma(dy, dz.fma(dz, rounder)))
            .reinterpretAsInts()
            .sub(IntVector.broadcast(INTS, Float.floatToRawIntBits(0x1p23f)))
            .intoArray(keys, j * WIDTH + i);
      }
    }
  }

  @Override
  public void enclose(int[] low, int[] high, int[] keys, int rows, int to) {
    for (int i = 0; i < to; i += KEY_STEP) {
      IntVector least = IntVector.fromArray(INTS, keys, i);
      IntVector greatest = least;
      for (int j = 1; j < rows; j++) {
        IntVector key = IntVector.fromArray(INTS, keys, j * WIDTH + i);
        least = least.min(key);
        greatest = greatest.max(key);
      }
      least.intoArray(low, i);
      greatest.intoArray(high, i);
    }
  }

  @Override
  public void bisect(int[] low, int[] high, int[] keys, int rows, int wanted, int to) {
    // Masks are slow in Java 17, so a comparison is the sign of a difference: −1 or 0.
    for (int i = 0; i < to; i += KEY_STEP) {
      IntVector below = IntVector.fromArray(INTS, low, i);
      IntVector above = IntVector.fromArray(INTS, high, i);
      IntVector middle = below.add(above).lanewise(ASHR, 1);
      IntVector excess = IntVector.broadcast(INTS, rows - wanted - 1);
      for (int j = 0; j < rows; j++) {
        IntVector key = IntVector.fromArray(INTS, keys, j * WIDTH + i);
        excess = excess.add(middle.sub(key).lanewise(ASHR, 31));
      }
      IntVector fits = excess.lanewise(ASHR, 31);
      below.add(middle.sub(below).and(fits)).intoArray(low, i);
      middle.add(above.sub(middle).and(fits)).intoArray(high, i);
    }
  }

  @Override
  public void atMost(int[] out, int[] keys, int first, int end, int[] limit, int to) {
    for (int i = 0; i < to; i += KEY_STEP) {
      IntVector beyond = IntVector.fromArray(INTS, limit, i).add(IntVector.broadcast(INTS, 1));
      IntVector bits = IntVector.broadcast(INTS, 0);
      for (int j = end - 1; j >= first; j--) {
        IntVector key = IntVector.fromArray(INTS, keys, j * WIDTH + i);
        bits = bits.add(bits).sub(key.sub(beyond).lanewise(ASHR, 31));
      }
      bits.intoArray(out, i);
    }
  }

  @Override
  public void root(double[] out, double[] in, double factor, int from, int to) {
    DoubleVector factors = broadcast(SPECIES, factor);
    for (int i = from; i < to; i += STEP) {
      fromArray(SPECIES, in, i).sqrt().mul(factors).intoArray(out, i);
    }
  }

  @Override
  public void distances(
      double[] out, double[][] points, double[] centre, double factor, int from, int to) {
    double[] x = points[0];
    double[] y = points[1];
    double[] z = points[2];
    DoubleVector centreX = broadcast(SPECIES, centre[0]);
    DoubleVector centreY = broadcast(SPECIES, centre[1]);
    DoubleVector centreZ = broadcast(SPECIES, centre[2]);
    DoubleVector factors = broadcast(SPECIES, factor);
    for (int i = from; i < to; i += STEP) {
      DoubleVector dx = fromArray(SPECIES, x, i).sub(centreX);
      DoubleVector dy = fromArray(SPECIES, y, i).sub(centreY);
      DoubleVector dz = fromArray(SPECIES, z, i).sub(centreZ);
      dx.fma(dx, dy.fma(dy, dz.mul(dz))).sqrt().mul(factors).intoArray(out, i);
    }
  }

  @Override
  public void decay(double[] out, double[] u, double[] c, int from, int to) {
    // exp(−u) = 2^k exp(r), with |r| at most ln 2 / 2, where Taylor's series to r^12 is exact. Its
    // even and odd powers are summed apart, which halves the wait for them.
    DoubleVector c0 = broadcast(SPECIES, c[0]);
    DoubleVector c1 = broadcast(SPECIES, c[1]);
    DoubleVector c2 = broadcast(SPECIES, c[2]);
    LongVector deepest = broadcast(SPECIES, DEEPEST).reinterpretAsLongs();
    for (int i = from; i < to; i += STEP) {
      // Positive doubles are in the order of their bits, whose minimum is the quicker to take.
      DoubleVector at =
          fromArray(SPECIES, u, i).reinterpretAsLongs().min(deepest).reinterpretAsDoubles();
      DoubleVector rounded = at.fma(broadcast(SPECIES, -1 / LN2_HIGH), broadcast(SPECIES, ROUNDER));
      DoubleVector k = rounded.sub(broadcast(SPECIES, ROUNDER));
      DoubleVector minusR =
          k.fma(broadcast(SPECIES, LN2_LOW), k.fma(broadcast(SPECIES, LN2_HIGH), at));
      DoubleVector square = minusR.mul(minusR);
      DoubleVector even =
          square
              .fma(broadcast(SPECIES, 1.0 / 479_001_600), broadcast(SPECIES, 1.0 / 3_628_800))
              .fma(square, broadcast(SPECIES, 1.0 / 40_320))
              .fma(square, broadcast(SPECIES, 1.0 / 720))
              .fma(square, broadcast(SPECIES, 1.0 / 24))
              .fma(square, broadcast(SPECIES, 0.5))
              .fma(square, broadcast(SPECIES, 1.0));
      DoubleVector odd =
          square
              .fma(broadcast(SPECIES, -1.0 / 39_916_800), broadcast(SPECIES, -1.0 / 362_880))
              .fma(square, broadcast(SPECIES, -1.0 / 5_040))
              .fma(square, broadcast(SPECIES, -1.0 / 120))
              .fma(square, broadcast(SPECIES, -1.0 / 6))
              .fma(square, broadcast(SPECIES, -1.0));
      odd.fma(minusR, even)
          .reinterpretAsLongs()
          .add(rounded.reinterpretAsLongs().lanewise(LSHL, 52))
          .reinterpretAsDoubles()
          .mul(at.fma(c2, c1).fma(at, c0))
          .intoArray(out, i);
    }
  }

  @Override
  public void belowOne(double[] out, double[] in, int from, int to) {
    for (int i = from; i < to; i += STEP) {
      broadcast(SPECIES, 0.0)
          .blend(
              broadcast(SPECIES, 1.0),
              fromArray(SPECIES, in, i).compare(LT, broadcast(SPECIES, 1.0)))
          .intoArray(out, i);
    }
  }

  @Override
  public void cubic(double[] out, double[] u, double[] envelope, double[] c, int from, int to) {
    DoubleVector c0 = broadcast(SPECIES, c[0]);
    DoubleVector c1 = broadcast(SPECIES, c[1]);
    DoubleVector c2 = broadcast(SPECIES, c[2]);
    DoubleVector c3 = broadcast(SPECIES, c[3]);
    for (int i = from; i < to; i += STEP) {
      DoubleVector at = fromArray(SPECIES, u, i);
      c3.fma(at, c2).fma(at, c1).fma(at, c0).mul(fromArray(SPECIES, envelope, i)).intoArray(out, i);
    }
  }

  @Override
  public void scale(double[] out, double[] in, double factor, int from, int to) {
    DoubleVector factors = broadcast(SPECIES, factor);
    for (int i = from; i < to; i += STEP) {
      fromArray(SPECIES, in, i).mul(factors).intoArray(out, i);
    }
  }

  @Override
  public void addScaled(double[] out, double[] in, double factor, int from, int to) {
    DoubleVector factors = broadcast(SPECIES, factor);
    for (int i = from; i < to; i += STEP) {
      fromArray(SPECIES, in, i).fma(factors, fromArray(SPECIES, out, i)).intoArray(out, i);
    }
  }

  @Override
  public void multiply(double[] out, double[] first, double[] second, int to) {
    for (int i = 0; i < to; i += STEP) {
      fromArray(SPECIES, first, i).mul(fromArray(SPECIES, second, i)).intoArray(out, i);
    }
  }

  @Override
  public void invert(double[] out, double[] in, int to) {
    for (int i = 0; i < to; i += STEP) {
      broadcast(SPECIES, 1.0).div(fromArray(SPECIES, in, i)).intoArray(out, i);
    }
  }

  @Override
  public double dot(double[] first, double[] second, int to) {
    DoubleVector sums = broadcast(SPECIES, 0.0);
    int i = 0;
    for (; i + STEP <= to; i += STEP) {
      sums = fromArray(SPECIES, first, i).fma(fromArray(SPECIES, second, i), sums);
    }
    double sum = sums.reduceLanes(ADD);
    for (; i < to; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  @Override
  public void eliminate(
      double[] out,
      double[] by,
      double[][] rows,
      int first,
      int end,
      double factor,
      int from,
      int to) {
    DoubleVector factors = broadcast(SPECIES, factor);
    int i = from;
    for (; i + 2 * STEP < to; i += 4 * STEP) {
      DoubleVector a = fromArray(SPECIES, out, i);
      DoubleVector b = fromArray(SPECIES, out, i + STEP);
      DoubleVector c = fromArray(SPECIES, out, i + 2 * STEP);
      DoubleVector d = fromArray(SPECIES, out, i + 3 * STEP);
      for (int j = first; j < end; j++) {
        double[] row = rows[j];
        DoubleVector weight = broadcast(SPECIES, -by[j]);
        a = fromArray(SPECIES, row, i).fma(weight, a);
        b = fromArray(SPECIES, row, i + STEP).fma(weight, b);
        c = fromArray(SPECIES, row, i + 2 * STEP).fma(weight, c);
        d = fromArray(SPECIES, row, i + 3 * STEP).fma(weight, d);
      }
      a.mul(factors).intoArray(out, i);
      b.mul(factors).intoArray(out, i + STEP);
      c.mul(factors).intoArray(out, i + 2 * STEP);
      d.mul(factors).intoArray(out, i + 3 * STEP);
    }
    for (; i < to; i += STEP) {
      DoubleVector a = fromArray(SPECIES, out, i);
      for (int j = first; j < end; j++) {
        a = fromArray(SPECIES, rows[j], i).fma(broadcast(SPECIES, -by[j]), a);
      }
      a.mul(factors).intoArray(out, i);
    }
  }

  @Override
  public void eliminateFour(
      double[][] out,
      double[][] by,
      int at,
      double[][] rows,
      int first,
      int end,
      int from,
      int to) {
    double[] byA = by[at];
    double[] byB = by[at + 1];
    double[] byC = by[at + 2];
    double[] byD = by[at + 3];
    for (int i = from; i < to; i += 2 * STEP) {
      DoubleVector a0 = broadcast(SPECIES, 0.0);
      DoubleVector a1 = a0;
      DoubleVector b0 = a0;
      DoubleVector b1 = a0;
      DoubleVector c0 = a0;
      DoubleVector c1 = a0;
      DoubleVector d0 = a0;
      DoubleVector d1 = a0;
      for (int j = first; j < end; j++) {
        DoubleVector left = fromArray(SPECIES, rows[j], i);
        DoubleVector right = fromArray(SPECIES, rows[j], i + STEP);
        DoubleVector weight = broadcast(SPECIES, byA[j]);
        a0 = left.fma(weight, a0);
        a1 = right.fma(weight, a1);
        weight = broadcast(SPECIES, byB[j]);
        b0 = left.fma(weight, b0);
        b1 = right.fma(weight, b1);
        weight = broadcast(SPECIES, byC[j]);
        c0 = left.fma(weight, c0);
        c1 = right.fma(weight, c1);
        weight = broadcast(SPECIES, byD[j]);
        d0 = left.fma(weight, d0);
        d1 = right.fma(weight, d1);
      }
      double[] row = out[at];
      fromArray(SPECIES, row, i).sub(a0).intoArray(row, i);
      fromArray(SPECIES, row, i + STEP).sub(a1).intoArray(row, i + STEP);
      row = out[at + 1];
      fromArray(SPECIES, row, i).sub(b0).intoArray(row, i);
      fromArray(SPECIES, row, i + STEP).sub(b1).intoArray(row, i + STEP);
      row = out[at + 2];
      fromArray(SPECIES, row, i).sub(c0).intoArray(row, i);
      fromArray(SPECIES, row, i + STEP).sub(c1).intoArray(row, i + STEP);
      row = out[at + 3];
      fromArray(SPECIES, row, i).sub(d0).intoArray(row, i);
      fromArray(SPECIES, row, i + STEP).sub(d1).intoArray(row, i + STEP);
    }
  }

  @Override
  public void subtractProducts(
      double[] out, double[][] left, double[][] right, int first, int end, int to) {
    int i = 0;
    for (; i + 2 * STEP < to; i += 4 * STEP) {
      DoubleVector a = broadcast(SPECIES, 0.0);
      DoubleVector b = a;
      DoubleVector c = a;
      DoubleVector d = a;
      for (int j = first; j < end; j++) {
        double[] one = left[j];
        double[] other = right[j];
        a = fromArray(SPECIES, one, i).fma(fromArray(SPECIES, other, i), a);
        b = fromArray(SPECIES, one, i + STEP).fma(fromArray(SPECIES, other, i + STEP), b);
        c = fromArray(SPECIES, one, i + 2 * STEP).fma(fromArray(SPECIES, other, i + 2 * STEP), c);
        d = fromArray(SPECIES, one, i + 3 * STEP).fma(fromArray(SPECIES, other, i + 3 * STEP), d);
      }
      fromArray(SPECIES, out, i).sub(a).intoArray(out, i);
      fromArray(SPECIES, out, i + STEP).sub(b).intoArray(out, i + STEP);
      fromArray(SPECIES, out, i + 2 * STEP).sub(c).intoArray(out, i + 2 * STEP);
      fromArray(SPECIES, out, i + 3 * STEP).sub(d).intoArray(out, i + 3 * STEP);
    }
    for (; i < to; i += STEP) {
      DoubleVector a = broadcast(SPECIES, 0.0);
      for (int j = first; j < end; j++) {
        a = fromArray(SPECIES, left[j], i).fma(fromArray(SPECIES, right[j], i), a);
      }
      fromArray(SPECIES, out, i).sub(a).intoArray(out, i);
    }
  }

  @Override
  public void combine(double[] out, double[] by, double[] packed, int rows, int to) {
    int i = 0;
    for (; i + 2 * STEP < to; i += 4 * STEP) {
      DoubleVector a = fromArray(SPECIES, out, i);
      DoubleVector b = fromArray(SPECIES, out, i + STEP);
      DoubleVector c = fromArray(SPECIES, out, i + 2 * STEP);
      DoubleVector d = fromArray(SPECIES, out, i + 3 * STEP);
      for (int j = 0; j < rows; j++) {
        DoubleVector weight = broadcast(SPECIES, by[j]);
        int start = j * to + i;
        a = fromArray(SPECIES, packed, start).fma(weight, a);
        b = fromArray(SPECIES, packed, start + STEP).fma(weight, b);
        c = fromArray(SPECIES, packed, start + 2 * STEP).fma(weight, c);
        d = fromArray(SPECIES, packed, start + 3 * STEP).fma(weight, d);
      }
      a.intoArray(out, i);
      b.intoArray(out, i + STEP);
      c.intoArray(out, i + 2 * STEP);
      d.intoArray(out, i + 3 * STEP);
    }
    for (; i < to; i += STEP) {
      DoubleVector sum = fromArray(SPECIES, out, i);
      for (int j = 0; j < rows; j++) {
        sum = fromArray(SPECIES, packed, j * to + i).fma(broadcast(SPECIES, by[j]), sum);
      }
      sum.intoArray(out, i);
    }
  }

  @Override
  public void addProduct(double[] out, double[] first, double[] second, int to) {
    for (int i = 0; i < to; i += STEP) {
      fromArray(SPECIES, first, i)
          .fma(fromArray(SPECIES, second, i), fromArray(SPECIES, out, i))
          .intoArray(out, i);
    }
  }

  @Override
  public int strip() {
    return 2 * STEP;
  }

  @Override
  public void pick(double[] out, int from, double[] by, double[] strip, char[] places) {
    VectorStrips.pick(out, from, by, strip, places);
  }

  @Override
  public void lowerTimes(double[] out, double[] lower, double[] in, int size) {
    VectorTriangles.lowerTimes(out, lower, in, size);
  }

  @Override
  public void upperTimes(double[] out, double[] lower, double[] in, int size) {
    VectorTriangles.upperTimes(out, lower, in, size);
  }

  @Override
  public void polynomials(
      double[] strip,
      double[][] points,
      int from,
      double[] centres,
      int[] which,
      double[][] pieces) {
    VectorStrips.polynomials(strip, points, from, centres, which, pieces);
  }

  @Override
  public String toString() {
    return SPECIES.vectorBitSize() + "-bit vectors";
  }
}
