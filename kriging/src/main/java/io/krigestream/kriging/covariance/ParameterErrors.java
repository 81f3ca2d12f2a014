package io.krigestream.kriging.covariance;

import java.util.List;

/**
 * How uncertain a fitted covariance is.
 *
 * @param parameters those that were fitted and do not sit on a bound
 * @param matrix their covariance matrix B, row by row
 */
public record ParameterErrors(List<Parameter> parameters, double[] matrix) {
  public static final ParameterErrors NONE = new ParameterErrors(List.of(), new double[0]);
}
