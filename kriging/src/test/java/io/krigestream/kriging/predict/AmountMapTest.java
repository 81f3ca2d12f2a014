package io.krigestream.kriging.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.cover.TileSearch;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A map of an amount keeps its dry ground and its total. */
class AmountMapTest extends MapFixture {

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3})
  void scatteredShowersKeepTheirTotalAndTheirDryGround(double wetShare) {
    choices.quantity = Method.Quantity.AMOUNT;
    choices.limits = new Limits(0, Double.POSITIVE_INFINITY);
    Random random = new Random(5);
    Sample gauges =
        map(
            new Fields(TRUTH, 400, 5).draw(0, 1),
            value -> random.nextDouble() < wetShare ? (1 + random.nextInt(80)) / 10.0 : 0);
    WindowOutcome window = close(gauges);
    Grid grid = new Grid(-50, 50, 100.0 / SIDE, SIDE, SIDE);
    Targets corner = cells(grid, 0, 0, 6, false);
    int[] needed =
        new TileSearch(window.method(), window.model().covariance(), window.used())
            .sensorsFor(corner);

    double[] map = predict(window, cells(grid, 0, 0, SIDE, false), window.used()).value();
    double[] blocks =
        predict(window, cells(new Grid(-50, 50, 25, 4, 4), 0, 0, 4, true), window.used()).value();

    double mean = StatUtils.mean(gauges.value());
    assertThat(StatUtils.mean(map)).isCloseTo(mean, withinPercentage(20));
    assertThat(StatUtils.mean(blocks)).isCloseTo(mean, withinPercentage(20));
    assertThat(Arrays.stream(map).filter(value -> value == 0).count() / (double) map.length)
        .isCloseTo(1 - wetShare, within(0.15));
    assertThat(predict(window, corner, window.used().select(needed)).value())
        .containsExactly(predict(window, corner, window.used()).value(), within(1e-9));
    double[] beside = Arrays.stream(gauges.x()).map(x -> x + 0.01).toArray();
    double[] atGauges =
        predict(window, new Targets.Points(beside, gauges.y(), NO_COVARIATES), window.used())
            .value();
    assertThat(IntStream.range(0, gauges.size()))
        .allMatch(i -> (atGauges[i] > 0) == (gauges.value()[i] > 0));
  }

  @Test
  void anAmountIsExactlyZeroWhereItIsDryAndKeepsItsTotal() {
    choices.quantity = Method.Quantity.AMOUNT;
    choices.limits = new Limits(0, Double.POSITIVE_INFINITY);
    DoubleBinaryOperator shower = (x, y) -> Math.max(0, 20 - Math.hypot(x - 10, y + 5));
    Sample gauges = new Fields(TRUTH, 200, 8).draw(0, 1);
    Arrays.setAll(gauges.value(), i -> shower.applyAsDouble(gauges.x()[i], gauges.y()[i]));
    WindowOutcome window = close(gauges);
    Targets.Points points =
        centres(cells(new Grid(-50, 50, 100.0 / SIDE, SIDE, SIDE), 0, 0, SIDE, false));
    double[] truth =
        IntStream.range(0, points.size())
            .mapToDouble(i -> shower.applyAsDouble(points.x()[i], points.y()[i]))
            .toArray();

    Estimates found = predict(window, points, window.used());

    assertThat(window.diagnostics().outliers()).isEmpty();
    assertThat(StatUtils.sum(found.value())).isCloseTo(StatUtils.sum(truth), withinPercentage(15));
    assertThat(
            IntStream.range(0, truth.length)
                .filter(i -> (found.value()[i] == 0) != (truth[i] == 0))
                .count())
        .isLessThan(truth.length / 25);
    assertThat(IntStream.range(0, truth.length))
        .allMatch(
            i -> found.lower()[i] <= found.median()[i] && found.median()[i] <= found.upper()[i]);
  }
}
