package io.krigestream.kriging.cover;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.model.Roughness;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.SensorIndex;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Covers a tile's targets with cubes that are small where sensors are dense and large where they
 * are sparse.
 *
 * <p>The cubes are the leaves of an octree in placed coordinates, in which the covariance is
 * isotropic. A cube is halved while more than {@link Neighbourhood#NEAR} sensors stand close to it.
 * Each has a share in the targets in and just around it, which fades smoothly to 0, so what is
 * blended by these shares has no cliffs: a partition of unity.
 *
 * <p>The tree hangs on the space's origin and is measured in the covariance's range. So it owes
 * nothing to the tile, and moves and scales with the field. Any subset of the sensors that holds
 * {@link #needed} gives the same cover.
 */
public final class CubeCover {
  /** A cube's share fades out between 1 − this and 1 + this half sides from its centre. */
  private static final double FADE = 0.5;

  /**
   * A cube's near sensors reach at least this many half sides from its centre. That is beyond its
   * faded corners, so a target on a sensor has that sensor in each of its cubes.
   */
  private static final double CLOSE = 2.6;

  /** How many half sides from a cube's centre its faded corners are. */
  private static final double CORNER = (1 + FADE) * Math.sqrt(3);

  /** Under a radius, a cube's half side is at most this share of it. */
  private static final double FINE = 1.0 / 8;

  /** Sensors that nearly coincide do not deepen the tree beyond this share of the range. */
  private static final double SMALLEST = 0x1p-30;

  private final SensorIndex index;
  private final double unit;
  private final boolean far;
  private final double ratio;
  private final Neighbourhood neighbourhood;
  private final PlacedTargets targets;

  /** Whether the cubes are wanted, and not only their sensors. */
  private final boolean withCubes;

  private final List<Cube> cubes = new ArrayList<>();
  private final BitSet needed = new BitSet();
  private final FarSensors farSensors;

  private CubeCover(
      PlacedSensors sensors, Targets targets, Neighbourhood neighbourhood, boolean withCubes) {
    this.index = sensors.index();
    this.unit = sensors.function().covariance().structures().get(0).range();
    this.farSensors = new FarSensors(index, unit);
    this.far = neighbourhood.automatic();
    this.ratio = sensors.function().covariance().anisotropy().ratio();
    this.neighbourhood = neighbourhood;
    this.targets = PlacedTargets.of(sensors, targets);
    this.withCubes = withCubes;
    if (!this.targets.runs().isEmpty() && index.size() > 0) {
      coverFromRoot(sensors.extent());
    }
  }

  /**
   * The cover of some targets. A block counts as its centre, and an area as its points.
   *
   * @param neighbourhood only an automatic one gives the cubes far sensors, and a radius
   */
  public static CubeCover of(PlacedSensors sensors, Targets targets, Neighbourhood neighbourhood) {
    CubeCover cover = new CubeCover(sensors, targets, neighbourhood, true);
    cover.normalise();
    cover.cubes.replaceAll(cover.targets::byTarget);
    return cover;
  }

  /** The sensors of all that cover's cubes, and those that decide how large they are. */
  public static BitSet needed(PlacedSensors sensors, Targets targets, Neighbourhood neighbourhood) {
    return new CubeCover(sensors, targets, neighbourhood, false).needed;
  }

  /** One cube that has all the targets and all the sensors, none of which counts as near. */
  public Cube whole() {
    int[] all = targets.runs().stream().flatMapToInt(run -> Arrays.stream(run.targets())).toArray();
    double[] shares = new double[all.length];
    Arrays.fill(shares, 1);
    int[] sensors = IntStream.range(0, index.size()).toArray();
    return new Cube(
        new double[3], Double.POSITIVE_INFINITY, all, shares, new int[0], new double[0], sensors);
  }

  public List<Cube> cubes() {
    return cubes;
  }

  /** Three placed coordinates for each point or cell that is not masked. Not to be changed. */
  public double[] positions() {
    return targets.positions();
  }

  /**
   * The origin lies a third of the way into a cube at every level, from alternate sides. So cubes
   * of all levels nest, and a root that is large enough may be of any size. A plane field lies well
   * inside one layer of them.
   */
  private void coverFromRoot(double sensorExtent) {
    double extent = Math.max(sensorExtent, targets.extent());
    double half = unit;
    while (half < 8 * extent && half < Double.MAX_VALUE / 64) {
      half *= 4;
    }
    visit(new double[] {half / 3, half / 3, half / 3}, half, targets.runs());
  }

  /** Covers the targets that a cube reaches, and tells whether its sensors halved it. */
  private boolean visit(double[] centre, double half, List<TargetRun> reached) {
    int[] nearest = index.nearest(centre, Neighbourhood.NEAR + 1, FarSensors.NONE_TAKEN);
    double edge =
        nearest.length > Neighbourhood.NEAR
            ? distance(centre, nearest[Neighbourhood.NEAR])
            : Double.POSITIVE_INFINITY;
    boolean crowded = edge < CLOSE * half;
    if (!(crowded || coarse(centre, half, nearest[0])) || half < SMALLEST * unit) {
      addCube(centre, half, reached, nearest, edge);
      return false;
    }
    boolean halvedFurther = false;
    for (int corner = 0; corner < 8; corner++) {
      double[] inner = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        inner[axis] = centre[axis] + ((corner >> axis & 1) == 0 ? -half : half) / 2;
      }
      double reach = (1 + FADE) * half / 2;
      List<TargetRun> some = new ArrayList<>();
      for (TargetRun run : reached) {
        if (run.meets(inner, reach)) {
          some.add(run);
        }
      }
      if (targets.within(some, inner, reach, 1).length > 0) {
        halvedFurther |= visit(inner, half / 2, some);
      }
    }
    // A tile needs the sensors that forced this cut, unless it has those of a smaller cube, which
    // are close to this one too.
    if (!halvedFurther) {
      set(needed, nearest);
    }
    return crowded;
  }

  /** Whether a cube is too large beside the radius, and may have a sensor within it. */
  private boolean coarse(double[] centre, double half, int nearest) {
    double radius = neighbourhood.radius();
    return far
        && half > FINE * radius
        && ratio * distance(centre, nearest) < radius + CORNER * half;
  }

  /**
   * Those of a cube's sensors that are within the radius of all its targets. A sensor then leaves
   * the map as its last cubes fade, and not along a circle. Where they are too few, each target
   * takes what it can reach of them all.
   */
  private int[] inReachOfAll(double[] centre, double half, int[] sensors) {
    double[] placed = index.embedded();
    double reach = neighbourhood.radius() - CORNER * half;
    int[] sure =
        Arrays.stream(sensors)
            .filter(
                sensor -> {
                  double along = placed[3 * sensor] - centre[0];
                  double across = ratio * (placed[3 * sensor + 1] - centre[1]);
                  double up = placed[3 * sensor + 2] - centre[2];
                  return Math.sqrt(along * along + across * across + up * up) < reach;
                })
            .toArray();
    return sure.length >= neighbourhood.minimum() ? sure : sensors;
  }

  private void addCube(
      double[] centre, double half, List<TargetRun> runs, int[] nearest, double edge) {
    int[] near = Arrays.copyOf(nearest, Math.min(nearest.length, Neighbourhood.NEAR));
    int[] sensors =
        far && nearest.length > near.length ? farSensors.addTo(centre, near, edge) : near.clone();
    set(needed, nearest);
    set(needed, sensors);
    if (!withCubes) {
      return;
    }
    Arrays.sort(sensors);
    if (far && Double.isFinite(neighbourhood.radius())) {
      sensors = inReachOfAll(centre, half, sensors);
    }
    double[] closeness = new double[near.length];
    for (int i = 0; i < near.length; i++) {
      closeness[i] = Roughness.closeness(distance(centre, near[i]), edge);
    }
    double reach = (1 + FADE) * half;
    int[] reached = targets.within(runs, centre, reach, Integer.MAX_VALUE);
    cubes.add(
        new Cube(centre, reach, reached, shares(centre, half, reached), near, closeness, sensors));
  }

  private double[] shares(double[] centre, double half, int[] reached) {
    double[] positions = targets.positions();
    double[] shares = new double[reached.length];
    double inverse = 1 / half;
    for (int i = 0; i < shares.length; i++) {
      int at = 3 * reached[i];
      shares[i] =
          fade((positions[at] - centre[0]) * inverse)
              * fade((positions[at + 1] - centre[1]) * inverse)
              * fade((positions[at + 2] - centre[2]) * inverse);
    }
    return shares;
  }

  private static void set(BitSet bits, int[] indices) {
    for (int index : indices) {
      bits.set(index);
    }
  }

  /** 1 well inside a cube, and falling by a smooth step across its side. */
  private static double fade(double offset) {
    double inside = (1 + FADE - Math.abs(offset)) / (2 * FADE);
    return inside >= 1 ? 1 : inside * inside * (3 - 2 * inside);
  }

  private void normalise() {
    double[] totals = new double[targets.positions().length / 3];
    for (Cube cube : cubes) {
      for (int i = 0; i < cube.targets().length; i++) {
        totals[cube.targets()[i]] += cube.shares()[i];
      }
    }
    for (Cube cube : cubes) {
      for (int i = 0; i < cube.targets().length; i++) {
        cube.shares()[i] /= totals[cube.targets()[i]];
      }
    }
  }

  private double distance(double[] centre, int sensor) {
    return CovarianceFunction.distance(centre, 0, index.embedded(), sensor);
  }
}
