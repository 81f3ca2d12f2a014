package io.krigestream.kriging.lanes;

import java.util.Arrays;

/** {@link Lanes} in ordinary loops. */
final class PlainLanes implements Lanes {
  static final Lanes INSTANCE = new PlainLanes();
  private static final int STRIP = 16;

  @Override
  public void squares(double[] out, double[][] points, double[] centre, int from, int to) {
    for (int i = from; i < to; i++) {
      double dx = points[0][i] - centre[0];
      double dy = points[1][i] - centre[1];
      double dz = points[2][i] - centre[2];
      out[i] = dx * dx + dy * dy + dz * dz;
    }
  }

  @Override
  public void roughSquares(int[] keys, float[][] points, float[] centres, int rows, int to) {
    for (int j = 0; j < rows; j++) {
      for (int i = 0; i < to; i++) {
        float dx = points[0][i] - centres[3 * j];
        float dy = points[1][i] - centres[3 * j + 1];
        float dz = points[2][i] - centres[3 * j + 2];
        keys[j * WIDTH + i] = (int) (dx * dx + dy * dy + dz * dz);
      }
    }
  }

  @Override
  public void enclose(int[] low, int[] high, int[] keys, int rows, int to) {
    for (int i = 0; i < to; i++) {
      int least = keys[i];
      int greatest = least;
      for (int j = 1; j < rows; j++) {
        least = Math.min(least, keys[j * WIDTH + i]);
        greatest = Math.max(greatest, keys[j * WIDTH + i]);
      }
      low[i] = least;
      high[i] = greatest;
    }
  }

  @Override
  public void bisect(int[] low, int[] high, int[] keys, int rows, int wanted, int to) {
    for (int i = 0; i < to; i++) {
      int middle = (low[i] + high[i]) >> 1;
      int above = 0;
      for (int j = 0; j < rows; j++) {
        above += isAbove(keys[j * WIDTH + i], middle);
      }
      int[] moved = rows - above > wanted ? high : low;
      moved[i] = middle;
    }
  }

  @Override
  public void atMost(int[] out, int[] keys, int first, int end, int[] limit, int to) {
    for (int i = 0; i < to; i++) {
      int bits = 0;
      for (int j = end - 1; j >= first; j--) {
        bits = 2 * bits + 1 - isAbove(keys[j * WIDTH + i], limit[i]);
      }
      out[i] = bits;
    }
  }

  @Override
  public void root(double[] out, double[] in, double factor, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = factor * Math.sqrt(in[i]);
    }
  }

  @Override
  public void distances(
      double[] out, double[][] points, double[] centre, double factor, int from, int to) {
    squares(out, points, centre, from, to);
    root(out, out, factor, from, to);
  }

  @Override
  public void decay(double[] out, double[] u, double[] c, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = u[i] > 800 ? 0 : Math.exp(-u[i]) * ((c[2] * u[i] + c[1]) * u[i] + c[0]);
    }
  }

  @Override
  public void belowOne(double[] out, double[] in, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = in[i] < 1 ? 1 : 0;
    }
  }

  @Override
  public void cubic(double[] out, double[] u, double[] envelope, double[] c, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = envelope[i] * (((c[3] * u[i] + c[2]) * u[i] + c[1]) * u[i] + c[0]);
    }
  }

  @Override
  public void scale(double[] out, double[] in, double factor, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = factor * in[i];
    }
  }

  @Override
  public void addScaled(double[] out, double[] in, double factor, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += factor * in[i];
    }
  }

  @Override
  public void multiply(double[] out, double[] first, double[] second, int to) {
    for (int i = 0; i < to; i++) {
      out[i] = first[i] * second[i];
    }
  }

  @Override
  public void invert(double[] out, double[] in, int to) {
    for (int i = 0; i < to; i++) {
      out[i] = 1 / in[i];
    }
  }

  @Override
  public double dot(double[] first, double[] second, int to) {
    double sum = 0;
    for (int i = 0; i < to; i++) {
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
    // Four lanes at a time keep their sums in registers.
    for (int i = from; i < to; i += 4) {
      double a = out[i];
      double b = out[i + 1];
      double c = out[i + 2];
      double d = out[i + 3];
      for (int j = first; j < end; j++) {
        double[] row = rows[j];
        a -= by[j] * row[i];
        b -= by[j] * row[i + 1];
        c -= by[j] * row[i + 2];
        d -= by[j] * row[i + 3];
      }
      out[i] = factor * a;
      out[i + 1] = factor * b;
      out[i + 2] = factor * c;
      out[i + 3] = factor * d;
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
    for (int i = at; i < at + 4; i++) {
      eliminate(out[i], by[i], rows, first, end, 1, from, to);
    }
  }

  @Override
  public void subtractProducts(
      double[] out, double[][] left, double[][] right, int first, int end, int to) {
    for (int j = first; j < end; j++) {
      double[] one = left[j];
      double[] other = right[j];
      for (int i = 0; i < to; i++) {
        out[i] -= one[i] * other[i];
      }
    }
  }

  @Override
  public void combine(double[] out, double[] by, double[] packed, int rows, int to) {
    for (int j = 0; j < rows; j++) {
      double weight = by[j];
      for (int i = 0; i < to; i++) {
        out[i] += weight * packed[j * to + i];
      }
    }
  }

  @Override
  public void addProduct(double[] out, double[] first, double[] second, int to) {
    for (int i = 0; i < to; i++) {
      out[i] += first[i] * second[i];
    }
  }

  @Override
  public int strip() {
    return STRIP;
  }

  @Override
  public void pick(double[] out, int from, double[] by, double[] strip, char[] places) {
    for (int i = 0; i < STRIP; i += 4) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int j = 0; j < places.length; j++) {
        int at = places[j] + i;
        a += by[j] * strip[at];
        b += by[j] * strip[at + 1];
        c += by[j] * strip[at + 2];
        d += by[j] * strip[at + 3];
      }
      out[from + i] += a;
      out[from + i + 1] += b;
      out[from + i + 2] += c;
      out[from + i + 3] += d;
    }
  }

  @Override
  public void lowerTimes(double[] out, double[] lower, double[] in, int size) {
    for (int i = 0; i < size; i++) {
      int start = LowerRows.start(i);
      double sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += lower[start + j] * in[j];
      }
      out[i] = sum;
    }
  }

  @Override
  public void upperTimes(double[] out, double[] lower, double[] in, int size) {
    Arrays.fill(out, 0, size, 0);
    for (int i = 0; i < size; i++) {
      int start = LowerRows.start(i);
      for (int j = 0; j <= i; j++) {
        out[j] += lower[start + j] * in[i];
      }
    }
  }

  @Override
  public void polynomials(
      double[] strip,
      double[][] points,
      int from,
      double[] centres,
      int[] which,
      double[][] pieces) {
    for (int j = 0; j < pieces.length; j++) {
      double[] c = pieces[j];
      int centre = 3 * which[j];
      for (int i = 0; i < STRIP; i++) {
        double dx = points[0][from + i] - centres[centre];
        double dy = points[1][from + i] - centres[centre + 1];
        double dz = points[2][from + i] - centres[centre + 2];
        double t = Math.sqrt(dx * dx + dy * dy + dz * dz) - c[DEGREE + 1];
        double upper = (((c[9] * t + c[8]) * t + c[7]) * t + c[6]) * t + c[5];
        strip[j * STRIP + i] = ((((upper * t + c[4]) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0];
      }
    }
  }

  @Override
  public String toString() {
    return "plain loops";
  }

  /** 1 or 0, from the sign of a difference, since a branch here could not be predicted. */
  private static int isAbove(int key, int limit) {
    return (limit - key) >>> 31;
  }
}
