package io.krigestream.kriging.kernel;

import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.cover.CubeCover;
import io.krigestream.kriging.cover.PlacedSensors;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Reach;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One prediction of a tile. It prepares the sensors only if some patch has to be solved. */
final class TilePass {
  private final Kernel kernel;
  private final Targets targets;
  private final WeightSettings settings;
  private final Sample sample;
  private final double[] noise;
  private final Evaluation evaluation;
  private final List<Weights> kept = new ArrayList<>();
  private @Nullable TileSensors tile;
  private @Nullable PatchSolver solver;
  private @Nullable CubeCover cover;
  private List<WhitenedSystem> shared = List.of();
  private boolean complete = true;
  private long reused;
  private long solved;

  TilePass(
      Kernel kernel,
      Targets targets,
      WeightSettings settings,
      Sample sample,
      double[] noise,
      Evaluation evaluation) {
    this.kernel = kernel;
    this.targets = targets;
    this.settings = settings;
    this.sample = sample;
    this.noise = noise;
    this.evaluation = evaluation;
  }

  /** The weights of a patch of points or cells, or null if it should be cut in two. */
  PatchSolver.@Nullable Solution solvePatch(Patch patch) {
    return solver().solve(patch);
  }

  PatchSolver solver() {
    if (solver == null) {
      solver = new PatchSolver(kernel, network(), targets);
    }
    return solver;
  }

  CubeCover cover() {
    if (cover == null) {
      PlacedSensors placed = PlacedSensors.of(settings.space(), settings.covariance(), sample);
      cover = CubeCover.of(placed, targets, settings.neighbourhood());
    }
    return cover;
  }

  /** The cubes that the map is blended from. Where all sensors serve every target, that is one. */
  List<Cube> cubesOfMap() {
    return settings.neighbourhood().automatic() ? cover().cubes() : List.of(cover().whole());
  }

  /** Offers the cubes' systems to the rest of this pass. */
  void share(List<WhitenedSystem> systems) {
    shared = systems;
  }

  List<WhitenedSystem> shared() {
    return shared;
  }

  Evaluation evaluation() {
    return evaluation;
  }

  Kernel kernel() {
    return kernel;
  }

  Sample sample() {
    return sample;
  }

  double sill() {
    return settings.covariance().sill();
  }

  /** Counts targets that were predicted cube by cube. */
  void count(int fromKept, int fromSolved) {
    reused += fromKept;
    solved += fromSolved;
  }

  /** The weights of an area, whose points make the patch. */
  PatchSolver.Solution solveArea(Patch points, int target) {
    Neighbourhood neighbourhood = settings.neighbourhood();
    Reach reach = network().index.reach(points, neighbourhood.count(), neighbourhood.radius());
    return new PatchSolver.Solution(
        reach, List.of(AreaSolver.solve(kernel, network(), targets, target, new BitSet())));
  }

  /** Applies weights that were just solved, and notes whether the cache took them. */
  void evaluate(PatchSolver.Solution fresh, boolean cached) {
    for (Weights weights : fresh.parts()) {
      evaluation.apply(weights);
      solved += weights.neighbours().lanes();
    }
    if (cached) {
      kept.addAll(fresh.parts());
    } else {
      complete = false;
    }
  }

  /** Applies weights that were kept from an earlier pass. */
  void reuse(List<Weights> parts) {
    for (Weights weights : parts) {
      reused += weights.neighbours().lanes();
      kernel.prefetch.readHeaders(weights);
    }
    for (Weights weights : parts) {
      kernel.prefetch.read(weights.neighbours().picks());
      kernel.prefetch.read(weights.neighbours().targets());
      kernel.prefetch.read(weights.neighbours().sensors());
      kernel.prefetch.readInParts(weights.numbers());
      evaluation.apply(weights);
    }
    kept.addAll(parts);
  }

  /** The weights of all the tile's targets, or null if the cache did not take them all. */
  @Nullable List<Weights> everything() {
    return complete ? kept : null;
  }

  void recycle(PatchSolver.Solution solution) {
    solution.parts().forEach(kernel::recycle);
  }

  long reused() {
    return reused;
  }

  long solved() {
    return solved;
  }

  TileSensors network() {
    if (tile == null) {
      tile = new TileSensors(kernel.lanes, settings, sample, noise);
    }
    return tile;
  }
}
