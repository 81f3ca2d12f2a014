package io.krigestream.kriging.space;

/**
 * An axis-aligned box of embedded positions.
 *
 * @param half for each axis, how far the box extends to either side of the centre
 */
record Box(double[] centre, double[] half) {
  static Box between(double[] low, double[] high) {
    double[] centre = new double[3];
    double[] half = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      centre[axis] = (low[axis] + high[axis]) / 2;
      half[axis] = Math.max(centre[axis] - low[axis], high[axis] - centre[axis]);
    }
    return new Box(centre, half);
  }

  /** Exactly max(x, 0), with neither a branch nor the care for NaN that makes Math.max slow. */
  static double positivePart(double x) {
    return (x + Math.abs(x)) / 2;
  }

  /** The distance from the centre to a corner. */
  double radius() {
    return Math.sqrt(half[0] * half[0] + half[1] * half[1] + half[2] * half[2]);
  }
}
