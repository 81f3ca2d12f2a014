package io.krigestream.kriging.estimate;

import io.krigestream.kriging.estimate.BackTransform.Moments;
import io.krigestream.kriging.model.Transform;

/** The inverse of {@link BackTransform#moments}: the normal that has given moments as a reading. */
public record MatchingNormal(double mean, double variance) {
  /** The search stays within this many powers of e of its first guess at the variance. */
  private static final double REACH = 30;

  /** Where no normal has both moments, it has the mean and the nearest variance. */
  public static MatchingNormal of(Transform transform, Moments wanted) {
    double level = transform.apply(wanted.mean());
    if (!Double.isFinite(wanted.mean() + wanted.variance())) {
      return new MatchingNormal(Double.POSITIVE_INFINITY, 0);
    }
    if (wanted.variance() == 0) {
      return new MatchingNormal(level, 0);
    }
    if (transform.type() == Transform.Type.LOG) {
      double variance = Math.log1p(wanted.variance() / wanted.mean() / wanted.mean());
      return new MatchingNormal(level - variance / 2, variance);
    }
    if (transform.type() == Transform.Type.SQRT) {
      double half = Math.min(wanted.variance() / 2, wanted.mean() * wanted.mean());
      double square = Math.sqrt(wanted.mean() * wanted.mean() - half);
      return new MatchingNormal(Math.sqrt(square), half / (wanted.mean() + square));
    }
    double deviation = Math.sqrt(wanted.variance());
    double start = 2 * Math.log(transform.error(wanted.mean(), deviation));
    double variance =
        Math.exp(
            RisingRoot.of(
                log -> excess(transform, wanted, Math.exp(log)),
                start,
                start - REACH,
                start + REACH));
    return new MatchingNormal(meanFor(transform, wanted.mean(), variance), variance);
  }

  /** The variance that, with this mean, gives a reading another variance. */
  double varianceFor(Transform transform, double wanted) {
    if (wanted == 0 || variance == 0) {
      return 0;
    }
    double start = Math.log(variance);
    return Math.exp(
        RisingRoot.of(
            log ->
                Math.log(BackTransform.moments(transform, mean, Math.exp(log)).variance() / wanted),
            start,
            start - REACH,
            start + REACH));
  }

  /** By how much a variance is too large, once the mean is right. */
  private static double excess(Transform transform, Moments wanted, double variance) {
    Moments found =
        BackTransform.moments(transform, meanFor(transform, wanted.mean(), variance), variance);
    // Beside a floor, a large variance alone lifts the mean too high.
    boolean lifted =
        found.mean() - wanted.mean()
            > 1e-7 * Math.sqrt(wanted.variance()) + 1e-12 * Math.abs(wanted.mean());
    return lifted ? 1 : Math.log(found.variance() / wanted.variance());
  }

  private static double meanFor(Transform transform, double wanted, double variance) {
    double level = transform.apply(wanted);
    double deviation = Math.sqrt(variance);
    double floor = BackTransform.inRange(transform, Double.NEGATIVE_INFINITY);
    double steps =
        RisingRoot.of(
            u -> {
              double found =
                  BackTransform.moments(transform, level + u * deviation, variance).mean();
              return (transform.apply(found) - level) / deviation;
            },
            0,
            (floor - level) / deviation,
            Double.POSITIVE_INFINITY);
    return level + steps * deviation;
  }
}
