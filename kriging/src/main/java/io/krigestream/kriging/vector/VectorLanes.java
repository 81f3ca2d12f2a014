package io.krigestream.kriging.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;

import io.krigestream.kriging.lanes.Lanes;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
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

  /** Adding this rounds a double to a whole number, which then stands in its lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double LN2_HIGH = 0x1.62e42fefa39efp-1;
  private static final double LN2_LOW = 0x1.abc9e3b39803fp-56;

  /** e to the minus this is nil beside any covariance, and its square is still a normal double. */
  private static final double DEEPEST = 200;

  private static final double[] BITS =
      IntStream.range(0, 32).mapToDouble(bit -> Math.scalb(1.0, bit)).toArray();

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
  public void enclose(double[] low, double[] high, double[] row, int to) {
    for (int i = 0; i < to; i += STEP) {
      DoubleVector value = fromArray(SPECIES, row, i);
      value.min(fromArray(SPECIES, low, i)).intoArray(low, i);
      value.max(fromArray(SPECIES, high, i)).intoArray(high, i);
    }
  }

  @Override
  public void countAtMost(double[] out, double[][] rows, int count, double[] limit, int to) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    DoubleVector one = broadcast(SPECIES, 1.0);
    for (int i = 0; i < to; i += 2 * STEP) {
      DoubleVector firstLimit = fromArray(SPECIES, limit, i);
      DoubleVector secondLimit = fromArray(SPECIES, limit, i + STEP);
      DoubleVector first = zero;
      DoubleVector second = zero;
      for (int j = 0; j < count; j++) {
        double[] row = rows[j];
        first = first.add(zero.blend(one, fromArray(SPECIES, row, i).compare(LE, firstLimit)));
        second =
            second.add(zero.blend(one, fromArray(SPECIES, row, i + STEP).compare(LE, secondLimit)));
      }
      first.intoArray(out, i);
      second.intoArray(out, i + STEP);
    }
  }

  @Override
  public void bisect(
      double[] low, double[] middle, double[] high, double[] counts, double wanted, int to) {
    for (int i = 0; i < to; i += STEP) {
      VectorMask<Double> tooMany =
          fromArray(SPECIES, counts, i).compare(GT, broadcast(SPECIES, wanted));
      DoubleVector tried = fromArray(SPECIES, middle, i);
      DoubleVector below = tried.blend(fromArray(SPECIES, low, i), tooMany);
      DoubleVector above = fromArray(SPECIES, high, i).blend(tried, tooMany);
      below.intoArray(low, i);
      above.intoArray(high, i);
      below.add(above).mul(broadcast(SPECIES, 0.5)).intoArray(middle, i);
    }
  }

  @Override
  public long atMost(double[] row, double[] limit, int to) {
    // Java 17 has no quick way from a mask to its bits, so they are summed as powers of two.
    DoubleVector zero = broadcast(SPECIES, 0.0);
    long lanes = 0;
    for (int start = 0; start < to; start += BITS.length) {
      DoubleVector sum = zero;
      for (int i = start; i < Math.min(to, start + BITS.length); i += STEP) {
        VectorMask<Double> within =
            fromArray(SPECIES, row, i).compare(LE, fromArray(SPECIES, limit, i));
        sum = sum.add(zero.blend(fromArray(SPECIES, BITS, i - start), within));
      }
      lanes |= (long) sum.reduceLanes(ADD) << start;
    }
    return lanes & (-1L >>> (WIDTH - to));
  }

  @Override
  public void root(double[] out, double[] in, double factor, int from, int to) {
    DoubleVector factors = broadcast(SPECIES, factor);
    for (int i = from; i < to; i += STEP) {
      fromArray(SPECIES, in, i).sqrt().mul(factors).intoArray(out, i);
    }
  }

  @Override
  public void decay(double[] out, double[] in, int from, int to) {
    // exp(−u) = 2^k exp(r), with |r| at most ln 2 / 2, where Taylor's series to r^12 is exact.
    for (int i = from; i < to; i += STEP) {
      DoubleVector u = fromArray(SPECIES, in, i);
      u = u.blend(broadcast(SPECIES, DEEPEST), u.compare(GT, broadcast(SPECIES, DEEPEST)));
      DoubleVector rounded = u.fma(broadcast(SPECIES, -1 / LN2_HIGH), broadcast(SPECIES, ROUNDER));
      DoubleVector k = rounded.sub(broadcast(SPECIES, ROUNDER));
      DoubleVector minusR =
          k.fma(broadcast(SPECIES, LN2_LOW), k.fma(broadcast(SPECIES, LN2_HIGH), u));
      DoubleVector sum =
          minusR.fma(broadcast(SPECIES, 1.0 / 479_001_600), broadcast(SPECIES, -1.0 / 39_916_800));
      sum =
          sum.fma(minusR, broadcast(SPECIES, 1.0 / 3_628_800))
              .fma(minusR, broadcast(SPECIES, -1.0 / 362_880));
      sum =
          sum.fma(minusR, broadcast(SPECIES, 1.0 / 40_320))
              .fma(minusR, broadcast(SPECIES, -1.0 / 5_040));
      sum =
          sum.fma(minusR, broadcast(SPECIES, 1.0 / 720))
              .fma(minusR, broadcast(SPECIES, -1.0 / 120));
      sum = sum.fma(minusR, broadcast(SPECIES, 1.0 / 24)).fma(minusR, broadcast(SPECIES, -1.0 / 6));
      sum =
          sum.fma(minusR, broadcast(SPECIES, 0.5))
              .fma(minusR, broadcast(SPECIES, -1.0))
              .fma(minusR, broadcast(SPECIES, 1.0));
      sum.reinterpretAsLongs()
          .add(rounded.reinterpretAsLongs().lanewise(LSHL, 52))
          .reinterpretAsDoubles()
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
    // Down the rows first: these loads come from main memory, and far apart they wait side by side.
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
  public void lowerTimes(double[][] out, double[] lower, double[][] rows, int size, int to) {
    for (int first = 0; first < size; first += 4) {
      VectorTriangles.fourRows(out, lower, first, Math.min(size, first + 4), rows, to);
    }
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
