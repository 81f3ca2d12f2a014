package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Works out m₁ and tr(AB), at scale 1, for targets that share a {@link WhitenedSystem}. */
final class CubeVariances {
  /**
   * What tr(AB) needs of a system's sensors.
   *
   * @param transposed Wᵀ
   * @param derivatives ∂Σ by each parameter, with no rows for the nugget
   */
  record Slopes(double[][] transposed, List<double[][]> derivatives) {
    static final Slopes NONE = new Slopes(LaneRows.NONE, List.of());
  }

  final double[] plugIn = new double[Lanes.WIDTH];
  final double[] correction = new double[Lanes.WIDTH];
  private final Lanes lanes;
  private final double[] form = new double[Lanes.WIDTH];
  private final List<double[][]> changes = new ArrayList<>();
  private final List<double[][]> changesAlongTrend = new ArrayList<>();
  private double[][] whitened = LaneRows.NONE;
  private double[][] gaps = LaneRows.NONE;
  private double[][] weights = LaneRows.NONE;
  private int size;
  private int width;

  CubeVariances(Lanes lanes) {
    this.lanes = lanes;
  }

  /**
   * With y = Wc and u = R⁻ᵀf₀ − Qᵀy, m₁ = C(0) − yᵀy + uᵀu.
   *
   * @param covariances a row for each of the system's sensors
   * @param variables the trend's, a row for each
   */
  void solve(WhitenedSystem system, double[][] covariances, double[][] variables, int targets) {
    size = system.sensors().length;
    width = targets;
    int terms = system.basis().size();
    whitened = LaneRows.forTargets(whitened, size);
    gaps = LaneRows.forTargets(gaps, terms);
    lanes.lowerTimes(whitened, system.whitening(), covariances, size, width);
    for (int term = 0; term < terms; term++) {
      double[] column = system.triangle()[term];
      if (term == 0) {
        Arrays.fill(gaps[0], 1);
      } else {
        Arrays.fill(gaps[term], 0);
        system.basis().addTerm(term, variables, 1, gaps[term], width);
      }
      lanes.eliminate(gaps[term], column, gaps, 0, term, 1 / column[term], 0, width);
    }
    for (int term = 0; term < terms; term++) {
      lanes.eliminate(gaps[term], system.directions()[term], whitened, 0, size, 1, 0, width);
    }
    Arrays.fill(plugIn, -system.variant().covariance().sill());
    lanes.subtractProducts(plugIn, gaps, gaps, 0, terms, width);
    lanes.scale(plugIn, plugIn, -1, 0, width);
    lanes.subtractProducts(plugIn, whitened, whitened, 0, size, width);
    Arrays.fill(correction, 0);
  }

  /**
   * Then Kackar and Harville's tr(AB), where A_ij = v_iᵀ P v_j, v = ∂c − (∂Σ)λ and λ = Wᵀ(y + Qu).
   *
   * @param toTargets ∂c by each parameter but the nugget, a row for each of the system's sensors
   */
  void correct(WhitenedSystem system, Slopes slopes, Function<Parameter, double[][]> toTargets) {
    ParameterErrors errors = system.variant().errors();
    int count = errors.parameters().size();
    int terms = system.basis().size();
    for (int i = 0; i < size; i++) {
      for (int term = 0; term < terms; term++) {
        lanes.addScaled(whitened[i], gaps[term], system.directions()[term][i], 0, width);
      }
    }
    weights = LaneRows.forTargets(weights, size);
    multiply(weights, slopes.transposed, whitened);
    for (int p = 0; p < count; p++) {
      // These are −v, whose sign cancels.
      Parameter parameter = errors.parameters().get(p);
      double[][] change = weights;
      if (parameter.kind() != Parameter.Kind.NUGGET) {
        change = whitened;
        multiply(change, slopes.derivatives.get(p), weights);
        double[][] own = toTargets.apply(parameter);
        for (int i = 0; i < size; i++) {
          lanes.addScaled(change[i], own[i], -1, 0, width);
        }
      }
      whiten(system, change, p);
      for (int q = 0; q <= p; q++) {
        Arrays.fill(form, 0);
        lanes.subtractProducts(
            form, changesAlongTrend.get(p), changesAlongTrend.get(q), 0, terms, width);
        lanes.scale(form, form, -1, 0, width);
        lanes.subtractProducts(form, changes.get(p), changes.get(q), 0, size, width);
        double uncertainty = errors.matrix()[p * count + q];
        lanes.addScaled(correction, form, (p == q ? -1 : -2) * uncertainty, 0, width);
      }
    }
  }

  private void multiply(double[][] out, double[][] matrix, double[][] rows) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(out[i], 0);
      lanes.eliminate(out[i], matrix[i], rows, 0, size, -1, 0, width);
    }
  }

  /** Keeps Wv and QᵀWv for the {@code p}th parameter. */
  private void whiten(WhitenedSystem system, double[][] change, int p) {
    if (p == changes.size()) {
      changes.add(LaneRows.NONE);
      changesAlongTrend.add(LaneRows.NONE);
    }
    double[][] directions = system.directions();
    changes.set(p, LaneRows.forTargets(changes.get(p), size));
    changesAlongTrend.set(p, LaneRows.forTargets(changesAlongTrend.get(p), directions.length));
    lanes.lowerTimes(changes.get(p), system.whitening(), change, size, width);
    for (int term = 0; term < directions.length; term++) {
      double[] along = changesAlongTrend.get(p)[term];
      Arrays.fill(along, 0);
      lanes.eliminate(along, directions[term], changes.get(p), 0, size, -1, 0, width);
    }
  }
}
