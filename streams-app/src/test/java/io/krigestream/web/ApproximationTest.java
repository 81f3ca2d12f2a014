package io.krigestream.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.estimate.BackTransform;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import java.io.IOException;
import java.nio.file.Path;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApproximationTest {
  private static final double NORMAL = Double.POSITIVE_INFINITY;

  private Method plain;

  @BeforeEach
  void load(@TempDir Path folder) throws IOException {
    plain = Boards.config(folder, "").fields().get(0).method();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100, 1, 17.3, 20, 26.01, 100})
  void isTheNormalDistributionWithoutATransform(double threshold) {
    NormalDistribution exact = new NormalDistribution(20, 3);
    Approximation approximation =
        new Approximation(plain.with(Transform.NONE, Limits.NONE), NORMAL);

    assertThat(approximation.above(threshold, 20, 9))
        .isCloseTo(1 - exact.cumulativeProbability(threshold), within(1e-5));
  }

  @Test
  void recoversALognormalFromItsMoments() {
    LogNormalDistribution exact = new LogNormalDistribution(3, 0.8);
    double mean = exact.getNumericalMean();
    double variance = exact.getNumericalVariance();
    Approximation approximation =
        new Approximation(plain.with(new Transform(Transform.Type.LOG, 0), Limits.NONE), NORMAL);

    assertThat(approximation.above(50, mean, variance))
        .isCloseTo(1 - exact.cumulativeProbability(50), within(1e-5));
    assertThat(approximation.above(0, mean, variance)).isEqualTo(1);
    assertThat(approximation.quantile(0.025, mean, variance))
        .isCloseTo(exact.inverseCumulativeProbability(0.025), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "SQRT, 1, 6, 0.7",
    "FOURTH_ROOT, 1, 2.4, 0.3",
    "LOG, 1, 3.4, 0.5",
    "BOX_COX, 0.3, 6, 1.1"
  })
  void undoesAShiftedTransformUnderStudentsT(
      Transform.Type type, double power, double mean, double deviation) {
    Transform transform = new Transform(type, power, 3);
    BackTransform.Moments cell = BackTransform.moments(transform, mean, deviation * deviation);
    TDistribution student = new TDistribution(12);
    Approximation approximation = new Approximation(plain.with(transform, Limits.NONE), 12);
    double above = 1 - student.cumulativeProbability((transform.apply(40) - mean) / deviation);

    assertThat(approximation.quantile(0.975, cell.mean(), cell.variance()))
        .isCloseTo(
            transform.invert(mean + deviation * student.inverseCumulativeProbability(0.975)),
            within(1e-4));
    assertThat(approximation.above(40, cell.mean(), cell.variance()))
        .isCloseTo(above, within(1e-6));
    assertThat(approximation.above(40).applyAsDouble(cell.mean(), cell.variance()))
        .isCloseTo(above, within(1e-5));
  }

  @Test
  void respectsLimitsAndEmptyCells() {
    Approximation approximation =
        new Approximation(plain.with(Transform.NONE, new Limits(0, 100)), NORMAL);

    assertThat(approximation.quantile(0.025, 1, 25)).isZero();
    assertThat(approximation.above(100, 99, 25)).isZero();
    assertThat(approximation.above(5, 6, 0)).isEqualTo(1);
    assertThat(approximation.above(5, Double.NaN, Double.NaN)).isNaN();
  }
}
