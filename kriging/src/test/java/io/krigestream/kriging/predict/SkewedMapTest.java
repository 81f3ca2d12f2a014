package io.krigestream.kriging.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an automatic transform does to a map beyond its sensors. */
class SkewedMapTest extends MapFixture {

  @Test
  void aBestGuessBeyondTheNetworkStaysNearTheReadingsThoughItsIntervalDoesNot() {
    Random random = new Random(1);
    Sample slope =
        Fields.lattice(10, 10, (x, y) -> Math.exp(0.6 * x + 0.2 * random.nextGaussian()));
    double largest = StatUtils.max(slope.value());
    WindowOutcome window = close(slope);

    double[] east = IntStream.range(0, 40).mapToDouble(i -> 9.25 + i / 4.0).toArray();
    double[] north = Arrays.stream(east).map(x -> 5).toArray();

    Estimates beyond =
        predict(window, new Targets.Points(east, north, NO_COVARIATES), window.used());

    assertThat(StatUtils.max(beyond.value())).isBetween(largest / 2, 1.25 * largest);
    assertThat(IntStream.range(0, 40)).allMatch(i -> beyond.median()[i] <= beyond.value()[i]);
    assertThat(StatUtils.max(beyond.upper())).isGreaterThan(StatUtils.max(beyond.value()));
  }

  @Test
  void farFromTheSensorsASkewedMapHasAboutTheReadingsMeanAndSpread() {
    Sample sample =
        map(
            new Fields(Covariance.of(Family.EXPONENTIAL, 0.02, 4, 400), 120, 2).draw(0, 2),
            Math::exp);
    WindowOutcome window = close(sample);

    Estimates far = predict(window, Support.point(150, 150).points(), window.used());

    assertThat(window.method().transform().exponent()).isLessThan(0.5);
    Targets block = cells(new Grid(20, 120, 100, 1, 1), 0, 0, 1, true);
    Targets inside = cells(new Grid(20, 120, 25, 4, 4), 0, 0, 4, false);
    assertThat(predict(window, block, window.used()).value()[0])
        .isCloseTo(
            StatUtils.mean(predict(window, inside, window.used()).value()), withinPercentage(1));
    assertThat(far.value()[0] / StatUtils.mean(sample.value())).isBetween(0.8, 1.3);
    assertThat(far.upper()[0] / StatUtils.percentile(sample.value(), 97.5)).isBetween(0.6, 2.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTransformFromOtherWindowsDoesNotBendATrend(boolean refit) {
    choices.trend = new Trend(Trend.Type.CONSTANT, 0, List.of("altitude"));
    Fields fields = new Fields(TRUTH, 60, 1);
    double[][] altitude = {new Random(2).doubles(60, 0, 1200).toArray()};
    UnaryOperator<Sample> placed =
        at -> new Sample(at.x(), at.y(), at.value(), at.error(), altitude);
    List<Sample> skewed =
        Stream.generate(() -> placed.apply(map(fields.draw(0, 2), Math::exp))).limit(6).toList();
    FitState memory =
        choices.close(skewed.get(0), FitState.EMPTY, true, skewed.subList(1, 6), 1).memory();
    Sample cold = placed.apply(fields.draw(10, 0.1));
    Arrays.setAll(cold.value(), i -> cold.value()[i] - 0.0065 * altitude[0][i]);

    WindowOutcome window = choices.close(cold, memory, refit, skewed, 1);
    Estimates summit =
        predict(
            window,
            new Targets.Points(new double[1], new double[1], new double[][] {{3000}}),
            window.used());

    assertThat(window.memory().transform()).isNotEqualTo(Transform.Type.NONE);
    assertThat(summit.value()[0]).isCloseTo(10 - 0.0065 * 3000, within(1.0));
  }
}
