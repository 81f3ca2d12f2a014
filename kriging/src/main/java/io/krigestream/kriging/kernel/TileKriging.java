package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Targets;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Kriges one tile, window after window. It keeps the weights that the cache has room for, and works
 * out which of them a new window leaves good. Results do not depend on what was kept.
 *
 * <p>Any thread may use it, but only one at a time. Its counters may be read from any.
 */
public final class TileKriging implements AutoCloseable {
  /** Soft, because the workspace of a very large neighbourhood takes hundreds of megabytes. */
  private static final ThreadLocal<SoftReference<Kernel>> KERNEL =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  /** What the kept weights were solved for. */
  private record Basis(WeightSettings settings, Sample sample, double[] noise, boolean byCubes) {}

  private final Targets targets;
  private final WeightCache cache;
  private final Lanes lanes;
  private final CubeKriging cubes;
  private List<PatchNode> roots = List.of();
  private @Nullable Basis last;

  /** All the weights, while they are all kept and good. It spares a walk through the patches. */
  private @Nullable List<Weights> everything;

  private volatile long cachedBytes;
  private final AtomicLong reusedTargets = new AtomicLong();
  private final AtomicLong solvedTargets = new AtomicLong();

  public TileKriging(Targets targets, WeightCache cache) {
    this(targets, cache, Lanes.best());
  }

  /** Kriging with a given arithmetic, for comparing one with another. */
  public TileKriging(Targets targets, WeightCache cache, Lanes lanes) {
    this.targets = targets;
    this.cache = cache;
    this.lanes = lanes;
    cubes = new CubeKriging(targets, cache);
  }

  /**
   * As {@link #krige}, but into arrays that this thread's next call overwrites. They are still in
   * the processor's cache from the tile before, which makes this the faster of the two.
   */
  public Normals krigeInPlace(Method method, WindowModel model, Sample sample) {
    return krige(method, model, sample, kernel().blankNormals(targets.size()));
  }

  /** The kriged distributions. A bootstrap's variance is Prasad and Rao's here. */
  public Normals krige(Method method, WindowModel model, Sample sample) {
    return krige(method, model, sample, Normals.blank(targets.size()));
  }

  private Normals krige(Method method, WindowModel model, Sample sample, Normals normals) {
    WeightSettings settings = WeightSettings.of(method, model);
    double[] noise = Conditioning.noise(sample.error(), model.scale(), model.covariance());
    boolean byCubes = cubes.serves(method, sample);
    invalidate(new Basis(settings, sample, noise, byCubes));

    double[] fromFills = new double[sample.anyFilled() ? normals.size() : 0];
    Evaluation evaluation = new Evaluation(lanes, method, model, sample, normals, fromFills);
    TilePass pass = new TilePass(kernel(), targets, settings, sample, noise, evaluation);
    try {
      if (byCubes) {
        cubes.krige(pass, method, model, normals, fromFills);
      } else if (everything != null) {
        pass.reuse(everything);
      } else {
        roots.forEach(root -> root.predict(pass));
        everything = pass.everything();
      }
      // An uncertain fill is not far from the sensors, so its error comes after the reversion.
      method.limits().reversion().apply(normals);
      for (int target = 0; target < fromFills.length; target++) {
        normals.plugInVariance()[target] += fromFills[target];
        normals.variance()[target] += fromFills[target];
      }
      if (method.variance().local() && model.scale() > 0) {
        cubes.localise(pass, method, model, normals);
      }
      cachedBytes = cubes.bytes() + roots.stream().mapToLong(PatchNode::bytes).sum();
    } catch (Conditioning.BeyondMending invalid) {
      close();
      Normals none = Normals.blank(targets.size());
      Arrays.fill(none.reason(), Reasons.INVALID);
      return none;
    }

    reusedTargets.addAndGet(pass.reused());
    solvedTargets.addAndGet(pass.solved());
    cache.count(pass.reused(), pass.solved());
    return normals;
  }

  /** This tile's share of the cache. */
  public long cachedBytes() {
    return cachedBytes;
  }

  /** How many of this tile's predictions so far came from kept weights. */
  public long reusedTargets() {
    return reusedTargets.get();
  }

  /** How many of them had their weights solved for. */
  public long solvedTargets() {
    return solvedTargets.get();
  }

  /** Gives this tile's share of the cache back. */
  @Override
  public void close() {
    cubes.clear();
    roots.forEach(PatchNode::clear);
    roots = List.of();
    last = null;
    everything = null;
    cachedBytes = 0;
  }

  private void invalidate(Basis next) {
    Basis before = last;
    if (before == null
        || !before.settings.space().equals(next.settings.space())
        || before.byCubes != next.byCubes) {
      close();
      roots = rootPatches(next.settings.space());
    } else if (!before.settings.equals(next.settings)) {
      everything = null;
      cubes.clear();
      roots.forEach(root -> root.invalidate(null));
    } else if (!SensorChange.none(before.sample, before.noise, next.sample, next.noise)) {
      // Whether a target is crowded depends on sensors that its weights know nothing of.
      int most = Math.max(before.sample.size(), next.sample.size());
      SensorChange change =
          Math.min(most, next.settings.neighbourhood().count()) > Neighbourhood.MOST
              ? null
              : new SensorChange(
                  next.settings, before.sample, before.noise, next.sample, next.noise);
      everything = null;
      cubes.clear();
      roots.forEach(root -> root.invalidate(change));
    }
    last = next;
  }

  private List<PatchNode> rootPatches(Space space) {
    if (targets.size() == 0) {
      return List.of();
    }
    if (targets instanceof Targets.Cells cells) {
      return List.of(new PatchNode(Patch.of(space, cells), cache));
    }
    if (targets instanceof Targets.Points points) {
      return List.of(new PatchNode(Patch.of(space, points), cache));
    }
    List<PatchNode> areas = new ArrayList<>();
    for (Targets.Area area : ((Targets.Areas) targets).areas()) {
      areas.add(new PatchNode(Patch.of(space, area.points()), areas.size(), cache));
    }
    return areas;
  }

  private Kernel kernel() {
    Kernel kernel = KERNEL.get().get();
    if (kernel == null || !kernel.lanes.equals(lanes)) {
      kernel = new Kernel(lanes);
      KERNEL.set(new SoftReference<>(kernel));
    }
    return kernel;
  }
}
