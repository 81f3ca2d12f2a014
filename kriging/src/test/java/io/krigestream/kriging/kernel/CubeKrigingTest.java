package io.krigestream.kriging.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.cover.CubeCover;
import io.krigestream.kriging.cover.PlacedSensors;
import io.krigestream.kriging.fit.Fields;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Roughness;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.solve.KrigingSystem;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the tuned blend and local variance to a plain reference: one {@link KrigingSystem} at a
 * time.
 */
class CubeKrigingTest {
  private static final Covariance COVARIANCE =
      new Covariance(
          0.1,
          List.of(
              new Structure(Family.MATERN, 1, 12, 1.5),
              new Structure(Family.EXPONENTIAL, 0.4, 30, 0)),
          new Anisotropy(35, 0.6));
  private static final ParameterErrors ERRORS =
      new ParameterErrors(
          List.of(
              Parameter.NUGGET,
              new Parameter(Parameter.Kind.RANGE, 0),
              new Parameter(Parameter.Kind.RATIO, 0)),
          new double[] {4e-4, 0.01, 0, 0.01, 4, 0, 0, 0, 0.01});
  private static final double SCALE = 1.7;

  private final Choices choices = Choices.automatic();
  private final WindowModel model =
      new WindowModel(COVARIANCE, ERRORS, SCALE, 50, -2, 2, 0, 1, List.of(), null);

  @ParameterizedTest
  @CsvSource({
    "CONSTANT, false, false, Infinity, 2.5",
    "KNOWN, true, false, Infinity, 2.5",
    "LINEAR, true, true, Infinity, 2.5",
    "QUADRATIC, false, false, Infinity, 2.5",
    "CONSTANT, false, true, 7, 2.5",
    "LINEAR, false, false, 9, 2.5",
    // Cells this fine go in dual form.
    "CONSTANT, false, false, Infinity, 0.3",
    "KNOWN, true, false, Infinity, 0.3",
    "LINEAR, true, false, Infinity, 0.3",
    "QUADRATIC, false, false, Infinity, 0.3"
  })
  void equalsThePlainReference(
      Trend.Type trend, boolean errors, boolean blocks, double radius, double cell) {
    choices.trend =
        new Trend(
            trend,
            trend == Trend.Type.KNOWN ? 9 : 0,
            trend == Trend.Type.LINEAR ? List.of("height") : List.of());
    choices.neighbourhood = Neighbourhood.automatic(radius, 2);
    Sample sample = sample(errors);
    double[][] heights = new double[choices.trend.covariates().size()][];
    Arrays.setAll(heights, unused -> new Random(2).doubles(90).toArray());
    Targets cells =
        new Targets.Cells(
            new Grid(30, 20, cell, 10, 9), 0, 0, 10, 9, new BitSet(), heights, blocks);
    Normals expected = reference(sample, cells);

    for (Lanes lanes : List.of(Lanes.plain(), Lanes.best())) {
      Normals found =
          new TileKriging(cells, new WeightCache(0), lanes).krige(choices.method(), model, sample);

      assertThat(Arrays.stream(found.mean()).filter(Double::isFinite).count()).isGreaterThan(40);
      for (int i = 0; i < cells.size(); i++) {
        assertThat(found.mean()[i]).isCloseTo(expected.mean()[i], within(1e-9));
        assertThat(found.variance()[i])
            .isCloseTo(expected.variance()[i], within(1e-9 * (1 + finite(expected.variance()[i]))));
      }
    }
  }

  @Test
  void aTargetOnASensorGetsItsReading() {
    Sample sample = sample(false);
    Targets points = new Targets.Points(sample.x(), sample.y(), new double[0][]);

    Normals found =
        new TileKriging(points, new WeightCache(0)).krige(choices.method(), model, sample);

    assertThat(found.mean()).containsExactly(sample.value());
    assertThat(found.variance()).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(longs = {20_000, 1 << 30})
  void whatIsKeptChangesNoResultAndIsGivenBack(long room) {
    Sample sample = sample(false);
    Sample later = sample.withValues(new Random(5).doubles(sample.size()).toArray());
    Sample fewer = later.select(IntStream.range(0, sample.size()).filter(i -> i % 7 > 0).toArray());
    Targets cells =
        new Targets.Cells(
            new Grid(-20, 20, 2, 20, 20), 0, 0, 20, 20, new BitSet(), new double[0][], false);
    WeightCache cache = new WeightCache(room);

    try (TileKriging kept = new TileKriging(cells, cache)) {
      for (Sample window : List.of(sample, later, fewer)) {
        Normals fresh =
            new TileKriging(cells, new WeightCache(0)).krige(choices.method(), model, window);
        assertThat(kept.krige(choices.method(), model, window))
            .usingRecursiveComparison()
            .isEqualTo(fresh);
        assertThat(kept.cachedBytes()).isEqualTo(cache.bytes());
      }
      assertThat(kept.reusedTargets()).isEqualTo(room > 1 << 20 ? cells.size() : 0);
    }
    assertThat(cache.bytes()).isZero();
  }

  private Sample sample(boolean errors) {
    Sample drawn = new Fields(COVARIANCE, 400, 1).draw(10, SCALE);
    double[][] heights = new double[choices.trend.covariates().size()][];
    Arrays.setAll(heights, unused -> new Random(3).doubles(400).toArray());
    return new Sample(
        drawn.x(),
        drawn.y(),
        drawn.value(),
        new Random(4).doubles(400).map(u -> errors ? u / 2 : 0).toArray(),
        heights);
  }

  private Normals reference(Sample sample, Targets targets) {
    int size = targets.size();
    double[][] sums = new double[4][size];
    List<Cube> cubes =
        CubeCover.of(
                PlacedSensors.of(Space.PLANE, COVARIANCE, sample), targets, choices.neighbourhood)
            .cubes();
    for (Cube cube : cubes) {
      for (int i = 0; i < cube.targets().length; i++) {
        int target = cube.targets()[i];
        Support support = Support.of(targets, target);
        double x = StatUtils.mean(support.points().x());
        double y = StatUtils.mean(support.points().y());
        int[] reached =
            Arrays.stream(cube.sensors())
                .filter(
                    sensor ->
                        Math.hypot(sample.x()[sensor] - x, sample.y()[sensor] - y)
                            <= choices.neighbourhood.radius())
                .toArray();
        if (reached.length >= choices.neighbourhood.minimum()) {
          KrigingSystem system = system(sample, reached);
          KrigingSystem.Solution solution = system.solve(support);
          double share = cube.shares()[i];
          sums[0][target] += share;
          sums[1][target] += share * system.predict(solution);
          sums[2][target] += share * solution.variance();
          sums[3][target] += share * 2 * system.correction(support, solution, ERRORS);
        }
      }
    }
    Normals normals = Normals.blank(size);
    Arrays.setAll(normals.mean(), i -> sums[1][i] / sums[0][i]);
    Arrays.setAll(normals.plugInVariance(), i -> sums[2][i] / sums[0][i]);
    double[] local = normals.plugInVariance().clone();
    for (Cube cube : cubes) {
      Roughness roughness = roughness(sample, cube);
      for (int i = 0; i < cube.targets().length; i++) {
        local[cube.targets()[i]] +=
            cube.shares()[i] * roughness.excess(normals.plugInVariance()[cube.targets()[i]]);
      }
    }
    Arrays.setAll(normals.variance(), i -> local[i] * (1 + sums[3][i] / sums[2][i]));
    return normals;
  }

  private Roughness roughness(Sample sample, Cube cube) {
    Roughness.Sums sums = new Roughness.Sums();
    for (int i = 0; i < cube.near().length; i++) {
      int sensor = cube.near()[i];
      KrigingSystem system =
          system(sample, Arrays.stream(cube.near()).filter(other -> other != sensor).toArray());
      KrigingSystem.Solution solution = system.solve(Support.of(sample, sensor));
      sums.add(
          cube.closeness()[i],
          sample.value()[sensor] - system.predict(solution),
          solution.variance() + Math.pow(sample.error()[sensor], 2));
    }
    return sums.roughness();
  }

  private KrigingSystem system(Sample sample, int[] sensors) {
    return new KrigingSystem(
        new CovarianceFunction(COVARIANCE, Space.PLANE),
        Space.PLANE,
        choices.method().trend(),
        SCALE,
        sample.select(sensors));
  }

  private static double finite(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
