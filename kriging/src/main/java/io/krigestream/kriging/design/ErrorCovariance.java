package io.krigestream.kriging.design;

import io.krigestream.kriging.covariance.CovarianceFunction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance between the kriging errors at some sites. It tells what a reading at one site
 * would explain at all the others, and is updated for one without solving anything again.
 */
final class ErrorCovariance {
  /** A site whose variance is below this share of the sill has a sensor on it. */
  private static final double TAKEN = 1e-9;

  /** A site's neighbours and their kriging weights. */
  record Weights(int[] sensors, double[] weights) {}

  private final double[][] matrix;
  private final double taken;

  /**
   * With e(s) = Z(s) − λ(s)ᵀz and g(p) = cov(Z(p), e(s)), cov(e(t), e(s)) = g(t) − λ(t)ᵀg(sensors).
   *
   * @param sensors placed positions, as are {@code sites}
   * @param noise each sensor's error variance
   */
  ErrorCovariance(
      CovarianceFunction function,
      double[] sensors,
      double[] noise,
      double[] sites,
      List<Weights> weights) {
    taken = TAKEN * function.covariance().sill();
    int[] used = weights.stream().flatMapToInt(w -> Arrays.stream(w.sensors)).distinct().toArray();
    matrix = new double[weights.size()][weights.size()];
    IntStream.range(0, weights.size())
        .parallel()
        .forEach(
            site -> {
              Weights own = weights.get(site);
              double[] atSensors = new double[noise.length];
              for (int sensor : used) {
                atSensors[sensor] = withError(function, sensors, sensor, sites, site, sensors, own);
              }
              for (int i = 0; i < own.sensors.length; i++) {
                atSensors[own.sensors[i]] -= own.weights[i] * noise[own.sensors[i]];
              }
              for (int other = 0; other <= site; other++) {
                double sum = withError(function, sites, other, sites, site, sensors, own);
                Weights theirs = weights.get(other);
                for (int i = 0; i < theirs.sensors.length; i++) {
                  sum -= theirs.weights[i] * atSensors[theirs.sensors[i]];
                }
                matrix[site][other] = sum;
                matrix[other][site] = sum;
              }
            });
  }

  /** The site where a reading would lower the sum of all variances most, or −1 if none is free. */
  int best() {
    int best = -1;
    double most = 0;
    for (int site = 0; site < matrix.length; site++) {
      double gain = Arrays.stream(matrix[site]).map(c -> c * c).sum() / matrix[site][site];
      // The margin settles a tie between symmetric sites the same way, whatever the rounding.
      if (matrix[site][site] > taken && gain > most * (1 + 1e-9)) {
        most = gain;
        best = site;
      }
    }
    return best;
  }

  /** Conditions the errors on a reading at a site. */
  void observe(int site) {
    double[] shared = matrix[site].clone();
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] -= shared[i] * shared[j] / shared[site];
      }
    }
  }

  /** The covariance of the field at a position with the error at a site. */
  private static double withError(
      CovarianceFunction function,
      double[] positions,
      int position,
      double[] sites,
      int site,
      double[] sensors,
      Weights weights) {
    double sum =
        covariance(function, CovarianceFunction.distance(positions, position, sites, site));
    for (int i = 0; i < weights.sensors.length; i++) {
      double apart = CovarianceFunction.distance(positions, position, sensors, weights.sensors[i]);
      sum -= weights.weights[i] * covariance(function, apart);
    }
    return sum;
  }

  private static double covariance(CovarianceFunction function, double distance) {
    return distance == 0 ? function.covariance().sill() : function.at(distance);
  }
}
