package io.krigestream.kriging.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every automatic map must do, from the readings to the results. */
class AutomaticMapTest extends MapFixture {

  @Test
  void aSlopeAcrossNearlyALineOfSensorsIsDropped() {
    choices.trend = new Trend(Trend.Type.LINEAR, 0, List.of());
    Random random = new Random(3);
    double[] x = IntStream.range(0, 30).mapToDouble(i -> 3 * i - 45).toArray();
    double[] y = Arrays.stream(x).map(east -> east / 2 + 0.2 * random.nextGaussian()).toArray();
    double[] values = Arrays.stream(x).map(east -> east / 10 + random.nextGaussian()).toArray();
    WindowOutcome window = close(Sample.of(x, y, values));

    Estimates abreast = predict(window, Support.point(-20, 40).points(), window.used());

    assertThat(abreast.value()[0]).isCloseTo(0, within(1.0));
    assertThat(abreast.variance()[0]).isLessThan(4);
    assertThat(abreast.reason()[0]).contains("one direction of the slope");
  }

  @ParameterizedTest
  @CsvSource({
    "400000, 1, 1, false",
    "0, 1000, 1, true",
    "0, 1, 0.001, true",
    "-77, 0.3048, 25.4, false"
  })
  void followsAShiftOfPositionAndAChangeOfUnit(
      double shift, double stretch, double unit, boolean skewed) {
    Sample sample =
        map(new Fields(TRUTH, 160, 3).draw(0, 1), value -> skewed ? Math.exp(value) : value);
    WindowOutcome window = close(sample);
    Estimates plain =
        predict(window, cells(new Grid(-50, 50, 5, 20, 20), 0, 0, 20, false), window.used());

    DoubleUnaryOperator move = position -> shift + stretch * position;
    choices.space = new Space(Coordinates.PLANAR, shift, shift);
    window =
        close(
            Sample.of(
                Arrays.stream(sample.x()).map(move).toArray(),
                Arrays.stream(sample.y()).map(move).toArray(),
                map(sample, value -> unit * value).value()));
    Grid grid = new Grid(move.applyAsDouble(-50), move.applyAsDouble(50), 5 * stretch, 20, 20);
    Estimates moved = predict(window, cells(grid, 0, 0, 20, false), window.used());

    for (int i = 0; i < 400; i++) {
      double deviation = Math.sqrt(plain.variance()[i]);
      assertThat(moved.value()[i] / unit).isCloseTo(plain.value()[i], within(1e-3 * deviation));
      assertThat(moved.upper()[i] / unit).isCloseTo(plain.upper()[i], within(3e-3 * deviation));
    }
  }

  @Test
  void onGaussianFieldsItIsAlmostAsGoodAsTheTrueModel() {
    double squares = 0;
    double best = 0;
    int covered = 0;
    int count = 0;
    for (int seed = 0; seed < 30; seed++) {
      Sample all = new Fields(TRUTH, 450, seed).draw(10, 1);
      Sample sensors = all.select(IntStream.range(0, 450).filter(i -> i % 3 == 0).toArray());
      Sample truth = all.select(IntStream.range(0, 450).filter(i -> i % 3 > 0).toArray());
      Targets points = new Targets.Points(truth.x(), truth.y(), NO_COVARIATES);
      WindowOutcome window = close(sensors);
      Estimates found = predict(window, points, window.used());
      double[] ideal = krige(new Choices(), points, sensors).mean();
      assertThat(window.used().size()).isEqualTo(sensors.size());
      for (int i = 0; i < truth.size(); i++, count++) {
        double value = truth.value()[i];
        squares += Math.pow(found.value()[i] - value, 2);
        best += Math.pow(ideal[i] - value, 2);
        covered += found.lower()[i] <= value && value <= found.upper()[i] ? 1 : 0;
      }
    }
    assertThat(Math.sqrt(squares / best)).isBetween(1.0, 1.02);
    assertThat((double) covered / count).isBetween(0.94, 0.96);
  }

  @Test
  void intervalsAreWideWhereTheFieldIsRough() {
    Random random = new Random(7);
    WindowOutcome window =
        close(Fields.lattice(20, 12, (x, y) -> (x < 10 ? 0.2 : 2) * random.nextGaussian()));

    double[] variance =
        predict(
                window,
                new Targets.Points(
                    new double[] {2.5, 16.5}, new double[] {5.5, 5.5}, NO_COVARIATES),
                window.used())
            .variance();

    assertThat(variance[1]).isGreaterThan(2.5 * variance[0]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-300, 1e-12, 1, 1e30})
  void anySizeOfWindowOrReadingGivesAFiniteMap(double magnitude) {
    Random random = new Random(10);
    FitState memory = FitState.EMPTY;
    for (FitSettings.Criterion criterion :
        List.of(FitSettings.Criterion.REML, FitSettings.Criterion.WLS)) {
      choices.fit = Fields.by(criterion);
      for (int side : new int[] {1, 2, 3, 11, 1, 4, 6}) {
        double sign = side == 4 ? -1 : 1;
        Sample sample =
            Fields.lattice(
                side,
                side,
                (x, y) -> sign * magnitude * Math.exp(Math.sin(x) + random.nextGaussian()));
        WindowOutcome window = choices.close(sample, memory, side != 4, List.of(), 1);
        memory = window.memory();

        Estimates found = predict(window, Support.point(0.4, 0.7).points(), window.used());

        assertThat(found.value()[0]).isBetween(-100 * magnitude, 100 * magnitude);
        assertThat(found.variance()[0]).isNotNegative().isFinite();
      }
    }
  }
}
