package io.krigestream.web;

import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.estimate.BackTransform;
import io.krigestream.kriging.estimate.StudentTail;
import io.krigestream.kriging.memory.Expectation;
import io.krigestream.kriging.memory.Expectations;
import io.krigestream.kriging.model.Compass;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Sample;
import io.krigestream.schemas.Model;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Predicts a sensor from the other published readings of a window, as its health is judged. Those
 * carry no covariates and no stated errors, so it does without them.
 */
final class NeighbourCheck {
  private static final double[] NO_COVARIATES = {};

  /** What the neighbours suggest, in the reading's units. The value is the median. */
  record Suggestion(double value, double variance, double lower, double upper) {
    static final Suggestion NONE = new Suggestion(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  private final Method method;
  private final double halfWidth;
  private final @Nullable Expectations expectations;

  NeighbourCheck(WindowResults results) {
    Method own = results.method();
    Trend trend = own.trend();
    Transform transform = own.transform().automatic() ? Transform.NONE : own.transform();
    method =
        new Method(
            own.space(),
            Method.Predictor.KRIGING,
            own.neighbourhood(),
            trend.covariates().isEmpty() ? trend : Trend.CONSTANT,
            transform,
            own.limits(),
            own.covariance(),
            own.fit(),
            own.variance(),
            own.interval(),
            own.outliers(),
            own.quantity(),
            own.memory());
    halfWidth = StudentTail.of(Double.POSITIVE_INFINITY).halfWidth(results.field().level());
    Sample used = results.used();
    Sample accepted =
        used.select(
            IntStream.range(0, used.size())
                .filter(i -> transform.accepts(used.value()[i]))
                .toArray());
    Model model = results.model();
    expectations =
        model == null || accepted.size() == 0
            ? null
            : new Expectations(
                method, windowModel(model, results.scale()), transform.apply(accepted));
  }

  /** What the readings elsewhere make of a position. */
  Suggestion at(double x, double y) {
    Expectation expected = expectations == null ? null : expectations.at(x, y, NO_COVARIATES);
    if (expected == null) {
      return Suggestion.NONE;
    }
    double variance = Math.max(0, expected.variance());
    double reach = halfWidth * Math.sqrt(variance);
    if (method.quantity() == Method.Quantity.DIRECTION) {
      double half = Math.min(reach, 180);
      return new Suggestion(
          expected.mean(), variance, expected.mean() - half, expected.mean() + half);
    }
    DoubleUnaryOperator back =
        offset ->
            method
                .limits()
                .clip(BackTransform.quantile(method.transform(), expected.mean(), offset));
    return new Suggestion(
        back.applyAsDouble(0),
        BackTransform.moments(method.transform(), expected.mean(), variance).variance(),
        back.applyAsDouble(-reach),
        back.applyAsDouble(reach));
  }

  /** A reading less what is expected, or for a direction the shorter turn between them. */
  double departure(double reading, double expected) {
    return method.quantity() == Method.Quantity.DIRECTION
        ? Compass.turn(expected, reading)
        : reading - expected;
  }

  private WindowModel windowModel(Model model, double scale) {
    List<Structure> structures =
        model.structures().stream()
            .map(
                term -> {
                  Family family = Family.named(term.family()).orElseThrow();
                  return new Structure(
                      family,
                      term.partialSill(),
                      term.range(),
                      family.hasShape() ? term.shape() : 0);
                })
            .toList();
    Anisotropy axes = new Anisotropy(model.anisotropy().azimuth(), model.anisotropy().ratio());
    return new WindowModel(
        new Covariance(model.nugget(), structures, axes),
        ParameterErrors.NONE,
        Double.isFinite(scale) ? scale : 1,
        Double.POSITIVE_INFINITY,
        -halfWidth,
        halfWidth,
        0,
        0,
        List.of(),
        null);
  }
}
