package io.krigestream.web;

import io.krigestream.kriging.fit.TransformChoice;
import io.krigestream.kriging.fit.WindowScale;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Sample;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Readings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A window's map, or the live one, with what is needed to read it.
 *
 * @param model the one in force, or null before the first
 * @param scale the window's covariance over the model's
 */
record WindowResults(FieldBoard field, MapFrame frame, @Nullable Model model, double scale) {
  /** The field's method, with the transform and the limits that this window was given. */
  Method method() {
    Method configured = field.config().method();
    Model.Transform chosen = model == null ? null : model.transform();
    if (chosen == null) {
      return configured;
    }
    Transform.Type type =
        Arrays.stream(Transform.Type.values())
            .filter(known -> known.word().equals(chosen.type()))
            .findFirst()
            .orElse(Transform.Type.NONE);
    Sample used = used();
    if (!configured.transform().automatic() || used.size() == 0) {
      return configured.with(
          new Transform(type, chosen.power(), chosen.shift()), configured.limits());
    }
    // Each window has a shift of its own, which no message but the model's carries.
    return configured.trend().equals(Trend.CONSTANT)
        ? TransformChoice.resolve(configured, type, used, null)
        : configured.with(TransformChoice.shifted(type, used), configured.limits());
  }

  Approximation approximation() {
    Method method = method();
    int terms = model == null ? 1 : model.trend().coefficients().size();
    int freedom =
        frame.readings().map(sensors -> sensors.total() - leftOut(sensors) - terms).orElse(0);
    boolean student = WindowScale.applies(method) && freedom >= WindowScale.LEAST_FREEDOM;
    return new Approximation(method, student ? freedom : Double.POSITIVE_INFINITY);
  }

  /** The published readings that are in the map, in their own units, one for each position. */
  Sample used() {
    Readings sensors = frame.readings().orElse(null);
    if (sensors == null) {
      return Sample.of(new double[0], new double[0], new double[0]);
    }
    Set<Integer> sorted =
        new TreeSet<>(
            Comparator.<Integer>comparingDouble(i -> sensors.x()[i] + 0.0)
                .thenComparingDouble(i -> sensors.y()[i] + 0.0));
    IntStream.range(0, sensors.x().length).filter(i -> !isLeftOut(sensors, i)).forEach(sorted::add);
    Function<double[], double[]> pick = all -> sorted.stream().mapToDouble(i -> all[i]).toArray();
    return Sample.of(pick.apply(sensors.x()), pick.apply(sensors.y()), pick.apply(sensors.value()));
  }

  static boolean isLeftOut(Readings sensors, int index) {
    boolean[] leftOut = sensors.leftOut();
    return leftOut != null && leftOut[index];
  }

  private static int leftOut(Readings sensors) {
    return (int) IntStream.range(0, sensors.x().length).filter(i -> isLeftOut(sensors, i)).count();
  }
}
