package io.krigestream.kriging.kernel;

import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.cover.CubeCover;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The work on one tile that goes by the cubes of its {@link CubeCover}: kriging in an automatic
 * neighbourhood, and the local variance. One factorisation serves all of a cube's targets. What was
 * solved is kept, if the cache has room for all of it, until the sensors or the model change.
 */
final class CubeKriging {
  /** Some targets' weights, and each target's share in them. */
  private record Part(Weights weights, double[] shares) {}

  /** What is solved for a tile: cells in dual form where that suits, and weights for the rest. */
  private record Solution(@Nullable DualCells dual, List<Part> parts) {}

  private final Targets targets;
  private final WeightCache cache;
  private @Nullable Solution solution;
  private @Nullable LocalVariance local;
  private long bytes;

  CubeKriging(Targets targets, WeightCache cache) {
    this.targets = targets;
    this.cache = cache;
  }

  /**
   * Whether a map goes by cubes. Beside an automatic neighbourhood, a grid does if it takes all of
   * a few sensors and needs a cover anyway, since the dual form is then the cheaper to keep.
   */
  boolean serves(Method method, Sample sample) {
    Neighbourhood neighbourhood = method.neighbourhood();
    return neighbourhood.automatic()
        || (targets instanceof Targets.Cells
            && method.variance().local()
            && neighbourhood.count() == Neighbourhood.ALL
            && Double.isInfinite(neighbourhood.radius())
            && sample.size() > 0
            && sample.size() <= Neighbourhood.ALL_UP_TO);
  }

  long bytes() {
    return bytes;
  }

  /** Forgets what was kept, and gives its memory back. */
  void clear() {
    cache.release(bytes);
    bytes = 0;
    solution = null;
    local = null;
  }

  /** Fills blank distributions with the blend of each target's predictions in its cubes. */
  void krige(TilePass pass, Method method, WindowModel model, Normals normals, double[] fromFills) {
    Solution kept = solution;
    DualCells dual = kept != null ? kept.dual : DualSolver.solve(pass, targets, method);
    int predicted = 0;
    if (dual != null) {
      dual.predict(pass, method.trend(), normals, fromFills);
      if (method.neighbourhood().automatic()) {
        pass.share(dual.systems());
      }
      predicted = dual.size();
    }
    KeptParts keeping = new KeptParts(kept == null && dual != null ? dual.bytes() : 0);
    if (dual == null || !dual.irregular().isEmpty()) {
      Blend blend = new Blend(pass.kernel(), method, model, pass.sample(), normals, fromFills);
      if (kept != null) {
        kept.parts.forEach(part -> blend.add(part.weights, part.shares));
      } else {
        solveWeights(pass, method, dual, blend, keeping);
      }
      predicted += blend.tried();
    }
    if (kept == null && keeping.all != null) {
      solution = new Solution(dual, keeping.all);
    }
    pass.count(kept == null ? 0 : predicted, kept == null ? predicted : 0);
  }

  /** Rescales the variances by how rough the field is around each target. */
  void localise(TilePass pass, Method method, WindowModel model, Normals normals) {
    LocalVariance used = local == null ? new LocalVariance(pass, pass.shared()) : local;
    // What shares the map's systems would hold on to them, and so is kept only if they are.
    boolean mayKeep = local == null && (solution != null || pass.shared().isEmpty());
    if (mayKeep && cache.reserve(used.bytes())) {
      bytes += used.bytes();
      local = used;
    }
    used.apply(pass, method.trend(), model.scale(), normals);
  }

  private void solveWeights(
      TilePass pass, Method method, @Nullable DualCells dual, Blend blend, KeptParts keeping) {
    BiConsumer<Weights, double[]> solved =
        (weights, shares) -> {
          blend.add(weights, shares);
          if (!keeping.offer(new Part(weights, shares), weights.bytes() + 8L * shares.length)) {
            pass.kernel().recycle(weights);
          }
        };
    List<Cube> cubes = pass.cubesOfMap();
    if (targets instanceof Targets.Areas) {
      solveAreas(pass, method, solved);
    } else if (dual == null) {
      solveCubes(pass, method, cubes, solved);
    } else {
      solveCubes(
          pass, method, cubes.stream().map(cube -> cube.only(dual.irregular())).toList(), solved);
    }
  }

  private void solveCubes(
      TilePass pass, Method method, List<Cube> cubes, BiConsumer<Weights, double[]> solved) {
    Patch all =
        targets instanceof Targets.Cells cells
            ? Patch.of(method.space(), cells)
            : Patch.of(method.space(), (Targets.Points) targets);
    if (pass.sample().size() == 0) {
      Arrays.stream(all.targets())
          .forEach(target -> solved.accept(Weights.none(new int[] {target}), new double[] {1}));
    }
    for (Cube cube : cubes) {
      int[] reached = cube.targets();
      for (int from = 0; from < reached.length; from += Lanes.WIDTH) {
        int to = Math.min(reached.length, from + Lanes.WIDTH);
        for (Weights weights :
            pass.solver().solve(all, cube, Arrays.copyOfRange(reached, from, to))) {
          solved.accept(weights, sharesOf(weights.neighbours().targets(), cube, from));
        }
      }
    }
  }

  /** The shares of some of a cube's targets, which come in the cube's order from an index on. */
  private static double[] sharesOf(int[] some, Cube cube, int from) {
    double[] shares = new double[some.length];
    int index = from;
    for (int lane = 0; lane < some.length; lane++) {
      while (cube.targets()[index] != some[lane]) {
        index++;
      }
      shares[lane] = cube.shares()[index];
    }
    return shares;
  }

  /** An area has one system, of all its cubes' sensors, and so nothing to blend. */
  private void solveAreas(TilePass pass, Method method, BiConsumer<Weights, double[]> solved) {
    BitSet[] sensors = new BitSet[targets.size()];
    Arrays.setAll(sensors, area -> new BitSet());
    if (Double.isInfinite(method.neighbourhood().radius())) {
      for (Cube cube : pass.cover().cubes()) {
        for (int area : cube.targets()) {
          Arrays.stream(cube.sensors()).forEach(sensors[area]::set);
        }
      }
    }
    for (int area = 0; area < sensors.length; area++) {
      solved.accept(
          AreaSolver.solve(pass.kernel(), pass.network(), targets, area, sensors[area]),
          new double[] {1});
    }
  }

  /** Keeps all that it is offered, or nothing once the cache has refused any of it. */
  private final class KeptParts {
    private @Nullable List<Part> all = new ArrayList<>();
    private long reserved;

    /** Starts with so many bytes that are kept beside the parts. */
    KeptParts(long beside) {
      reserve(beside);
    }

    boolean offer(Part item, long size) {
      reserve(size);
      return all != null && all.add(item);
    }

    private void reserve(long size) {
      if (all != null && cache.reserve(size)) {
        reserved += size;
        bytes += size;
        return;
      }
      cache.release(reserved);
      bytes -= reserved;
      reserved = 0;
      all = null;
    }
  }
}
