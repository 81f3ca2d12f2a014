package io.krigestream.kriging.kernel;

import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.KrigingSystem;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.space.Candidates;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Reach;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the weights of a tile's patches, and decides which patches are better cut in two. */
final class PatchSolver {
  /** A patch's weights, in more than one part if some of its targets needed a larger nugget. */
  record Solution(Reach reach, List<Weights> parts) {}

  /** A patch this much larger than a neighbourhood is cut without a look at its candidates. */
  private static final double MOST_SPREAD = 3;

  /** These bound the workspace. */
  private static final int MOST_OPEN = 1_024;

  private static final int MOST_SLOTS = 160;

  private final Kernel kernel;
  private final TileSensors tile;
  private final Targets targets;
  private final Neighbourhood neighbourhood;
  private final double coincidence;
  private @Nullable PatchSites patchSites;
  private @Nullable Reach lastReach;

  PatchSolver(Kernel kernel, TileSensors tile, Targets targets) {
    this.kernel = kernel;
    this.tile = tile;
    this.targets = targets;
    neighbourhood = tile.settings.neighbourhood();
    coincidence = Conditioning.coincidence(tile.settings.covariance());
  }

  /** Solves a patch of at most {@link Lanes#WIDTH} targets, or gives null if it should be cut. */
  @Nullable Solution solve(Patch patch) {
    boolean crowded = crowded(patch, -1);
    if (!crowded && crowded(patch, 1)) {
      return null;
    }
    int count = crowded ? Neighbourhood.WHEN_CROWDED : neighbourhood.count();
    Reach reach = tile.index.reach(patch, count, neighbourhood.radius(), lastReach);
    lastReach = reach;
    int[] unmasked = patch.targets();
    if (unmasked.length == 0) {
      return new Solution(reach, List.of());
    }
    if (reach.spread() > MOST_SPREAD) {
      return null;
    }
    Candidates candidates = tile.index.candidates(reach);
    if (patch.span() > 1 && cheaperInHalves(candidates, count, unmasked.length)) {
      return null;
    }
    Sites sites = sites(patch, sensor -> reach.touches(tile.index.embedded(), sensor, coincidence));
    List<Weights> parts = new ArrayList<>(1);
    if (!new Attempt(patch, sites, candidates, count, parts).solve(unmasked, 0)) {
      return null;
    }
    if (crowded) {
      parts.forEach(part -> part.degrade(Reasons.CROWDED));
    }
    return new Solution(reach, parts);
  }

  /**
   * Solves at most {@link Lanes#WIDTH} of a cube's targets, each from all the cube's sensors within
   * its radius.
   *
   * @param all the patch of the whole tile
   */
  List<Weights> solve(Patch all, Cube cube, int[] some) {
    int[] sensors = cube.sensors();
    Candidates candidates =
        new Candidates(sensors, Double.isInfinite(neighbourhood.radius()) ? sensors.length : 0);
    List<Weights> parts = new ArrayList<>(1);
    Sites sites = sites(all, sensor -> reaches(cube, sensor));
    if (new Attempt(all, sites, candidates, sensors.length, parts).solve(some, 0)) {
      return parts;
    }
    parts.clear();
    parts.addAll(solve(all, cube, Arrays.copyOf(some, some.length / 2)));
    parts.addAll(solve(all, cube, Arrays.copyOfRange(some, some.length / 2, some.length)));
    return parts;
  }

  private boolean reaches(Cube cube, int sensor) {
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(tile.placed(sensor, axis) - cube.centre()[axis]) > cube.reach() + coincidence) {
        return false;
      }
    }
    return true;
  }

  private Sites sites(Patch patch, IntPredicate amongTargets) {
    if (patchSites == null) {
      patchSites = new PatchSites(kernel.lanes, tile, targets, patch);
    }
    patchSites.moveTo(patch, amongTargets);
    return patchSites;
  }

  /** One target's weights by the plain reference. */
  static Weights byReference(TileSensors tile, Targets targets, int target, int[] sensors) {
    KrigingSystem system = tile.system(sensors);
    Support support = Support.of(targets, target);
    KrigingSystem.Solution solution = system.solve(support);
    double correction = system.correction(support, solution, tile.settings.errors());
    return Weights.single(
        target, sensors, solution.weights(), solution.variance(), correction, system.reason());
  }

  /** Whether all ({@code side} −1) or perhaps some (1) of the targets have too many sensors. */
  private boolean crowded(Patch patch, int side) {
    int most = Neighbourhood.MOST;
    return Math.min(neighbourhood.count(), tile.sample.size()) > most
        && tile.index.countWithin(patch, neighbourhood.radius(), side, most + 1) > most;
  }

  /**
   * Weighs the work in the lanes, which a cut about halves, against a second search and shared
   * system. Both are in rough processor cycles, and affect only the speed.
   */
  private static boolean cheaperInHalves(Candidates candidates, int count, int targets) {
    double open = candidates.open();
    double wanted = Math.min(count - candidates.sure(), open);
    if (open > MOST_OPEN || wanted > MOST_SLOTS) {
      return true;
    }
    double slots = 0.6 * wanted;
    double union = candidates.sure() + 0.6 * open;
    double perLane = 4 * open + slots * slots * (1 + slots / 24);
    double shared = 12_000 + union * union * (3 + candidates.sure() / 30.0);
    return perLane * Math.max(targets, 6) / 2 > shared;
  }

  /** The work on one patch. */
  private final class Attempt {
    private final Patch patch;
    private final Sites sites;
    private final Candidates candidates;
    private final int count;
    private final List<Weights> parts;

    Attempt(Patch patch, Sites sites, Candidates candidates, int count, List<Weights> parts) {
      this.patch = patch;
      this.sites = sites;
      this.candidates = candidates;
      this.count = count;
      this.parts = parts;
    }

    /** Adds the weights of some targets to the parts, or finds that the patch must be cut. */
    boolean solve(int[] some, int mendings) {
      if (some.length == 0) {
        return true;
      }
      double[] embedded = tile.index.embedded();
      Neighbours neighbours =
          kernel.choice.choose(patch, some, embedded, candidates, count, neighbourhood.radius());
      if (neighbours.sensors().length == 0) {
        return parts.add(Weights.none(some));
      }
      long empty = 0;
      for (int lane = 0; lane < some.length && neighbours.core() == 0; lane++) {
        empty |= neighbours.count(lane) == 0 ? 1L << lane : 0;
      }
      if (empty != 0) {
        return parts.add(Weights.none(pick(some, empty))) && solve(pick(some, ~empty), mendings);
      }
      Kernel.Result result = kernel.solve(tile, tile.variant(mendings), neighbours, sites);
      if (result instanceof Kernel.Solved solved) {
        return parts.add(solved.weights());
      }
      if (result instanceof Kernel.IllConditioned failed) {
        return solve(pick(some, ~failed.lanes()), mendings)
            && solve(pick(some, failed.lanes()), mendings + 1);
      }
      return some.length == 1 && parts.add(byReference(tile, targets, some[0], neighbours.of(0)));
    }

    private int[] pick(int[] from, long lanes) {
      return IntStream.range(0, from.length)
          .filter(lane -> (lanes >> lane & 1) != 0)
          .map(lane -> from[lane])
          .toArray();
    }
  }
}
