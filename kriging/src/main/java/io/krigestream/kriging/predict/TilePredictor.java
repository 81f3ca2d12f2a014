package io.krigestream.kriging.predict;

import io.krigestream.kriging.Method;
import io.krigestream.kriging.WindowModel;
import io.krigestream.kriging.bootstrap.Bootstrap;
import io.krigestream.kriging.estimate.Estimates;
import io.krigestream.kriging.estimate.Estimator;
import io.krigestream.kriging.estimate.Normals;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Targets;
import io.krigestream.kriging.spline.Spline;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Predicts one tile, window after window. It keeps the weights that the cache has room for, and
 * works out which of them a new window leaves good. Results do not depend on what was kept.
 *
 * <p>Any thread may use it, but only one at a time. Its counters may be read from any.
 */
public final class TilePredictor implements AutoCloseable {
  /** Soft, because the workspace of a very large neighbourhood takes hundreds of megabytes. */
  private static final ThreadLocal<SoftReference<Kernel>> KERNEL =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  /** What the kept weights were solved for. */
  private record Basis(Recipe recipe, Sample halo, double[] noise) {}

  private final Targets targets;
  private final WeightCache cache;
  private final Lanes lanes;
  private List<PatchNode> roots = List.of();
  private @Nullable Basis last;

  /** All the weights, while they are all kept and good. It spares a walk through the patches. */
  private @Nullable List<Weights> everything;

  private volatile long cachedBytes;
  private final AtomicLong reusedTargets = new AtomicLong();
  private final AtomicLong solvedTargets = new AtomicLong();

  public TilePredictor(Targets targets, WeightCache cache) {
    this(targets, cache, Lanes.best());
  }

  /** A predictor with a given arithmetic, for comparing one with another. */
  public TilePredictor(Targets targets, WeightCache cache, Lanes lanes) {
    this.targets = targets;
    this.cache = cache;
    this.lanes = lanes;
  }

  /**
   * The tile's results for a window.
   *
   * @param halo at least the sensors that {@code Halo} finds for the tile, and all of the window's
   *     if the model has refits
   * @param intervals whether {@code lower} and {@code upper} are wanted
   * @param thresholds the readings whose probability of being exceeded is wanted
   */
  public Estimates predict(
      Method method, WindowModel model, Sample halo, boolean intervals, double[] thresholds) {
    Normals normals =
        method.predictor() == Method.Predictor.SPLINE
            ? Spline.predict(method, model, halo, targets)
            : Bootstrap.correct(
                method,
                model,
                halo,
                targets,
                krige(method, model, halo, kernel().blankNormals(targets.size())));
    return Estimator.finish(method, model, normals, intervals, thresholds);
  }

  /** The kriged distributions. A bootstrap's variance is Prasad and Rao's here. */
  public Normals krige(Method method, WindowModel model, Sample halo) {
    return krige(method, model, halo, Normals.blank(targets.size()));
  }

  private Normals krige(Method method, WindowModel model, Sample halo, Normals normals) {
    Recipe recipe = Recipe.of(method, model);
    double[] noise = Conditioning.noise(halo.error(), model.scale(), model.covariance());
    invalidate(new Basis(recipe, halo, noise));

    Evaluation evaluation = new Evaluation(lanes, method, model, halo.value(), normals);
    Pass pass = new Pass(kernel(), targets, recipe, halo, noise, evaluation);
    try {
      if (everything != null) {
        pass.reuse(everything);
      } else {
        roots.forEach(root -> root.predict(pass));
        everything = pass.everything();
        cachedBytes = roots.stream().mapToLong(PatchNode::bytes).sum();
      }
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
    roots.forEach(PatchNode::clear);
    roots = List.of();
    last = null;
    everything = null;
    cachedBytes = 0;
  }

  private void invalidate(Basis next) {
    Basis before = last;
    if (before == null || !before.recipe.space().equals(next.recipe.space())) {
      close();
      roots = plant(next.recipe.space());
    } else if (!before.recipe.equals(next.recipe)) {
      everything = null;
      roots.forEach(root -> root.invalidate(null));
    } else if (!HaloChange.none(before.halo, before.noise, next.halo, next.noise)) {
      // Whether a target is crowded depends on sensors that its weights know nothing of.
      int most = Math.max(before.halo.size(), next.halo.size());
      HaloChange change =
          Math.min(most, next.recipe.neighbourhood().count()) > Neighbourhood.MOST
              ? null
              : new HaloChange(next.recipe, before.halo, before.noise, next.halo, next.noise);
      everything = null;
      roots.forEach(root -> root.invalidate(change));
    }
    last = next;
  }

  private List<PatchNode> plant(Space space) {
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
