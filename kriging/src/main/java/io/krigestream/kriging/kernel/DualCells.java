package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tile's cells, solved for in a form that needs no weights. Variances do not depend on values,
 * and are kept blended. For a window's values, each cube solves its system once, and a cell then
 * costs its covariances and a dot product for each of its cubes.
 *
 * @param placed the sensors' placed coordinates
 * @param plugIn each cell's m₁ at scale 1, and NaN where it is masked
 * @param correction its tr(AB) likewise, or no entries if no parameter is uncertain
 * @param irregular the cells that this form does not serve, as they lie on a sensor or lack a
 *     covariate
 */
record DualCells(
    List<WhitenedSystem> systems,
    List<Part> parts,
    double[] placed,
    CovarianceRows function,
    double[] plugIn,
    double[] correction,
    BitSet irregular) {

  /**
   * Cells that lie in the same cubes.
   *
   * @param variables the trend's, as rows
   * @param reason why their predictions are degraded, or null
   */
  record Part(
      Overlap overlap,
      OverlapCovariances covariances,
      double[][] variables,
      @Nullable String reason) {
    long bytes() {
      long rows = (long) overlap.shares().length + variables.length;
      return 150 + covariances.bytes() + (8 * rows + 4) * overlap.shares()[0].length;
    }
  }

  /**
   * A cube's dual forms in one window.
   *
   * @param duals first that of its values less the level, and then one for each fill's error
   */
  private record Forms(WhitenedSystem system, double level, List<WhitenedSystem.Dual> duals) {}

  /** One thread's rows. */
  static final class Workspace {
    private final double[] means = new double[Lanes.WIDTH];
    private final double[] fromFills = new double[Lanes.WIDTH];

    private final double[] squares = new double[Lanes.WIDTH];
    private final double[] sums = new double[Lanes.WIDTH];
    private double[][] covariances = LaneRows.NONE;

    private double[][] results = LaneRows.NONE;
    private double[] strip = new double[0];

    double[] strip(int count) {
      if (strip.length < count * Lanes.PADDING) {
        strip = new double[2 * count * Lanes.PADDING];
      }
      return strip;
    }

    double[][] covariances(int count) {
      if (covariances.length < count) {
        covariances = LaneRows.forTargets(covariances, count);
      }
      return covariances;
    }
  }

  long bytes() {
    long bytes = 8L * (placed.length + plugIn.length + correction.length);
    for (WhitenedSystem system : systems) {
      bytes += system.bytes();
    }
    for (Part part : parts) {
      bytes += part.bytes();
    }
    return bytes;
  }

  /** How many cells it serves. */
  int size() {
    int size = -irregular.cardinality();
    for (Part part : parts) {
      size += part.overlap.targets().length;
    }
    return size;
  }

  /** Fills blank distributions, but for the irregular cells. */
  void predict(TilePass pass, Trend trend, Normals normals, double[] fromFills) {
    Prefetch prefetch = pass.kernel().prefetch;
    systems.forEach(system -> system.prefetch(prefetch));
    List<Forms> forms = new ArrayList<>();
    for (WhitenedSystem system : systems) {
      forms.add(forms(system, pass.sample(), trend));
    }
    pass.evaluation().scale(plugIn, correction);
    prefetchParts(prefetch);
    for (Part part : parts) {
      predict(pass, part, forms, normals, fromFills);
    }
    for (int cell = irregular.nextSetBit(0); cell >= 0; cell = irregular.nextSetBit(cell + 1)) {
      normals.erase(cell);
      if (fromFills.length > 0) {
        fromFills[cell] = 0;
      }
    }
  }

  private void prefetchParts(Prefetch prefetch) {
    // A first pass with little in it has many parts under way at once.
    for (Part part : parts) {
      prefetch.read(part.overlap.cubes());
      prefetch.readReferences(part.overlap.shares());
    }
    for (Part part : parts) {
      part.covariances.prefetch(prefetch);
      prefetch.read(part.overlap.targets());
      for (double[] row : part.overlap.shares()) {
        prefetch.read(row);
      }
    }
  }

  private static Forms forms(WhitenedSystem system, Sample sample, Trend trend) {
    int[] sensors = system.sensors();
    double level = trend.level(sample.value()[sensors[0]]);
    List<WhitenedSystem.Dual> duals = new ArrayList<>(2);
    duals.add(system.solve(sample.value(), level));
    for (int i = 0; i < sensors.length && sample.anyFilled(); i++) {
      if (sample.filled(sensors[i])) {
        duals.add(system.solveFor(i, Math.sqrt(sample.fillVariance()[sensors[i]])));
      }
    }
    return new Forms(system, level, duals);
  }

  private void predict(
      TilePass pass, Part part, List<Forms> forms, Normals normals, double[] fromFills) {
    Lanes lanes = pass.kernel().lanes;
    Workspace work = pass.kernel().dual;
    int[] targets = part.overlap.targets();
    int[] cubes = part.overlap.cubes();
    double[][] results = evaluate(lanes, work, part, forms);
    // Blending departures from one level leaves a value exactly as it is where all agree on it.
    double level = forms.get(cubes[0]).level;
    Arrays.fill(work.means, level);
    Arrays.fill(work.fromFills, 0);
    int readings = 0;
    int row = 0;
    for (int cube = 0; cube < cubes.length; cube++) {
      Forms own = forms.get(cubes[cube]);
      double[] shares = part.overlap.shares()[cube];
      int fills = own.duals.size() - 1;
      lanes.addScaled(work.means, shares, own.level - level, 0, targets.length);
      lanes.addProduct(work.means, shares, results[row++], targets.length);
      if (fills > 0) {
        sumFills(lanes, work, row, row + fills, targets.length);
        lanes.addProduct(work.fromFills, shares, work.squares, targets.length);
      }
      row += fills;
      readings = Math.max(readings, own.system.sensors().length - fills);
    }
    double[] mean = normals.mean();
    int[] sensors = normals.sensors();
    for (int lane = 0; lane < targets.length; lane++) {
      mean[targets[lane]] = work.means[lane];
      sensors[targets[lane]] = readings;
    }
    for (int lane = 0; lane < targets.length && fromFills.length > 0; lane++) {
      fromFills[targets[lane]] = work.fromFills[lane];
    }
    String reason = pass.evaluation().withWindow(part.reason);
    for (int lane = 0; lane < targets.length && reason != null; lane++) {
      normals.reason()[targets[lane]] = reason;
    }
  }

  /** Leaves in {@code squares} what a cube's fills add to the variance, by {@link FillErrors}. */
  private static void sumFills(Lanes lanes, Workspace work, int first, int end, int width) {
    lanes.multiply(work.squares, work.results[first], work.results[first], width);
    if (end - first == 1) {
      return;
    }
    lanes.scale(work.sums, work.results[first], 1, 0, width);
    for (int row = first + 1; row < end; row++) {
      lanes.addProduct(work.squares, work.results[row], work.results[row], width);
      lanes.addScaled(work.sums, work.results[row], 1, 0, width);
    }
    for (int lane = 0; lane < width; lane++) {
      work.squares[lane] = FillErrors.variance(work.squares[lane], work.sums[lane]);
    }
  }

  /** A row of cᵀα + f₀ᵀβ for each dual form of each cube. A trend's first term is the constant. */
  private double[][] evaluate(Lanes lanes, Workspace work, Part part, List<Forms> forms) {
    int width = part.overlap.targets().length;
    int[] cubes = part.overlap.cubes();
    int count = 0;
    for (int cube : cubes) {
      for (WhitenedSystem.Dual dual : forms.get(cube).duals) {
        if (count == work.results.length) {
          work.results = LaneRows.forTargets(work.results, 2 * count + 1);
        }
        double[] row = work.results[count++];
        double[] beta = dual.beta();
        Arrays.fill(row, beta.length > 0 ? beta[0] : 0);
        for (int term = 1; term < beta.length; term++) {
          forms.get(cube).system.basis().addTerm(term, part.variables, beta[term], row, width);
        }
      }
    }
    double[][] rows = work.covariances(part.covariances.size());
    double[] strip = work.strip(part.covariances.size());
    part.covariances.fillWithoutPieces(rows, placed, function);
    for (int from = 0; from < width; from += lanes.strip()) {
      part.covariances.fillStrip(strip, from, rows, lanes, placed);
      int row = 0;
      for (int cube = 0; cube < cubes.length; cube++) {
        for (WhitenedSystem.Dual dual : forms.get(cubes[cube]).duals) {
          lanes.pick(work.results[row++], from, dual.alpha(), strip, part.covariances.places(cube));
        }
      }
    }
    return work.results;
  }
}
