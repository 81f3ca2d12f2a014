package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.TrendBasis;
import io.krigestream.kriging.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a patch's targets share of their kriging equations: the matrix [Σ F; Fᵀ 0] of all their
 * sensors, with the core eliminated. Its rows are the core, the fringe, a row of zeros for empty
 * slots to point at, and the trend's terms.
 *
 * <p>It is kept for as long as the next patch has the same sensors, even in another tile or window.
 * With {@code count: all}, a thread therefore factors once.
 */
final class SharedSystem {
  private record Key(
      Space space,
      Trend trend,
      Covariance covariance,
      List<Parameter> parameters,
      int core,
      int union) {}

  /** The rows of {@link #sensors} after the three placed coordinates. */
  private static final int NOISE = 3;

  private static final int VARIABLES = 4;

  private final CoreFactor factor;
  private final CoreFactor probe;
  private final List<double[][]> derivatives = new ArrayList<>();
  private final double[] point = new double[3];
  private double[][] sensors = LaneRows.NONE;
  private @Nullable Key key;
  private @Nullable TrendBasis basis;
  private boolean coreSound;

  SharedSystem(Lanes lanes) {
    factor = new CoreFactor(lanes);
    probe = new CoreFactor(lanes);
  }

  /** Builds the system, and gives its trend; or gives null if the targets' trends might differ. */
  @Nullable TrendBasis prepare(
      TileSensors tile, ConditionedCovariance variant, Neighbours neighbours) {
    WeightSettings settings = tile.settings;
    int core = neighbours.core();
    int[] union = neighbours.sensors();
    List<Parameter> parameters = variant.errors().parameters();
    Key wanted =
        new Key(
            settings.space(),
            settings.trend(),
            variant.covariance(),
            parameters,
            core,
            union.length);
    if (load(tile, union) && wanted.equals(key)) {
      return basis;
    }
    key = null;
    basis =
        TrendBasis.common(tile.frame, settings.trend(), tile.variables, union, core, union.length);
    if (basis != null) {
      double[][] matrix = factor.reset(core, union.length + 1 + basis.size());
      fillCovariances(tile, variant, union.length, matrix);
      fillTrend(tile, basis, union, matrix);
      coreSound = probe(variant.covariance(), matrix, union.length) && factor.eliminate();
    }
    key = wanted;
    return basis;
  }

  /** Whether the core is well conditioned. If it is not, no target's Σ is. */
  boolean coreSound() {
    return coreSound;
  }

  CoreFactor factor() {
    return factor;
  }

  /**
   * Σ less its margin, with the core eliminated. It is set only where the nugget assures nothing.
   */
  CoreFactor probe() {
    return probe;
  }

  private boolean probe(Covariance covariance, double[][] matrix, int union) {
    if (Conditioning.assured(covariance)) {
      return true;
    }
    double[][] shifted = probe.reset(factor.core(), union + 1);
    for (int i = 0; i <= union; i++) {
      System.arraycopy(matrix[i], i, shifted[i], i, union + 1 - i);
      shifted[i][i] -= i < union ? Conditioning.margin(covariance) : 0;
    }
    return probe.eliminate();
  }

  /** ∂Σ by one of the variant's parameters other than the nugget. */
  double[][] derivative(int parameter) {
    return derivatives.get(parameter);
  }

  /** Copies what matters of the sensors into rows, and tells whether they held it already. */
  private boolean load(TileSensors tile, int[] union) {
    double[][] before = sensors;
    sensors = LaneRows.padded(sensors, VARIABLES + tile.variables.length, union.length);
    boolean same = before == sensors;
    for (int i = 0; i < union.length; i++) {
      for (int axis = 0; axis < 3; axis++) {
        same &= replace(axis, i, tile.placed(union[i], axis));
      }
      same &= replace(NOISE, i, tile.noise[union[i]]);
      for (int v = 0; v < tile.variables.length; v++) {
        same &= replace(VARIABLES + v, i, tile.variables[v][union[i]]);
      }
    }
    return same;
  }

  private boolean replace(int row, int lane, double value) {
    boolean same = sensors[row][lane] == value;
    sensors[row][lane] = value;
    return same;
  }

  private void fillCovariances(
      TileSensors tile, ConditionedCovariance variant, int union, double[][] matrix) {
    List<Parameter> parameters = variant.errors().parameters();
    for (int p = 0; p < parameters.size(); p++) {
      if (p == derivatives.size()) {
        derivatives.add(LaneRows.NONE);
      }
      if (parameters.get(p).kind() != Parameter.Kind.NUGGET) {
        derivatives.set(p, LaneRows.padded(derivatives.get(p), union, union));
      }
    }
    Covariance covariance = variant.covariance();
    double sill =
        tile.function.stencils() == null
            ? covariance.sill()
            : covariance.nugget() + tile.function.between(0, 0);
    for (int i = 0; i < union; i++) {
      for (int axis = 0; axis < 3; axis++) {
        point[axis] = sensors[axis][i];
      }
      if (parameters.isEmpty()) {
        tile.toReadings.valueAlone(matrix[i], point, sensors, i, union);
      } else {
        tile.toReadings.moveTo(point, sensors, i, union);
        tile.toReadings.value(matrix[i]);
      }
      matrix[i][i] = sill + sensors[NOISE][i];
      for (int p = 0; p < parameters.size(); p++) {
        if (parameters.get(p).kind() != Parameter.Kind.NUGGET) {
          double[][] derivative = derivatives.get(p);
          tile.toReadings.derivative(parameters.get(p), derivative[i]);
          for (int j = 0; j < i; j++) {
            derivative[i][j] = derivative[j][i];
          }
        }
      }
    }
  }

  private void fillTrend(TileSensors tile, TrendBasis terms, int[] union, double[][] matrix) {
    for (int i = 0; i < union.length; i++) {
      matrix[i][union.length] = 0;
      for (int term = 0; term < terms.size(); term++) {
        matrix[i][union.length + 1 + term] = terms.value(term, tile.variables, union[i]);
      }
    }
    for (int i = union.length; i < factor.size(); i++) {
      Arrays.fill(matrix[i], i, factor.size(), 0);
    }
  }
}
