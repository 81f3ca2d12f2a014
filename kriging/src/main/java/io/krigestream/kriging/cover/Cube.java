package io.krigestream.kriging.cover;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * One cube of a {@link CubeCover}, with the targets that it has a share in. None of its arrays is
 * to be changed.
 *
 * @param centre in placed coordinates
 * @param reach how far from the centre, along each axis, it has any share
 * @param shares for each of its targets; a target's shares in all cubes sum to 1
 * @param near the sensors nearest to the centre, nearest first
 * @param closeness for each near sensor, a weight that falls from 1 at the centre to 0 beyond the
 *     last
 * @param sensors the near and the far sensors, in ascending order
 */
public record Cube(
    double[] centre,
    double reach,
    int[] targets,
    double[] shares,
    int[] near,
    double[] closeness,
    int[] sensors) {

  /** The cube as some of its targets know it. */
  public Cube only(BitSet some) {
    int[] kept = IntStream.range(0, targets.length).filter(i -> some.get(targets[i])).toArray();
    return new Cube(
        centre,
        reach,
        Arrays.stream(kept).map(i -> targets[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> shares[i]).toArray(),
        near,
        closeness,
        sensors);
  }

  /** Its near sensors, nearest first, and then the far ones. */
  public int[] nearFirst() {
    boolean[] isNear = new boolean[sensors.length];
    for (int sensor : near) {
      isNear[Arrays.binarySearch(sensors, sensor)] = true;
    }
    int[] ordered = Arrays.copyOf(near, sensors.length);
    int count = near.length;
    for (int i = 0; i < sensors.length; i++) {
      if (!isNear[i]) {
        ordered[count++] = sensors[i];
      }
    }
    return ordered;
  }

  /** The memory that it takes, roughly. */
  public long bytes() {
    return 200 + 12L * (targets.length + near.length) + 4L * sensors.length;
  }
}
