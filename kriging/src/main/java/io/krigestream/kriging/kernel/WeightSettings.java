package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Space;
import java.util.Arrays;
import java.util.List;

/**
 * All that weights depend on beside the sensors. They stay good for as long as this stays equal.
 *
 * @param parameters the fitted parameters that the variance allows for
 * @param uncertainty their covariance matrix B, as a list so that equality is by value
 * @param bounded whether tr(AB) is held to {@link #MOST_CORRECTION}
 */
record WeightSettings(
    Space space,
    Neighbourhood neighbourhood,
    Trend trend,
    Covariance covariance,
    List<Parameter> parameters,
    List<Double> uncertainty,
    boolean bounded) {
  /**
   * The most that tr(AB) counts in an automatic field, over m₁. It is a term of second order, and
   * has no bound where a smooth model with next to no nugget meets sensors closer than it was
   * fitted to.
   */
  static final double MOST_CORRECTION = 2;

  static WeightSettings of(Method method, WindowModel model) {
    boolean plugIn = method.variance().estimator().corrections() == 0;
    ParameterErrors errors = plugIn ? ParameterErrors.NONE : model.errors();
    return new WeightSettings(
        method.space(),
        method.neighbourhood(),
        method.trend(),
        model.covariance(),
        errors.parameters(),
        Arrays.stream(errors.matrix()).boxed().toList(),
        method.covariance().automatic());
  }

  /** tr(AB) as it counts beside an m₁. */
  double bounded(double correction, double plugIn) {
    return Math.max(0, bounded ? Math.min(correction, MOST_CORRECTION * plugIn) : correction);
  }

  ParameterErrors errors() {
    double[] matrix = uncertainty.stream().mapToDouble(Double::doubleValue).toArray();
    return new ParameterErrors(parameters, matrix);
  }
}
