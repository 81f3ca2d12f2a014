package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.solve.TrendBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves the kriging equations of up to {@link Lanes#WIDTH} nearby targets, a {@code Patch}, at
 * once. Such targets have most of their neighbours in common. That common part, the <em>core</em>,
 * is factored once in {@link SharedSystem}. Each target's few other neighbours leave a small system
 * of its own, and {@link LaneSystems} solves these side by side, with one target in each
 * <em>lane</em> of the processor's vector registers.
 *
 * <p>An instance is one thread's workspace. Once grown, it allocates only the weights it returns.
 */
final class Kernel {
  /** What came of an attempt at a patch. */
  sealed interface Result {}

  record Solved(Weights weights) implements Result {}

  /** Σ is ill-conditioned in these lanes, so they need a larger nugget. */
  record IllConditioned(long lanes) implements Result {}

  /** The targets' neighbours may not all determine the same trend terms, so split the patch. */
  record MixedTrends() implements Result {}

  /** The trend is too ill-conditioned for this method; {@code KrigingSystem} solves it by QR. */
  record LostTrend() implements Result {}

  final Lanes lanes;
  final NeighbourChoice choice;
  final Prefetch prefetch = new Prefetch();
  final CubeVariances variances;
  final DualCells.Workspace dual = new DualCells.Workspace();
  private final SharedSystem shared;
  private final LaneSystems own;
  private final RightSide side;
  private final List<RightSide> slopes = new ArrayList<>();
  private final double[] variance = new double[Lanes.WIDTH];
  private final double[] correction = new double[Lanes.WIDTH];
  private final double[] form = new double[Lanes.WIDTH];
  private final int[] ranks = new int[Lanes.WIDTH];
  private double @Nullable [] spare;
  private Normals normals = Normals.blank(0);

  Kernel(Lanes lanes) {
    this.lanes = lanes;
    choice = new NeighbourChoice(lanes);
    variances = new CubeVariances(lanes);
    shared = new SharedSystem(lanes);
    own = new LaneSystems(lanes);
    side = new RightSide(lanes, shared.factor(), own);
  }

  /** Takes weights that will not be cached, and reuses their array to make less garbage. */
  void recycle(Weights weights) {
    spare = weights.numbers();
  }

  /** Blank distributions in the arrays of the last call, which are still in the CPU's cache. */
  Normals blankNormals(int size) {
    if (normals.size() != size) {
      normals = Normals.blank(size);
    } else {
      Arrays.fill(normals.mean(), Double.NaN);
      System.arraycopy(normals.mean(), 0, normals.variance(), 0, size);
      System.arraycopy(normals.mean(), 0, normals.plugInVariance(), 0, size);
      Arrays.fill(normals.sensors(), 0);
      normals =
          new Normals(
              normals.mean(),
              normals.variance(),
              normals.plugInVariance(),
              normals.sensors(),
              new String[size]);
    }
    return normals;
  }

  Result solve(
      TileSensors tile, ConditionedCovariance variant, Neighbours neighbours, Sites sites) {
    TrendBasis basis = shared.prepare(tile, variant, neighbours);
    if (basis == null) {
      return new MixedTrends();
    }
    long failed = shared.coreSound() ? 0 : -1L >>> (Lanes.WIDTH - neighbours.lanes());
    if (failed == 0 && !Conditioning.assured(variant.covariance())) {
      failed = own.factor(shared.probe(), neighbours);
    }
    if (failed == 0) {
      failed = own.factor(shared.factor(), neighbours);
    }
    if (failed != 0) {
      return new IllConditioned(failed);
    }
    if (own.lostTrend() != 0) {
      return new LostTrend();
    }

    List<Parameter> parameters = variant.errors().parameters();
    side.reset(neighbours);
    for (int p = 0; p < parameters.size(); p++) {
      if (p == slopes.size()) {
        slopes.add(new RightSide(lanes, shared.factor(), own));
      }
      slopes.get(p).reset(neighbours);
    }
    sites.fill(neighbours, basis, parameters, side, slopes, variance);
    long onSensors = sites.onSensors(neighbours, ranks);
    double nugget = sites.points() ? variant.covariance().nugget() : 0;
    for (int lane = 0; lane < neighbours.lanes(); lane++) {
      variance[lane] += nugget;
    }
    addAtSensors(side, neighbours, onSensors, nugget);

    side.forward();
    side.subtractForm(side, variance);
    side.backward();
    correct(variant, neighbours, onSensors);
    Weights weights =
        pack(neighbours, !parameters.isEmpty(), Reasons.of(variant.attempt() > 0, basis));
    for (long rest = onSensors; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      double noise = tile.noise[neighbours.sensor(lane, ranks[lane])];
      if (Conditioning.exact(variance[lane], noise, tile.settings.covariance())) {
        weights.makeExact(lane, ranks[lane]);
      }
    }
    return new Solved(weights);
  }

  /**
   * The system of some sensors, under the first covariance that is sound for them.
   *
   * @param withErrors whether {@link #matrices} is to follow
   */
  WhitenedSystem whiten(TileSensors tile, int[] sensors, boolean withErrors) {
    Neighbours all = Neighbours.single(0, sensors);
    for (int attempt = 0; ; attempt++) {
      ConditionedCovariance variant = tile.variant(attempt);
      if (!withErrors) {
        variant = new ConditionedCovariance(attempt, variant.covariance(), ParameterErrors.NONE);
      }
      shared.prepare(tile, variant, all);
      if (shared.coreSound()) {
        return new WhitenedSystem(lanes, tile, variant, sensors, shared.factor().inverse());
      }
    }
  }

  /** The matrices of the system that was whitened last. */
  CubeVariances.Matrices matrices(WhitenedSystem system) {
    return CubeVariances.Matrices.of(system, shared::derivative);
  }

  /** Kackar and Harville's tr(AB), where A_ij = v_iᵀ P v_j and v = ∂c − (∂Σ)λ. */
  private void correct(ConditionedCovariance variant, Neighbours neighbours, long onSensors) {
    List<Parameter> parameters = variant.errors().parameters();
    int union = neighbours.sensors().length;
    int width = neighbours.lanes();
    Arrays.fill(correction, 0);
    for (int p = 0; p < parameters.size(); p++) {
      RightSide slope = slopes.get(p);
      if (parameters.get(p).kind() == Parameter.Kind.NUGGET) {
        for (int i = 0; i < union; i++) {
          lanes.scale(slope.rows()[i], side.rows()[i], -1, 0, width);
        }
        addAtSensors(slope, neighbours, onSensors, 1);
      } else {
        CoreFactor.subtract(
            lanes, slope.rows(), shared.derivative(p), 0, union, side.rows(), union, width);
      }
      slope.forward();
      for (int q = 0; q <= p; q++) {
        Arrays.fill(form, 0);
        slope.subtractForm(slopes.get(q), form);
        double uncertainty = variant.errors().matrix()[p * parameters.size() + q];
        lanes.addScaled(correction, form, (p == q ? -1 : -2) * uncertainty, 0, width);
      }
    }
  }

  private void addAtSensors(RightSide to, Neighbours neighbours, long onSensors, double amount) {
    int core = neighbours.core();
    for (long rest = onSensors; rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      int rank = ranks[lane];
      to.rows()[rank < core ? rank : core + neighbours.pick(rank - core, lane)][lane] += amount;
    }
  }

  private Weights pack(Neighbours neighbours, boolean corrected, @Nullable String reason) {
    Weights weights = new Weights(neighbours, corrected, reason, spare);
    spare = null;
    for (int i = 0; i < neighbours.core(); i++) {
      weights.setRank(i, side.rows()[i]);
    }
    for (int slot = 0; slot < neighbours.slots(); slot++) {
      weights.setRank(neighbours.core() + slot, side.slots()[slot]);
    }
    weights.setVariances(variance, correction);
    return weights;
  }
}
