package io.krigestream.kriging.space;

/**
 * Where the neighbours of a patch's targets can lie.
 *
 * <p>Measure positions from the centre of the patch's box, and let q be any fixed point. A target t
 * ranks sensors s by |s − t|², and so equally by the <em>key</em> |s|² − 2t·(s − q). The key is
 * linear in t, so its extremes over the box are plain to see. If some {@code count} sensors never
 * have a key above a ceiling, no sensor whose key is always above it is a neighbour. With q amid
 * those sensors, the bound stays tight for a patch that looks at a dense city from far away.
 */
public final class Reach {
  /** Widens each bound by far more than rounding can move it. */
  private static final double SLACK = 1e-12;

  private final double[] centre;
  private final double[] half;
  private final double[] pivot = new double[3];
  private final double radius;
  private final double ceiling;
  private final double slack;
  private final double spread;
  private final int[] nearest;

  /**
   * Bounds the neighbours from the sensors nearest the box's centre.
   *
   * @param full whether there are as many of those as a target takes
   */
  Reach(Box box, double radius, double[] embedded, int[] nearest, boolean full) {
    this.centre = box.centre();
    this.half = box.half();
    this.radius = radius;
    this.nearest = full ? nearest : new int[0];
    double farthest = 0;
    for (int sensor : this.nearest) {
      double square = 0;
      for (int axis = 0; axis < 3; axis++) {
        double offset = embedded[3 * sensor + axis] - centre[axis];
        pivot[axis] += offset;
        square += offset * offset;
      }
      farthest = square > farthest ? square : farthest;
    }
    for (int axis = 0; axis < 3 && full; axis++) {
      pivot[axis] /= nearest.length;
    }
    double highest = full ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    for (int sensor : this.nearest) {
      double key = key(embedded, sensor, 1);
      highest = key > highest ? key : highest;
    }
    slack = SLACK * (farthest + box.radius() * box.radius());
    ceiling = highest + slack;
    double typical = full ? Math.min(radius, Math.sqrt(farthest)) : radius;
    spread = box.radius() > 0 ? box.radius() / typical : 0;
  }

  /** The sensors nearest the centre, starting with the farthest; or none if they are too few. */
  int[] nearest() {
    return nearest;
  }

  /** The size of the patch over that of a neighbourhood. Above 1, its targets share little. */
  public double spread() {
    return spread;
  }

  /** Whether the {@code index}th of some embedded positions might be a neighbour. */
  public boolean admits(double[] embedded, int index) {
    boolean ranks = key(embedded, index, -1) <= ceiling;
    return radius == Double.POSITIVE_INFINITY
        ? ranks
        : ranks && square(embedded, index, -1) <= radius * radius * (1 + SLACK);
  }

  /** Whether a position is inside the patch's box, or within a tolerance of it along each axis. */
  public boolean touches(double[] embedded, int index, double tolerance) {
    boolean touches = true;
    for (int axis = 0; axis < 3; axis++) {
      touches &= Math.abs(embedded[3 * index + axis] - centre[axis]) <= half[axis] + tolerance;
    }
    return touches;
  }

  /** Whether any position might be, between three lowest coordinates and then three highest. */
  boolean admitsAny(double[] bounds, int offset) {
    double key = 0;
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double low = bounds[offset + axis] - centre[axis];
      double high = bounds[offset + 3 + axis] - centre[axis];
      // Along an axis the key is the lower of two parabolas, with their troughs at the box's sides.
      double h = half[axis];
      double pastRight = Box.positivePart(low - h);
      double pastLeft = Box.positivePart(-h - high);
      double right = pastRight + Box.positivePart(h - high);
      double left = pastLeft + Box.positivePart(low + h);
      double tilt = 2 * h * pivot[axis];
      key += Math.min(right * right + tilt, left * left - tilt) - h * h;
      square += pastRight * pastRight + pastLeft * pastLeft;
    }
    return key <= ceiling + slack && square <= radius * radius * (1 + SLACK);
  }

  /** Sorts the admitted sensors, which ascend, into those that every target takes and the rest. */
  Candidates classify(double[] embedded, int[] admitted) {
    // The sensors nearest the centre have keys of at most the last one's there. Any that always
    // stays below all the others is always among the nearest.
    double edge = nearest.length == 0 ? Double.POSITIVE_INFINITY : key(embedded, nearest[0], 0);
    double floor = Double.POSITIVE_INFINITY;
    for (int sensor : admitted) {
      // Inner sensors are set aside by arithmetic, since a branch on them could not be predicted.
      int inner = key(embedded, sensor, 0) >= edge - slack ? 0 : 1;
      double least = key(embedded, sensor, -1) - slack + inner * Double.MAX_VALUE;
      floor = least < floor ? least : floor;
    }
    int[] sensors = new int[admitted.length];
    int sure = 0;
    int open = 0;
    for (int sensor : admitted) {
      int always = key(embedded, sensor, 1) < floor ? 1 : 0;
      if (radius < Double.POSITIVE_INFINITY) {
        always &= square(embedded, sensor, 1) < radius * radius * (1 - SLACK) ? 1 : 0;
      }
      sensors[sure] = sensor;
      admitted[open] = sensor;
      sure += always;
      open += 1 - always;
    }
    System.arraycopy(admitted, 0, sensors, sure, open);
    return new Candidates(sensors, sure);
  }

  /** A sensor's least key over the box (side −1), its key at the centre (0) or its greatest (1). */
  private double key(double[] embedded, int index, int side) {
    double x = embedded[3 * index] - centre[0];
    double y = embedded[3 * index + 1] - centre[1];
    double z = embedded[3 * index + 2] - centre[2];
    double swing =
        half[0] * Math.abs(x - pivot[0])
            + half[1] * Math.abs(y - pivot[1])
            + half[2] * Math.abs(z - pivot[2]);
    return x * x + y * y + z * z + 2 * side * swing;
  }

  /** A sensor's least (side −1) or greatest (1) squared distance from the box. */
  private double square(double[] embedded, int index, int side) {
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double offset = Math.abs(embedded[3 * index + axis] - centre[axis]);
      double gap = Box.positivePart(offset + side * half[axis]);
      square += gap * gap;
    }
    return square;
  }
}
