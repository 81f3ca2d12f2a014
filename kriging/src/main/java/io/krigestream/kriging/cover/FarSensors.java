package io.krigestream.kriging.cover;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.space.SensorIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses the far sensors of one cover's cubes, which stand for all the field beyond the near ones.
 */
final class FarSensors {
  static final BitSet NONE_TAKEN = new BitSet();

  /** Far sensors are sought on rings this many times as wide as the near ones reach. */
  private static final double[] RINGS = {1.5, 3, 7};

  /** In a gap between clusters the map rests on the far sensors, so a cube there takes more. */
  private static final double[] RINGS_IN_GAP = {1, 1.4, 2, 3, 5, 9};

  private static final int PER_RING = 8;

  /** By half steps around a ring, since each ring's points stand between the last one's. */
  private static final double[] COSINES = aroundRing(Math::cos);

  private static final double[] SINES = aroundRing(Math::sin);

  private record RingPoint(double x, double y, double z) {}

  private final SensorIndex index;
  private final double unit;
  private final BitSet taken = new BitSet();
  private final Map<RingPoint, int[]> nearestToRingPoints = new HashMap<>();

  /**
   * @param unit the length that the lattices of ring points are powers of two of
   */
  FarSensors(SensorIndex index, double unit) {
    this.index = index;
    this.unit = unit;
  }

  /**
   * The near sensors, which reach to an edge, and the nearest other to each of some points on
   * rings.
   */
  int[] addTo(double[] centre, int[] near, double edge) {
    boolean inGap = CovarianceFunction.distance(centre, 0, index.embedded(), near[0]) > edge / 2;
    double[] rings = inGap ? RINGS_IN_GAP : RINGS;
    int[] sensors = Arrays.copyOf(near, near.length + rings.length * PER_RING);
    int count = near.length;
    for (int sensor : near) {
      taken.set(sensor);
    }
    double[] point = centre.clone();
    for (int ring = 0; ring < rings.length; ring++) {
      double radius = rings[ring] * edge;
      // Rounding the points to a lattice gives adjacent cubes mostly the same far sensors.
      double step = Math.scalb(unit, Math.getExponent(radius / unit) - (inGap ? 2 : 1));
      for (int direction = 0; direction < PER_RING; direction++) {
        int bearing = 2 * direction + ring;
        point[0] = step * (Math.floor((centre[0] + radius * COSINES[bearing]) / step) + 0.5);
        point[1] = step * (Math.floor((centre[1] + radius * SINES[bearing]) / step) + 0.5);
        for (int sensor : nearestFree(point)) {
          sensors[count++] = sensor;
          taken.set(sensor);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      taken.clear(sensors[i]);
    }
    return Arrays.copyOf(sensors, count);
  }

  /** The nearest sensor that is not taken, if there is any. */
  private int[] nearestFree(double[] point) {
    int[] nearest =
        nearestToRingPoints.computeIfAbsent(
            new RingPoint(point[0], point[1], point[2]),
            unused -> index.nearest(point, 1, NONE_TAKEN));
    return taken.get(nearest[0]) ? index.nearest(point, 1, taken) : nearest;
  }

  private static double[] aroundRing(DoubleUnaryOperator ofAngle) {
    return IntStream.range(0, 2 * PER_RING + RINGS_IN_GAP.length)
        .mapToDouble(bearing -> ofAngle.applyAsDouble(Math.PI * bearing / PER_RING))
        .toArray();
  }
}
