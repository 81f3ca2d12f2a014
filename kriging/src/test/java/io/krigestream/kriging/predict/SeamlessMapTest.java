package io.krigestream.kriging.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.analysis.Clustering;
import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.cover.TileSearch;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.kernel.TileKriging;
import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Neither tiles nor a change of neighbours show in an automatic map. */
class SeamlessMapTest extends MapFixture {

  @ParameterizedTest
  @CsvSource({
    "PLANAR, 100, false, Infinity",
    "PLANAR, 100, true, 15",
    "LONLAT, 8, true, Infinity",
    "LONLAT, 170, false, Infinity"
  })
  void tilesNeverShow(Coordinates coordinates, double side, boolean blocks, double radius) {
    choices.space = new Space(coordinates, 3, 1);
    choices.neighbourhood = Neighbourhood.automatic(radius, 1);
    double range = coordinates == Coordinates.PLANAR ? 30 : 30_000 * side;
    Sample drawn =
        new Fields(choices.space, side, Covariance.of(Family.EXPONENTIAL, 0.05, 1, range), 300, 1)
            .draw(0, 1);
    WindowOutcome window = close(map(drawn, Math::exp));
    Grid grid = new Grid(3 - side / 2, 1 + side / 2, side / 18, 18, 18);
    Estimates whole = predict(window, cells(grid, 0, 0, 18, blocks), window.used());
    TileSearch search = new TileSearch(window.method(), window.model().covariance(), window.used());

    assertThat(window.method().transform().type()).isNotEqualTo(Transform.Type.NONE);
    for (int tile = 0; tile < 36; tile++) {
      Targets part = cells(grid, 3 * (tile % 6), 3 * (tile / 6), 3, blocks);
      int[] sensors = search.sensorsFor(part);
      Estimates own = predict(window, part, window.used().select(sensors));
      assertThat(sensors.length).isLessThan(270);
      for (int i = 0; i < 9; i++) {
        int cell = (3 * (tile / 6) + i / 3) * 18 + 3 * (tile % 6) + i % 3;
        assertThat(own.value()[i]).isCloseTo(whole.value()[cell], within(1e-9));
        assertThat(own.variance()[i]).isCloseTo(whole.variance()[cell], within(1e-8));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {25, 90})
  void aRadiusMakesNoCliffAndStillBoundsWhatCounts(int each) {
    choices.transform = Transform.NONE;
    choices.outliers = new Method.Outliers(Method.Outliers.Action.NONE, 5);
    choices.neighbourhood = Neighbourhood.automatic(45, 1);
    Sample sample = towns(each, 4);
    WindowOutcome window = close(sample);
    double[] byTown = Arrays.stream(sample.x()).map(x -> x > 13 ? 1 : 0).toArray();
    double[] east = IntStream.range(0, 1500).mapToDouble(i -> i / 50.0 - 35).toArray();
    Targets between =
        new Targets.Points(east, Arrays.stream(east).map(x -> -15).toArray(), NO_COVARIATES);
    // A second difference tells a jump from a slope.
    ToDoubleFunction<double[]> step =
        line ->
            IntStream.range(2, line.length)
                .mapToDouble(i -> Math.abs(line[i] - 2 * line[i - 1] + line[i - 2]))
                .max()
                .orElseThrow();
    Sample towns = sample.withValues(byTown);
    Method sharp = window.method().with(new Neighbourhood(Neighbourhood.ALL, 45, 1));

    double[] cut =
        new TileKriging(between, new WeightCache(0)).krige(sharp, window.model(), towns).mean();

    assertThat(step.applyAsDouble(predict(window, between, towns).value()))
        .isLessThan(step.applyAsDouble(cut) / 10);
    assertThat(predict(window, Support.point(-35, -20).points(), towns).value()[0])
        .isCloseTo(0, within(1e-9));
    assertThat(predict(window, Support.point(90, 90).points(), towns).value()[0]).isNaN();
  }

  @Test
  void pointsCellsAndAreasAgree() {
    WindowOutcome window = close(map(towns(150, 2), value -> Math.exp(value - 10)));
    Targets.Cells cells = cells(new Grid(-30, 30, 60.0 / SIDE, SIDE, SIDE), 0, 0, SIDE, false);
    Targets.Points points = centres(cells);
    double[] weights = new double[points.size()];
    Arrays.fill(weights, 1.0 / weights.length);
    Targets area = new Targets.Areas(List.of(new Targets.Area(points, weights)));
    int[] sensors =
        new TileSearch(window.method(), window.model().covariance(), window.used())
            .sensorsFor(area);

    double[] map = predict(window, cells, window.used()).value();

    assertThat(predict(window, points, window.used()).value()).containsExactly(map, within(1e-9));
    assertThat(predict(window, area, window.used().select(sensors)).value()[0])
        .isCloseTo(StatUtils.mean(map), withinPercentage(3))
        .isCloseTo(predict(window, area, window.used()).value()[0], within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5, 6})
  void hasNoStepFarBeyondExactKrigings(int seed) {
    Sample sample = towns(90, seed);
    Targets cells = cells(new Grid(-40, 40, 0.8, 100, 100), 0, 0, 100, false);
    WindowOutcome window = close(sample);
    Choices given = new Choices();
    double exact = largestStep(krige(given, cells, sample).mean());
    given.neighbourhood = Neighbourhood.nearest(32);

    assertThat(largestStep(predict(window, cells, window.used()).value())).isLessThan(1.5 * exact);
    assertThat(Clustering.makesCliffs(given.method(), sample)).isTrue();
    assertThat(Clustering.makesCliffs(given.method(), new Fields(TRUTH, 270, seed).draw(0, 1)))
        .isFalse();
  }

  @Test
  void aSplineHasNoCliffsEitherInAnAutomaticNeighbourhood() {
    Choices spline = new Choices();
    spline.predictor = Method.Predictor.SPLINE;
    Sample sample = towns(50, 9);
    Targets cells = cells(new Grid(-40, 40, 0.8, 100, 100), 0, 0, 100, false);
    ToDoubleFunction<Neighbourhood> step =
        neighbourhood -> {
          spline.neighbourhood = neighbourhood;
          WindowOutcome window = spline.close(sample, FitState.EMPTY, true, List.of(), 1);
          return largestStep(predict(window, cells, sample).value());
        };

    assertThat(step.applyAsDouble(choices.neighbourhood))
        .isLessThan(step.applyAsDouble(Neighbourhood.nearest(32)) / 2);
  }
}
