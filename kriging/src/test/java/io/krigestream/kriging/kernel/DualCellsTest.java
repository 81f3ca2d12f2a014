package io.krigestream.kriging.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Cells in dual form must equal the points at their centres, which go by weights. {@link
 * CubeKrigingTest} holds both to the plain reference.
 */
class DualCellsTest {
  private static final int SIDE = 30;
  private static final Structure SMOOTH = new Structure(Family.MATERN, 1, 25, 1.5);
  private static final Covariance NESTED =
      new Covariance(
          0.05,
          List.of(SMOOTH, new Structure(Family.EXPONENTIAL, 0.4, 60, 0)),
          new Anisotropy(35, 0.6));
  private static final ParameterErrors ERRORS =
      new ParameterErrors(
          List.of(Parameter.NUGGET, new Parameter(Parameter.Kind.RANGE, 0)),
          new double[] {4e-4, 0.01, 0.01, 4});

  private final Choices choices = Choices.automatic();
  private final BitSet masked = new BitSet();
  private Grid grid = new Grid(-3, 4, 0.5, SIDE, SIDE);
  private Covariance covariance = NESTED;
  private ParameterErrors errors = ERRORS;
  private Sample sample = new Fields(NESTED, 300, 1).draw(10, 1);
  private double[][] heights = new double[0][];

  @ParameterizedTest
  @EnumSource(Family.class)
  void inEveryFamily(Family family) {
    double shape = family.hasShape() ? 1.2 : 0;
    covariance =
        new Covariance(0.05, List.of(new Structure(family, 1, 20, shape)), Anisotropy.NONE);
    assertCellsEqualPoints();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.5, 1.5})
  void whetherCellsAreFineOrCoarseBesideTheRange(double cell) {
    grid = new Grid(-3, 4, cell, SIDE, SIDE);
    errors = ParameterErrors.NONE;
    assertCellsEqualPoints();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.5})
  void withFilledSensors(double share) {
    double[] fills =
        new Random(2).doubles(sample.size()).map(u -> u < share ? 0.1 + u : Double.NaN).toArray();
    Normals reported = assertCellsEqualPoints();
    sample =
        new Sample(
            sample.x(),
            sample.y(),
            sample.value(),
            sample.error(),
            sample.covariates(),
            sample.ids(),
            fills);
    assertThat(assertCellsEqualPoints().sensors()).isNotEqualTo(reported.sensors());
  }

  @Test
  void withMaskedCellsAndCellsThatLackACovariate() {
    choices.trend = new Trend(Trend.Type.LINEAR, 0, List.of("height"));
    double[][] atSensors = {new Random(3).doubles(sample.size()).toArray()};
    sample = new Sample(sample.x(), sample.y(), sample.value(), sample.error(), atSensors);
    heights = new double[][] {new Random(4).doubles(SIDE * SIDE).toArray()};
    heights[0][400] = Double.NaN;
    masked.set(40, 100);
    Normals cells = assertCellsEqualPoints();
    assertThat(cells.reason()[400]).isEqualTo(Reasons.NO_COVARIATE);
    assertThat(Arrays.copyOfRange(cells.mean(), 40, 100)).containsOnly(Double.NaN);
  }

  @Test
  void withSensorsOnCellCentres() {
    sample = Fields.lattice(15, 15, (x, y) -> Math.sin(x) + y / 3);
    grid = new Grid(1.875, 11.125, 0.25, SIDE, SIDE);
    Normals cells = assertCellsEqualPoints();
    assertThat(cells.mean()[0]).isEqualTo(Math.sin(2) + 11.0 / 3);
    assertThat(cells.variance()[0]).isZero();
  }

  @Test
  void withACovarianceThatNeedsMending() {
    covariance =
        new Covariance(0, List.of(new Structure(Family.GAUSSIAN, 1, 40, 0)), Anisotropy.NONE);
    errors = ParameterErrors.NONE;
    assertThat(assertCellsEqualPoints().reason()).containsOnly(Reasons.ILL_CONDITIONED);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 37, 100})
  void fromAllOfAFewSensors(int count) {
    sample = new Fields(NESTED, count, 1).draw(10, 1);
    choices.neighbourhood = choices.neighbourhood.among(count);
    assertThat(assertCellsEqualPoints().sensors()).containsOnly(count);
  }

  @Test
  void inLongitudeAndLatitude() {
    choices.space = new Space(Coordinates.LONLAT, 10, 50);
    covariance =
        new Covariance(
            0.05,
            List.of(new Structure(Family.EXPONENTIAL, 1, 90_000, 0)),
            new Anisotropy(20, 0.5));
    sample = new Fields(choices.space, 4, covariance, 300, 5).draw(10, 1);
    grid = new Grid(10, 50.5, 0.02, SIDE, SIDE);
    assertCellsEqualPoints();
  }

  @Test
  void equalReadingsGiveThatValueExactly() {
    sample = sample.withValues(new Random(1).doubles(sample.size()).map(u -> 0.1).toArray());
    assertThat(assertCellsEqualPoints().mean()).containsOnly(0.1);
  }

  @Test
  void whatIsKeptIsSmallAndServesLaterWindowsWithOtherFills() {
    WeightCache cache = new WeightCache(1 << 30);
    try (TileKriging kept = new TileKriging(cells(), cache)) {
      for (int window = 0; window < 3; window++) {
        Random random = new Random(window);
        double[] values = random.doubles(sample.size()).toArray();
        double[] fills =
            random.doubles(sample.size()).map(u -> u < 0.05 ? u : Double.NaN).toArray();
        sample =
            new Sample(
                sample.x(),
                sample.y(),
                values,
                sample.error(),
                sample.covariates(),
                sample.ids(),
                fills);
        assertThat(kept.krige(choices.method(), model(), sample))
            .usingRecursiveComparison()
            .isEqualTo(krige(cells(), Lanes.best()));
      }
      assertThat(kept.solvedTargets()).isEqualTo(SIDE * SIDE);
      // A weight for each of a cell's 56 or more sensors would take more.
      assertThat(cache.bytes()).isLessThan(SIDE * SIDE * 56L * Double.BYTES);
    }
    assertThat(cache.bytes()).isZero();
  }

  private Normals assertCellsEqualPoints() {
    double[] x = IntStream.range(0, SIDE * SIDE).mapToDouble(i -> grid.x(i % SIDE)).toArray();
    double[] y = IntStream.range(0, SIDE * SIDE).mapToDouble(i -> grid.y(i / SIDE)).toArray();
    Normals points = krige(new Targets.Points(x, y, heights), Lanes.best());
    masked.stream().forEach(points::erase);
    for (Lanes lanes : List.of(Lanes.plain(), Lanes.best())) {
      Normals cells = krige(cells(), lanes);
      assertThat(cells.mean()).containsExactly(points.mean(), within(1e-9));
      assertThat(cells.variance()).containsExactly(points.variance(), within(1e-9));
      assertThat(cells.plugInVariance()).containsExactly(points.plugInVariance(), within(1e-9));
      assertThat(cells.sensors()).isEqualTo(points.sensors());
      assertThat(cells.reason()).isEqualTo(points.reason());
    }
    assertThat(solvesInDualForm()).isTrue();
    return krige(cells(), Lanes.best());
  }

  private boolean solvesInDualForm() {
    Method method = choices.method();
    Evaluation unused =
        new Evaluation(Lanes.best(), method, model(), sample, Normals.blank(0), new double[0]);
    TilePass pass =
        new TilePass(
            new Kernel(Lanes.best()),
            cells(),
            WeightSettings.of(method, model()),
            sample,
            sample.error(),
            unused);
    return DualSolver.solve(pass, cells(), method) != null;
  }

  private Normals krige(Targets targets, Lanes lanes) {
    return new TileKriging(targets, new WeightCache(0), lanes)
        .krige(choices.method(), model(), sample);
  }

  private Targets.Cells cells() {
    return new Targets.Cells(grid, 0, 0, SIDE, SIDE, masked, heights, false);
  }

  private WindowModel model() {
    return new WindowModel(covariance, errors, 1.7, 50, -2, 2, 0, 1, List.of(), null);
  }
}
