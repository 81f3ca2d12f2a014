package io.krigestream.kriging.estimate;

import java.util.Arrays;

/**
 * Olive's prediction interval, which needs no normality: the shortest interval that holds enough of
 * the residuals, stretched for their number and for the model's flexibility. Both ends are offsets
 * from the prediction, in the residuals' unit.
 */
public record Shorth(double low, double high) {

  /**
   * The interval that should cover a share {@code level} of new errors.
   *
   * @param residuals at least one, all finite, each an observation minus its prediction
   * @param modelDegrees the degrees of freedom that the model spent on those same observations
   */
  public static Shorth of(double[] residuals, double modelDegrees, double level) {
    int n = residuals.length;
    if (n == 0) {
      throw new IllegalArgumentException("a shorth interval needs at least one residual");
    }
    double[] sorted = residuals.clone();
    Arrays.sort(sorted);
    // The margin keeps a product such as 100 x 0.95 from being rounded up past a whole number.
    int held = Math.max(1, (int) Math.ceil(n * share(n, modelDegrees, level) - 1e-9));
    int start = 0;
    for (int i = 1; i + held <= n; i++) {
      if (sorted[i + held - 1] - sorted[i] < sorted[start + held - 1] - sorted[start]) {
        start = i;
      }
    }
    double stretch = stretch(n, modelDegrees);
    return new Shorth(stretch * sorted[start], stretch * sorted[start + held - 1]);
  }

  private static double share(int n, double d, double level) {
    double delta = 1 - level;
    double extra =
        delta > 0.1 + 1e-12 ? Math.min(0.05, d / n) : Math.min(delta / 2, 10 * delta * d / n);
    return extra < 0.001 ? level : level + extra;
  }

  private static double stretch(int n, double d) {
    double flexibility = d > 8.0 * n / 9 ? 5 : Math.sqrt((n + 2 * d) / (n - d));
    return (1 + 15.0 / n) * flexibility;
  }
}
