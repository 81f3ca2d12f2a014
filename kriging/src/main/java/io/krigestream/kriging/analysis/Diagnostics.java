package io.krigestream.kriging.analysis;

import java.util.List;

/**
 * How well a window's sensors predict each other. A figure that the window cannot give is NaN.
 *
 * @param validated how many sensors were left out in turn
 * @param rmse in the reading's units
 * @param mean the kriged mean, in the reading's units
 * @param outliers worst first
 */
public record Diagnostics(
    int validated,
    double rmse,
    double cv1,
    double cv2,
    double coverage,
    double mean,
    double meanVariance,
    List<Outlier> outliers) {

  /**
   * A reading that its neighbours contradict.
   *
   * @param index its place in the window's sample
   * @param expected what they predict, in the reading's units
   */
  public record Outlier(int index, double expected, double z) {}
}
