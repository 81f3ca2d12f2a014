package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.solve.TrendBasis;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Solves for a tile's {@link DualCells}. */
final class DualSolver {
  /**
   * A cube's system takes about as much memory as the weights of this many targets, and as much
   * time. Where cubes have fewer, weights are the better form.
   */
  private static final int LEAST_PER_CUBE = 32;

  private final Kernel kernel;
  private final TileSensors tile;
  private final Targets.Cells cells;
  private final List<Cube> cubes;
  private final double[] positions;
  private final List<WhitenedSystem> systems = new ArrayList<>();
  private final List<CubeVariances.Matrices> matrices = new ArrayList<>();
  private final Map<Parameter, double[][]> derivatives = new LinkedHashMap<>();
  private final double[] plugIn;
  private final double[] correction;
  private final BitSet irregular = new BitSet();

  private DualSolver(TilePass pass, Targets.Cells cells, List<Cube> cubes) {
    this.cubes = cubes;
    this.cells = cells;
    kernel = pass.kernel();
    tile = pass.network();
    positions = pass.cover().positions();
    plugIn = new double[cells.size()];
    Arrays.fill(plugIn, Double.NaN);
    correction = new double[tile.settings.parameters().isEmpty() ? 0 : cells.size()];
  }

  /**
   * The dual form, or null if it does not suit the targets. It needs points that take all of a
   * cube's sensors, and enough of them.
   */
  static @Nullable DualCells solve(TilePass pass, Targets targets, Method method) {
    Neighbourhood neighbourhood = method.neighbourhood();
    if (!(targets instanceof Targets.Cells cells)
        || cells.block()
        || !method.space().footprint().isPoint()
        || Double.isFinite(neighbourhood.radius())
        || pass.sample().size() < neighbourhood.minimum()) {
      return null;
    }
    List<Cube> cubes = pass.cubesOfMap();
    long shares = cubes.stream().mapToLong(cube -> cube.targets().length).sum();
    return shares < (long) LEAST_PER_CUBE * cubes.size()
        ? null
        : new DualSolver(pass, cells, cubes).solve();
  }

  private DualCells solve() {
    for (Cube cube : cubes) {
      WhitenedSystem system = kernel.whiten(tile, cube.nearFirst(), true);
      systems.add(system);
      matrices.add(kernel.matrices(system));
      for (Parameter parameter : system.variant().errors().parameters()) {
        if (parameter.kind() != Parameter.Kind.NUGGET) {
          derivatives.put(parameter, LaneRows.NONE);
        }
      }
    }
    CovariancePieces table = new CovariancePieces(tile.rows, tile.settings.covariance());
    int[] marks = new int[tile.sample.size()];
    List<DualCells.Part> parts = new ArrayList<>();
    for (Overlap overlap : Overlap.of(cubes, cells.size())) {
      OverlapCovariances covariances =
          new OverlapCovariances(
              kernel.lanes, overlap, positions, systems, tile.placed(), table, marks);
      DualCells.Part part =
          new DualCells.Part(overlap, covariances, variables(overlap), reason(overlap));
      blendVariances(part);
      noteIrregular(part);
      parts.add(part);
    }
    return new DualCells(systems, parts, tile.placed(), tile.rows, plugIn, correction, irregular);
  }

  private void blendVariances(DualCells.Part part) {
    Overlap overlap = part.overlap();
    int[] targets = overlap.targets();
    int count = part.covariances().size();
    double[][] covariances = kernel.dual.covariances(count);
    part.covariances()
        .fill(covariances, kernel.dual.strip(count), kernel.lanes, tile.placed(), tile.rows);
    if (!derivatives.isEmpty()) {
      derivatives.replaceAll((parameter, rows) -> LaneRows.forTargets(rows, count));
      part.covariances().fillDerivatives(derivatives, tile.placed(), tile.rows);
    }
    for (int target : targets) {
      plugIn[target] = 0;
    }
    CubeVariances variances = kernel.variances;
    for (int cube = 0; cube < overlap.cubes().length; cube++) {
      WhitenedSystem system = systems.get(overlap.cubes()[cube]);
      char[] places = part.covariances().places(cube);
      CubeVariances.Matrices own = matrices.get(overlap.cubes()[cube]);
      variances.solve(system, own, select(covariances, places), part.variables(), targets.length);
      if (!system.variant().errors().parameters().isEmpty()) {
        variances.correct(
            system,
            own,
            parameter -> select(Objects.requireNonNull(derivatives.get(parameter)), places));
      }
      add(variances, targets, overlap.shares()[cube]);
    }
  }

  private void add(CubeVariances variances, int[] targets, double[] shares) {
    for (int lane = 0; lane < targets.length; lane++) {
      double first = variances.plugIn[lane] < 0 ? 0 : variances.plugIn[lane];
      plugIn[targets[lane]] += shares[lane] * first;
      if (correction.length > 0) {
        correction[targets[lane]] +=
            shares[lane] * tile.settings.bounded(variances.correction[lane], first);
      }
    }
  }

  private double[][] select(double[][] rows, char[] places) {
    double[][] selected = new double[places.length][];
    for (int i = 0; i < places.length; i++) {
      selected[i] = rows[places[i] / kernel.lanes.strip()];
    }
    return selected;
  }

  private void noteIrregular(DualCells.Part part) {
    int[] targets = part.overlap().targets();
    double coincidence = Conditioning.coincidence(tile.settings.covariance());
    long onSensors = part.covariances().onSensors(kernel.lanes, tile.placed(), coincidence);
    for (int lane = 0; lane < targets.length; lane++) {
      if ((onSensors >> lane & 1) != 0 || Double.isNaN(plugIn[targets[lane]])) {
        irregular.set(targets[lane]);
      }
    }
  }

  private double[][] variables(Overlap overlap) {
    if (tile.variables.length == 0) {
      return LaneRows.NONE;
    }
    int[] targets = overlap.targets();
    double[] x = new double[targets.length];
    double[] y = new double[targets.length];
    double[][] covariates = new double[cells.covariates().length][targets.length];
    for (int lane = 0; lane < targets.length; lane++) {
      x[lane] = cells.grid().x(cells.column() + targets[lane] % cells.width());
      y[lane] = cells.grid().y(cells.row() + targets[lane] / cells.width());
      for (int c = 0; c < covariates.length; c++) {
        covariates[c][lane] = cells.covariates()[c][targets[lane]];
      }
    }
    return TrendBasis.variables(tile.frame, tile.settings.trend(), x, y, covariates);
  }

  private @Nullable String reason(Overlap overlap) {
    String reason = null;
    for (int cube = 0; cube < overlap.cubes().length && reason == null; cube++) {
      WhitenedSystem system = systems.get(overlap.cubes()[cube]);
      reason = Reasons.of(system.variant().attempt() > 0, system.basis());
    }
    return reason;
  }
}
