package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.lanes.LowerRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Works out m₁ and tr(AB), at scale 1, for targets that share a {@link WhitenedSystem}. */
final class CubeVariances {
  /**
   * A system's matrices as square rows, and negated, since the lanes subtract their products.
   *
   * @param transposed Wᵀ, with no rows if no parameter is uncertain
   * @param derivatives ∂Σ by each parameter, with no rows for the nugget
   */
  record Matrices(double[][] whitening, double[][] transposed, List<double[][]> derivatives) {
    static Matrices of(WhitenedSystem system, IntFunction<double[][]> derivative) {
      List<Parameter> parameters = system.variant().errors().parameters();
      int size = system.sensors().length;
      double[][] whitening = new double[size][size];
      double[][] transposed = new double[parameters.isEmpty() ? 0 : size][size];
      for (int i = 0; i < size; i++) {
        int start = LowerRows.start(i);
        for (int j = 0; j <= i; j++) {
          whitening[i][j] = -system.whitening()[start + j];
        }
        for (int j = 0; j <= i && transposed.length > 0; j++) {
          transposed[j][i] = whitening[i][j];
        }
      }
      List<double[][]> derivatives = new ArrayList<>();
      for (int p = 0; p < parameters.size(); p++) {
        boolean nugget = parameters.get(p).kind() == Parameter.Kind.NUGGET;
        derivatives.add(nugget ? LaneRows.NONE : negated(derivative.apply(p), size));
      }
      return new Matrices(whitening, transposed, derivatives);
    }

    private static double[][] negated(double[][] matrix, int size) {
      double[][] negated = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          negated[i][j] = -matrix[i][j];
        }
      }
      return negated;
    }
  }

  /** Where a matrix is not 0. */
  private enum Shape {
    LOWER,
    UPPER,
    FULL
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
  void solve(
      WhitenedSystem system,
      Matrices matrices,
      double[][] covariances,
      double[][] variables,
      int targets) {
    size = system.sensors().length;
    width = targets;
    int terms = system.basis().size();
    whitened = LaneRows.forTargets(whitened, size);
    gaps = LaneRows.forTargets(gaps, terms);
    multiply(whitened, matrices.whitening, Shape.LOWER, covariances);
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
  void correct(
      WhitenedSystem system, Matrices matrices, Function<Parameter, double[][]> toTargets) {
    ParameterErrors errors = system.variant().errors();
    int count = errors.parameters().size();
    int terms = system.basis().size();
    for (int i = 0; i < size; i++) {
      for (int term = 0; term < terms; term++) {
        lanes.addScaled(whitened[i], gaps[term], system.directions()[term][i], 0, width);
      }
    }
    weights = LaneRows.forTargets(weights, size);
    multiply(weights, matrices.transposed, Shape.UPPER, whitened);
    for (int p = 0; p < count; p++) {
      // These are −v, whose sign cancels.
      Parameter parameter = errors.parameters().get(p);
      double[][] change = weights;
      if (parameter.kind() != Parameter.Kind.NUGGET) {
        change = whitened;
        multiply(change, matrices.derivatives.get(p), Shape.FULL, weights);
        double[][] own = toTargets.apply(parameter);
        for (int i = 0; i < size; i++) {
          lanes.addScaled(change[i], own[i], -1, 0, width);
        }
      }
      whiten(system, matrices, change, p);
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

  private void multiply(double[][] out, double[][] negated, Shape shape, double[][] rows) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(out[i], 0);
    }
    int i = 0;
    for (; i + 4 <= size; i += 4) {
      int first = shape == Shape.UPPER ? i : 0;
      int end = shape == Shape.LOWER ? i + 4 : size;
      lanes.eliminateFour(out, negated, i, rows, first, end, 0, width);
    }
    for (; i < size; i++) {
      lanes.eliminate(out[i], negated[i], rows, 0, size, 1, 0, width);
    }
  }

  /** Keeps Wv and QᵀWv for the {@code p}th parameter. */
  private void whiten(WhitenedSystem system, Matrices matrices, double[][] change, int p) {
    if (p == changes.size()) {
      changes.add(LaneRows.NONE);
      changesAlongTrend.add(LaneRows.NONE);
    }
    double[][] directions = system.directions();
    changes.set(p, LaneRows.forTargets(changes.get(p), size));
    changesAlongTrend.set(p, LaneRows.forTargets(changesAlongTrend.get(p), directions.length));
    multiply(changes.get(p), matrices.whitening, Shape.LOWER, change);
    for (int term = 0; term < directions.length; term++) {
      double[] along = changesAlongTrend.get(p)[term];
      Arrays.fill(along, 0);
      lanes.eliminate(along, directions[term], changes.get(p), 0, size, -1, 0, width);
    }
  }
}
