package io.krigestream.kriging.kernel;

import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Up to {@link Lanes#WIDTH} targets that lie together, and all in the same cubes.
 *
 * @param cubes as indices into the cover's
 * @param shares for each of those cubes, a row of the targets' shares in it
 */
record Overlap(int[] targets, int[] cubes, double[][] shares) {
  /** Sorts the targets of some cubes, whose indices are below {@code size}, into overlaps. */
  static List<Overlap> of(List<Cube> cubes, int size) {
    Group[] groups = groups(cubes, size);
    List<Overlap> overlaps = new ArrayList<>();
    Overlap[] homes = new Overlap[size];
    int[] lanes = new int[size];
    int[] cubesSeen = new int[size];
    for (Cube cube : cubes) {
      for (int i = 0; i < cube.targets().length; i++) {
        int target = cube.targets()[i];
        if (cubesSeen[target] == 0) {
          Group group = groups[target];
          if (group.lane == group.open.targets.length) {
            overlaps.add(group.openNext());
          }
          homes[target] = group.open;
          lanes[target] = group.lane;
          group.open.targets[group.lane++] = target;
        }
        homes[target].shares[cubesSeen[target]++][lanes[target]] = cube.shares()[i];
      }
    }
    return overlaps;
  }

  /** Each cube in turn splits every group into the targets that it has, and the rest. */
  private static Group[] groups(List<Cube> cubes, int size) {
    Group[] groups = new Group[size];
    Arrays.fill(groups, new Group(new int[0]));
    for (int cube = 0; cube < cubes.size(); cube++) {
      for (int target : cubes.get(cube).targets()) {
        groups[target].waiting--;
        groups[target] = groups[target].alsoIn(cube);
        groups[target].waiting++;
      }
    }
    return groups;
  }

  /** A row with a lane for each of the targets. */
  double[] newRow() {
    return new double[Math.min(targets.length + Lanes.PADDING, Lanes.WIDTH)];
  }

  /** All the targets that lie in just these cubes. */
  private static final class Group {
    private static final Overlap NONE = new Overlap(new int[0], new int[0], LaneRows.NONE);

    private final int[] cubes;
    private @Nullable Group split;
    private Overlap open = NONE;
    private int lane;

    /** How many of them have no overlap yet. */
    private int waiting;

    Group(int[] cubes) {
      this.cubes = cubes;
    }

    Group alsoIn(int cube) {
      if (split == null || split.cubes[cubes.length] != cube) {
        split = new Group(Arrays.copyOf(cubes, cubes.length + 1));
        split.cubes[cubes.length] = cube;
      }
      return split;
    }

    Overlap openNext() {
      open =
          new Overlap(new int[Math.min(waiting, Lanes.WIDTH)], cubes, new double[cubes.length][]);
      Arrays.setAll(open.shares, unused -> open.newRow());
      waiting -= open.targets.length;
      lane = 0;
      return open;
    }
  }
}
