package io.krigestream.web;

import io.krigestream.kriging.estimate.BackTransform;
import io.krigestream.kriging.estimate.MatchingNormal;
import io.krigestream.kriging.estimate.StudentTail;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Stands in for the layers that a surface does not carry. It finds the distribution on the kriging
 * scale that has a cell's value and variance, and reads that as the service does. It knows nothing
 * of shorth intervals, nor of values that were clipped, so whatever it gives is labelled
 * approximate.
 */
final class Approximation {
  private static final int STEPS = 1024;

  /**
   * For each transform, the distributions of readings with a mean of 1, by their standard deviation
   * c at even steps of c / (1 + c). Every transform is a power, so they serve for any other mean.
   */
  private static final LastUsed<Transform, MatchingNormal[]> TABLES = new LastUsed<>(8);

  private final Transform transform;
  private final Limits limits;
  private final Method.Quantity quantity;
  private final StudentTail tail;

  /** For a window's own transform and limits, and the degrees of freedom of its scale. */
  Approximation(Method method, double freedom) {
    transform = method.transform().automatic() ? Transform.NONE : method.transform();
    limits = method.limits();
    quantity = method.quantity();
    tail = StudentTail.of(freedom);
  }

  /** The number that the true value is below with a given probability. */
  double quantile(double probability, double value, double variance) {
    double z = Math.copySign(tail.halfWidth(Math.abs(2 * probability - 1)), probability - 0.5);
    if (quantity == Method.Quantity.DIRECTION) {
      return value + Math.max(-180, Math.min(z * Math.sqrt(variance), 180));
    }
    double quantile = value + z * Math.sqrt(variance);
    if (isBent(value, variance)) {
      MatchingNormal normal = unitNormal(relativeDeviation(value, variance));
      double unit =
          BackTransform.quantile(
              transform.unshifted(), normal.mean(), z * Math.sqrt(normal.variance()));
      quantile = unit * (value + transform.shift()) - transform.shift();
    }
    if (quantity == Method.Quantity.AMOUNT && value == 0 && z <= 0) {
      return 0;
    }
    quantile = Math.max(floor(), quantile);
    return z > 0 ? limits.clip(quantile) : limits.clipGuess(quantile);
  }

  /** The probability that the true value is above a threshold. */
  double above(double threshold, double value, double variance) {
    return above(threshold, value, variance, this::unitNormal);
  }

  /** The same as a function of the value and the variance, quick enough for a million cells. */
  DoubleBinaryOperator above(double threshold) {
    MatchingNormal[] table =
        transform.type() == Transform.Type.NONE ? new MatchingNormal[0] : table();
    return (value, variance) ->
        above(threshold, value, variance, deviation -> interpolate(table, deviation));
  }

  private double above(
      double threshold, double value, double variance, DoubleFunction<MatchingNormal> normals) {
    if (Double.isNaN(value + variance)) {
      return Double.NaN;
    }
    if (variance == 0 || threshold >= limits.max() || threshold < Math.max(floor(), limits.min())) {
      return value > threshold ? 1 : 0;
    }
    if (!isBent(value, variance)) {
      return tail.above((threshold - value) / Math.sqrt(variance));
    }
    MatchingNormal normal = normals.apply(relativeDeviation(value, variance));
    double level =
        transform.unshifted().apply((threshold + transform.shift()) / (value + transform.shift()));
    return tail.above((level - normal.mean()) / Math.sqrt(normal.variance()));
  }

  private boolean isBent(double value, double variance) {
    return transform.type() != Transform.Type.NONE && value + transform.shift() > 0 && variance > 0;
  }

  private double floor() {
    return transform.type() == Transform.Type.NONE
        ? Double.NEGATIVE_INFINITY
        : 0 - transform.shift();
  }

  private double relativeDeviation(double value, double variance) {
    return Math.sqrt(variance) / (value + transform.shift());
  }

  private MatchingNormal unitNormal(double deviation) {
    return MatchingNormal.of(
        transform.unshifted(), new BackTransform.Moments(1, deviation * deviation));
  }

  private MatchingNormal[] table() {
    Transform key = transform.unshifted();
    return TABLES
        .get(key)
        .orElseGet(
            () ->
                TABLES.put(
                    key,
                    IntStream.range(0, STEPS)
                        .mapToObj(step -> unitNormal(step / (double) (STEPS - step)))
                        .toArray(MatchingNormal[]::new)));
  }

  private static MatchingNormal interpolate(MatchingNormal[] table, double deviation) {
    double position = Math.min(STEPS * deviation / (1 + deviation), STEPS - 1);
    int before = Math.min((int) position, STEPS - 2);
    double share = position - before;
    MatchingNormal low = table[before];
    MatchingNormal high = table[before + 1];
    double spread = (1 - share) * Math.sqrt(low.variance()) + share * Math.sqrt(high.variance());
    return new MatchingNormal((1 - share) * low.mean() + share * high.mean(), spread * spread);
  }
}
