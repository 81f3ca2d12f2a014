package io.krigestream.kriging.lanes;

/**
 * The kernel's arithmetic. A <em>row</em> is an array with one number, or <em>lane</em>, for each
 * target of a patch or each sensor of a neighbourhood, and every operation treats the lanes alike.
 *
 * <p>An operation covers the lanes from {@code from}, or 0, up to {@code to}. It may also read and
 * overwrite up to {@link #PADDING} more, though not beyond {@link #WIDTH} if it starts at 0 and
 * ends within that. Rows must be long enough, and what such lanes hold means nothing.
 */
public interface Lanes {
  /** The most targets in a patch, so that a set of them is one {@code long}. */
  int WIDTH = Long.SIZE;

  int PADDING = 16;

  /** That of {@link #polynomials}. */
  int DEGREE = 9;

  /** The quickest implementation that this JVM can run. */
  static Lanes best() {
    return LanesChoice.BEST;
  }

  /** The implementation that needs no vector instructions. */
  static Lanes plain() {
    return PlainLanes.INSTANCE;
  }

  /**
   * The implementation for kriging some targets from some sensors. Vector code is slow until it has
   * been compiled, which takes half a second, so it never repays work of about a millisecond. The
   * two round differently, and so the choice rests on the work alone, and not on what ran before.
   */
  static Lanes toKrige(long targets, int sensors) {
    double products = (double) (targets + sensors) * sensors * sensors;
    return products <= 1e6 ? plain() : best();
  }

  /**
   * Squared distances from a centre to points that are given as three rows. They are rounded as in
   * {@code dx * dx + dy * dy + dz * dz}, so that all searches agree on ties.
   */
  void squares(double[] out, double[][] points, double[] centre, int from, int to);

  /**
   * For each of {@code rows} centres, which are three numbers each, a row of squared distances to
   * the points. They must be below 2²³, and are rounded to within 2. Rows of such <em>keys</em> are
   * {@link #WIDTH} long and packed end to end.
   */
  void roughSquares(int[] keys, float[][] points, float[] centres, int rows, int to);

  /** Sets {@code low} and {@code high} to the least and the greatest of some rows of keys. */
  void enclose(int[] low, int[] high, int[] keys, int rows, int to);

  /**
   * A step of bisection: the middle becomes {@code high} where more than {@code wanted} keys are at
   * most it, and {@code low} elsewhere.
   */
  void bisect(int[] low, int[] high, int[] keys, int rows, int wanted, int to);

  /** out = which of up to 32 rows of keys are at most {@code limit}, with the first as bit 0. */
  void atMost(int[] out, int[] keys, int first, int end, int[] limit, int to);

  /** out = factor √in. */
  void root(double[] out, double[] in, double factor, int from, int to);

  /** out = factor times the distance from a centre to points that are given as three rows. */
  void distances(double[] out, double[][] points, double[] centre, double factor, int from, int to);

  /** out = exp(−u) (c₀ + c₁u + c₂u²), to within 1e-80, where u is not negative. */
  void decay(double[] out, double[] u, double[] c, int from, int to);

  /** out = 1 where in is below 1, and otherwise 0. */
  void belowOne(double[] out, double[] in, int from, int to);

  /** out = envelope · (c₀ + c₁u + c₂u² + c₃u³). */
  void cubic(double[] out, double[] u, double[] envelope, double[] c, int from, int to);

  /** out = factor · in. */
  void scale(double[] out, double[] in, double factor, int from, int to);

  /** out += factor · in. */
  void addScaled(double[] out, double[] in, double factor, int from, int to);

  /** out = first · second. */
  void multiply(double[] out, double[] first, double[] second, int to);

  /** out = 1 / in. */
  void invert(double[] out, double[] in, int to);

  /** The sum of first · second over exactly the lanes up to {@code to}. */
  double dot(double[] first, double[] second, int to);

  /** out = factor · (out − Σ by[j] · rows[j]), for j from {@code first} up to {@code end}. */
  void eliminate(
      double[] out,
      double[] by,
      double[][] rows,
      int first,
      int end,
      double factor,
      int from,
      int to);

  /**
   * out[i] −= Σ by[i][j] · rows[j], for the four i from {@code at} and j from {@code first} up to
   * {@code end}. It loads each row a quarter as often as {@link #eliminate} would.
   */
  void eliminateFour(
      double[][] out, double[][] by, int at, double[][] rows, int first, int end, int from, int to);

  /** out −= Σ left[j] · right[j], for j from {@code first} up to {@code end}. */
  void subtractProducts(
      double[] out, double[][] left, double[][] right, int first, int end, int to);

  /** out += Σ by[j] · row j, of rows that are {@code to} long and packed end to end. */
  void combine(double[] out, double[] by, double[] packed, int rows, int to);

  /** out += first · second. */
  void addProduct(double[] out, double[] first, double[] second, int to);

  /**
   * How many lanes a <em>strip</em> has, which divides {@link #PADDING}. A strip holds those lanes
   * of many rows, end to end, and is small enough to stay in the fastest cache.
   */
  int strip();

  /**
   * out += Σ by[j] · the row of a strip that starts at places[j], in its lanes from {@code from}.
   */
  void pick(double[] out, int from, double[] by, double[] strip, char[] places);

  /**
   * out = L · in, for a matrix L of a size in {@link LowerRows}. The padding of {@code in} must be
   * finite.
   */
  void lowerTimes(double[] out, double[] lower, double[] in, int size);

  /** out = Lᵀ · in likewise. */
  void upperTimes(double[] out, double[] lower, double[] in, int size);

  /**
   * Makes row j of a strip a polynomial in the distance from a centre to the points from {@code
   * from} on, which are given as three rows.
   *
   * @param centres three coordinates for each, of which piece j takes the {@code which[j]}th
   * @param pieces each has its coefficients by rising power, and then the distance that it counts
   *     from
   */
  void polynomials(
      double[] strip,
      double[][] points,
      int from,
      double[] centres,
      int[] which,
      double[][] pieces);
}
