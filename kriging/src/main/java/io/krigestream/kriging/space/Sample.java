package io.krigestream.kriging.space;

/**
 * One window's sensors, as parallel arrays that nobody changes. Positions are distinct and sorted
 * by x, then y, so the lower index breaks a tie in distance the same way in every subset.
 *
 * @param value the readings on the kriging scale, that is, after the field's transform
 * @param error each reading's standard error on that scale, or 0
 * @param covariates one array for each of the trend's covariates
 */
public record Sample(
    double[] x, double[] y, double[] value, double[] error, double[][] covariates) {

  /** A sample with no errors and no covariates. */
  public static Sample of(double[] x, double[] y, double[] value) {
    return new Sample(x, y, value, new double[x.length], new double[0][]);
  }

  public int size() {
    return x.length;
  }

  /** The sensors at the given indices, which should ascend. */
  public Sample select(int[] indices) {
    double[][] selected = new double[covariates.length][];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = pick(covariates[i], indices);
    }
    return new Sample(
        pick(x, indices), pick(y, indices), pick(value, indices), pick(error, indices), selected);
  }

  /** The same sensors with other values. */
  public Sample withValues(double[] values) {
    return new Sample(x, y, values, error, covariates);
  }

  private static double[] pick(double[] from, int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = from[indices[i]];
    }
    return picked;
  }
}
