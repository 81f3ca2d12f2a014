package io.krigestream.kriging.analysis;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which of a window's sensors stand so that they can bear out each other's readings. */
record Witnesses(Sample sample, SensorLayout layout) {
  /** How many of its nearest sensors may support a reading. */
  static final int COUNT = 6;

  private static final double AGREEMENT = 0.5;

  /** A patch of this many sensors has an inside, where all neighbours are of its own kind. */
  private static final int MANY = 12;

  /** Whether two departures from what was expected go the same way, and about as far. */
  static boolean agree(double first, double second) {
    return Math.min(first / second, second / first) > AGREEMENT;
  }

  IntStream nearest(int sensor, int count) {
    return Arrays.stream(
            layout
                .index()
                .nearest(
                    sample.x()[sensor], sample.y()[sensor], count + 1, Double.POSITIVE_INFINITY))
        .filter(other -> other != sensor);
  }

  /**
   * A sensor's nearest, but for those with a calm sensor in between, which one event would have
   * reached as well. Between is inside the circle of which the two are a diameter, after Gabriel.
   */
  IntStream adjacent(int sensor, IntPredicate calm) {
    int[] nearest = nearest(sensor, COUNT).toArray();
    return Arrays.stream(nearest)
        .filter(
            other ->
                Arrays.stream(nearest)
                    .filter(calm)
                    .noneMatch(
                        third ->
                            Math.hypot(distance(sensor, third), distance(third, other))
                                < (1 - 1e-9) * distance(sensor, other)));
  }

  /**
   * Whether three or more sensors that share a value are mostly scattered. The more of the network
   * they are, the more of them stand together by chance.
   */
  boolean scattered(List<Integer> group) {
    if (group.size() < 3) {
      return false;
    }
    double value = sample.value()[group.get(0)];
    double share = (group.size() - 1.0) / (sample.size() - 1);
    long together =
        group.stream()
            .filter(sensor -> nearest(sensor, 2).anyMatch(other -> sample.value()[other] == value))
            .count();
    double alike =
        group.stream()
            .flatMapToInt(sensor -> nearest(sensor, 4))
            .mapToDouble(other -> sample.value()[other] == value ? 1 : 0)
            .average()
            .orElseThrow();
    return 4 * together < 3L * group.size()
        || (group.size() >= MANY && alike < share + (1 - share) / 3);
  }

  /** For each sensor, the median of some values at its nearest others. */
  double[] medians(double[] values) {
    return layout.medians(values);
  }

  private double distance(int first, int second) {
    double[] embedded = layout.index().embedded();
    return CovarianceFunction.distance(embedded, first, embedded, second);
  }
}
