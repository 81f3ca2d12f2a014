package io.krigestream.kriging.cover;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The positions that stand for a tile's targets, in placed coordinates.
 *
 * @param runs the positions that are not masked
 * @param areas for areas, which of them each position belongs to; otherwise empty, as each position
 *     is a target
 * @param weights each position's share of its area
 */
record PlacedTargets(double[] positions, List<TargetRun> runs, int[] areas, double[] weights) {
  static PlacedTargets of(PlacedSensors sensors, Targets targets) {
    if (targets instanceof Targets.Areas areas) {
      return ofAreas(sensors.function(), areas.areas());
    }
    Patch all =
        targets instanceof Targets.Cells cells
            ? Patch.of(sensors.space(), cells)
            : Patch.of(sensors.space(), (Targets.Points) targets);
    double[] positions = new double[3 * targets.size()];
    List<TargetRun> runs = new ArrayList<>();
    place(all, sensors.function(), positions, runs);
    return new PlacedTargets(positions, runs, new int[0], new double[0]);
  }

  private static void place(
      Patch patch, CovarianceFunction function, double[] positions, List<TargetRun> runs) {
    if (patch.span() > TargetRun.LONGEST) {
      for (Patch half : patch.halves()) {
        place(half, function, positions, runs);
      }
      return;
    }
    double[] point = new double[3];
    int[] present = patch.targets();
    for (int target : present) {
      patch.embed(target, point);
      function.place(point, 0);
      positions[3 * target] = point[0];
      positions[3 * target + 1] = point[1];
      positions[3 * target + 2] = point[2];
    }
    if (present.length > 0) {
      runs.add(TargetRun.of(present, positions));
    }
  }

  private static PlacedTargets ofAreas(CovarianceFunction function, List<Targets.Area> areas) {
    double[] positions =
        areas.stream()
            .map(area -> function.place(area.points().x(), area.points().y()))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    List<TargetRun> runs = new ArrayList<>();
    int count = positions.length / 3;
    for (int from = 0; from < count; from += TargetRun.LONGEST) {
      int to = Math.min(count, from + TargetRun.LONGEST);
      runs.add(TargetRun.of(IntStream.range(from, to).toArray(), positions));
    }
    return new PlacedTargets(
        positions,
        runs,
        IntStream.range(0, areas.size())
            .flatMap(area -> IntStream.generate(() -> area).limit(areas.get(area).points().size()))
            .toArray(),
        areas.stream().map(Targets.Area::weights).flatMapToDouble(Arrays::stream).toArray());
  }

  /** The largest size of any coordinate. */
  double extent() {
    double extent = 0;
    for (TargetRun run : runs) {
      for (int axis = 0; axis < 3; axis++) {
        extent = Math.max(extent, Math.max(-run.low()[axis], run.high()[axis]));
      }
    }
    return extent;
  }

  /** Up to {@code most} of some runs' positions that lie within a reach along every axis. */
  int[] within(List<TargetRun> some, double[] centre, double reach, int most) {
    int[] found = new int[Math.min(most, some.size() * TargetRun.LONGEST)];
    int count = 0;
    for (TargetRun run : some) {
      for (int target : run.targets()) {
        if (Math.abs(positions[3 * target] - centre[0]) < reach
            && Math.abs(positions[3 * target + 1] - centre[1]) < reach
            && Math.abs(positions[3 * target + 2] - centre[2]) < reach) {
          found[count++] = target;
          if (count == most) {
            return found;
          }
        }
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** Turns a cube's shares in positions into its shares in targets. */
  Cube byTarget(Cube cube) {
    if (areas.length == 0) {
      return cube;
    }
    Map<Integer, Double> shares = new TreeMap<>();
    for (int i = 0; i < cube.targets().length; i++) {
      int position = cube.targets()[i];
      shares.merge(areas[position], weights[position] * cube.shares()[i], Double::sum);
    }
    return new Cube(
        cube.centre(),
        cube.reach(),
        shares.keySet().stream().mapToInt(Integer::intValue).toArray(),
        shares.values().stream().mapToDouble(Double::doubleValue).toArray(),
        cube.near(),
        cube.closeness(),
        cube.sensors());
  }
}
