package io.krigestream.kriging.likelihood;

import static io.krigestream.kriging.likelihood.Predecessors.BLOCK;
import static io.krigestream.kriging.likelihood.Predecessors.COUNT;
import static io.krigestream.kriging.likelihood.Predecessors.LANES;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.likelihood.Predecessors.Batch;
import io.krigestream.kriging.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Vecchia's approximation for windows with the same sensors: the joint density is taken as the
 * product of each reading's density given a few of the readings before it.
 */
public final class Vecchia implements Whitening {
  private final Space space;
  private final List<Detrended> windows;
  private final Detrended first;
  private @Nullable Predecessors predecessors;
  private @Nullable BlockFactors factors;

  /** Each pair's covariance under {@link #evaluated}, after a 0 for vacant places. */
  private double[] covariances = new double[0];

  private @Nullable Covariance evaluated;

  private Vecchia(Space space, List<Detrended> windows) {
    this.space = space;
    this.windows = windows;
    first = windows.get(0);
  }

  /** Groups the first window with those after it that have the same sensors and errors. */
  static Vecchia leading(Space space, List<Detrended> windows) {
    Detrended first = windows.get(0);
    return new Vecchia(space, windows.stream().takeWhile(next -> alike(first, next)).toList());
  }

  public static boolean alike(Detrended first, Detrended second) {
    return Arrays.equals(first.sample().x(), second.sample().x())
        && Arrays.equals(first.sample().y(), second.sample().y())
        && IntStream.range(0, first.size())
            .allMatch(i -> Double.compare(first.noise(i), second.noise(i)) == 0);
  }

  @Override
  public List<Detrended> windows() {
    return windows;
  }

  @Override
  public double cost() {
    return first.size() * (3000 + 30.0 * windows.size() * (first.terms() + 1));
  }

  @Override
  public boolean whiten(CovarianceFunction function, List<Gls> into) {
    double[] variances = evaluate(function);
    double leastPivot = LEAST_PIVOT * function.variance();
    double[][] whitened = new double[0][];
    double logDeterminant = 0;
    for (Batch batch : predecessors().batches()) {
      if (!factors().factor(batch, covariances, variances, leastPivot)) {
        return false;
      }
      logDeterminant += factors().logDeterminant();
      for (int window = 0; window < windows.size(); window++) {
        double[][] columns = windows.get(window).columns();
        if (whitened.length < columns.length) {
          whitened = new double[columns.length][LANES];
        }
        for (int column = 0; column < columns.length; column++) {
          factors().whiten(batch, columns[column], whitened[column]);
        }
        into.get(window).add(whitened, 0, batch.lanes());
      }
    }
    for (Gls solution : into) {
      solution.addLogDeterminant(logDeterminant);
    }
    return true;
  }

  /**
   * One window's expected information, after Guinness. A block with Σ = LLᵀ and whitening weights a
   * adds u_iᵀu_j less half the product of their last entries, where u_i = L⁻¹(∂Σ/∂θ_i)a.
   */
  public DMatrixRMaj information(CovarianceFunction function, List<Parameter> parameters) {
    double[] variances = evaluate(function);
    List<double[]> derivatives =
        parameters.stream().map(each -> derivatives(function, each)).toList();
    DMatrixRMaj information = new DMatrixRMaj(parameters.size(), parameters.size());
    double[][][] u = new double[parameters.size()][BLOCK][LANES];
    for (Batch batch : predecessors().batches()) {
      factors().factor(batch, covariances, variances, LEAST_PIVOT * function.variance());
      for (int i = 0; i < u.length; i++) {
        double diagonal = function.varianceDerivative(parameters.get(i));
        factors().whitenProduct(batch, derivatives.get(i), diagonal, u[i]);
        for (int j = 0; j <= i; j++) {
          information.add(i, j, overSoundBlocks(u[i], u[j], batch.lanes()));
          information.set(j, i, information.get(i, j));
        }
      }
    }
    return information;
  }

  private double overSoundBlocks(double[][] u, double[][] v, int lanes) {
    double total = 0;
    for (int lane = 0; lane < lanes; lane++) {
      double sum = u[COUNT][lane] * v[COUNT][lane] / 2;
      for (int k = 0; k < COUNT; k++) {
        sum += u[k][lane] * v[k][lane];
      }
      total += factors().sound(lane) ? sum : 0;
    }
    return total;
  }

  /** Sets the pairs' covariances, unless only the nugget is new, and gives the variances. */
  private double[] evaluate(CovarianceFunction function) {
    Covariance covariance = function.covariance();
    if (evaluated == null
        || !evaluated.with(Parameter.NUGGET, covariance.nugget()).equals(covariance)) {
      int[] pairs = predecessors().pairs();
      if (evaluated == null) {
        covariances = new double[1 + pairs.length / 2];
      }
      function.between(place(function), pairs, covariances, 1);
      evaluated = covariance;
    }
    double variance = function.variance();
    double[] variances = new double[first.size()];
    for (int sensor = 0; sensor < variances.length; sensor++) {
      variances[sensor] = variance + first.noise(sensor);
    }
    return variances;
  }

  private double[] derivatives(CovarianceFunction function, Parameter parameter) {
    double[] placed = place(function);
    int[] pairs = predecessors().pairs();
    double[] values = new double[1 + pairs.length / 2];
    for (int i = 0; i < pairs.length && parameter.kind() != Parameter.Kind.NUGGET; i += 2) {
      values[1 + i / 2] = function.derivative(parameter, placed, pairs[i], placed, pairs[i + 1]);
    }
    return values;
  }

  private double[] place(CovarianceFunction function) {
    return function.place(first.sample().x(), first.sample().y());
  }

  private BlockFactors factors() {
    if (factors == null) {
      factors = new BlockFactors();
    }
    return factors;
  }

  private Predecessors predecessors() {
    if (predecessors == null) {
      predecessors = Predecessors.of(space, first.sample());
    }
    return predecessors;
  }
}
