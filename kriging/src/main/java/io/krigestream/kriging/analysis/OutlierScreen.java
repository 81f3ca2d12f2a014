package io.krigestream.kriging.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/** Finds, without kriging, the sensors of a large network that might be outliers. */
final class OutlierScreen {

  private OutlierScreen() {}

  /**
   * The sensors that lie far from the median of their nearest, farthest first. They are at most a
   * tenth of all.
   *
   * @param residuals the readings less their trend
   * @param deviations how far, in robust standard deviations of that distance
   */
  static int[] suspects(SensorLayout layout, double[] residuals, double deviations) {
    double[] gaps = layout.medians(residuals);
    Arrays.setAll(gaps, sensor -> Math.abs(residuals[sensor] - gaps[sensor]));
    double limit = deviations * robustDeviation(gaps);
    return IntStream.range(0, gaps.length)
        .filter(sensor -> gaps[sensor] > limit)
        .boxed()
        .sorted(Comparator.comparingDouble(sensor -> -gaps[sensor]))
        .limit(gaps.length / 10)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The standard deviation of normal errors, from the median of their sizes. */
  static double robustDeviation(double[] sizes) {
    return 1.4826 * StatUtils.percentile(sizes, 50);
  }
}
