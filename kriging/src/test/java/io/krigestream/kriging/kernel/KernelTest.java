package io.krigestream.kriging.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.predict.TilePredictor;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Targets;
import io.krigestream.kriging.space.TileNeighbourhoods;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the tuned kernel to the plain reference. */
public class KernelTest {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("scenes", 96));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void vectorAndPlainLanesEqualTheReference(int seed) {
    KrigingCase scene = RandomCases.any(seed);
    Normals reference = scene.reference();

    KrigingCase.assertSame(scene.krige(Lanes.plain()), reference, 1e-9);
    scene.sample =
        scene.sample.select(
            new TileNeighbourhoods(scene.space, scene.neighbourhood, scene.sample)
                .sensorsFor(scene.targets));
    KrigingCase.assertSame(scene.krige(Lanes.best()), reference, 1e-9);
  }

  @ParameterizedTest(name = "{0} sensors, count {1}")
  @CsvSource({"1, 32", "3, 1", "40, 2", "60, 2147483647", "250, 100", "3000, 8"})
  void anyDensityAndCountEqualTheReference(int sensors, int count) {
    KrigingCase scene = square(sensors, 12);
    scene.neighbourhood = Neighbourhood.nearest(count);

    KrigingCase.assertSame(scene.krige(), scene.reference(), 1e-9);
  }

  @ParameterizedTest(name = "jitter {0}, radius {1}")
  @CsvSource({"0, Infinity", "1e-12, Infinity", "1e-6, Infinity", "0, 5", "1e-12, 5", "1e-6, 4"})
  void distancesThatTieOrNearlyTieAreRankedExactly(double jitter, double radius) {
    KrigingCase scene = square(1, 16);
    SplittableRandom random = new SplittableRandom(1);
    double[][] lattice = new double[100][];
    Arrays.setAll(
        lattice,
        i ->
            KrigingCase.row(
                2 * (i / 10) - 1.5 + jitter * random.nextDouble(),
                2 * (i % 10) - 1.5 + jitter * random.nextDouble(),
                10 + random.nextGaussian()));
    scene.sample = KrigingCase.sensors(lattice);
    scene.neighbourhood = new Neighbourhood(18, radius, 1, false);

    KrigingCase.assertSame(scene.krige(), scene.reference(), 1e-9);
    KrigingCase.assertSame(scene.krige(Lanes.plain()), scene.reference(), 1e-9);
  }

  @ParameterizedTest(name = "tiles of {0} x {1}")
  @CsvSource({"1, 1", "5, 3", "8, 8", "13, 30", "30, 1"})
  void anyTilingIsSeamless(int width, int height) {
    KrigingCase whole = square(300, 30);
    whole.trend = KrigingCase.trend(Trend.Type.LINEAR);
    whole.neighbourhood = Neighbourhood.nearest(12);
    Normals expected = whole.krige();
    TileNeighbourhoods search =
        new TileNeighbourhoods(whole.space, whole.neighbourhood, whole.sample);
    Grid grid = ((Targets.Cells) whole.targets).grid();

    Normals joined = Normals.blank(900);
    for (int row = 0; row < 30; row += height) {
      for (int column = 0; column < 30; column += width) {
        Targets.Cells tile =
            cells(grid, column, row, Math.min(width, 30 - column), Math.min(height, 30 - row));
        Sample sensors = whole.sample.select(search.sensorsFor(tile));
        Normals part =
            new TileKriging(tile, new WeightCache(0)).krige(whole.method(), whole.model(), sensors);
        for (int i = 0; i < tile.size(); i++) {
          int cell = (row + i / tile.width()) * 30 + column + i % tile.width();
          joined.mean()[cell] = part.mean()[i];
          joined.variance()[cell] = part.variance()[i];
        }
      }
    }

    KrigingCase.assertClose("mean", joined.mean(), expected.mean(), 1e-12);
    KrigingCase.assertClose("variance", joined.variance(), expected.variance(), 1e-12);
  }

  @Test
  void onlyTargetsNearATwinPairGetTheNugget() {
    KrigingCase scene = square(60, 24);
    scene.covariance = Covariance.of(Family.GAUSSIAN, 0, 1, 1.5);
    scene.neighbourhood = Neighbourhood.nearest(8);
    scene.sample.x()[31] = scene.sample.x()[30] + 1e-6;
    scene.sample.y()[31] = scene.sample.y()[30];

    Normals normals = scene.krige();

    assertThat(normals.reason()).contains(Reasons.ILL_CONDITIONED).containsNull();
    KrigingCase.assertSame(normals, scene.reference(), 1e-9);
  }

  @Test
  void onlyTargetsAmidAFlatCovariateDropIt() {
    KrigingCase scene = square(200, 24);
    scene.trend = KrigingCase.trend(Trend.Type.CONSTANT, "land");
    scene.neighbourhood = Neighbourhood.nearest(10);
    Sample old = scene.sample;
    double[][] land = {Arrays.stream(old.x()).map(x -> x > 11 ? 1 : 0).toArray()};
    scene.sample = new Sample(old.x(), old.y(), old.value(), old.error(), land);
    double[][] atCells = {IntStream.range(0, 576).mapToDouble(i -> i % 24 > 10 ? 1 : 0).toArray()};
    scene.targets =
        new Targets.Cells(new Grid(0, 24, 1, 24, 24), 0, 0, 24, 24, new BitSet(), atCells, false);

    Normals normals = scene.krige();

    assertThat(normals.reason()[0]).endsWith("land");
    assertThat(normals.reason()[12 * 24 + 11]).isNull();
    KrigingCase.assertSame(normals, scene.reference(), 1e-9);
  }

  @Test
  void aTileLeavesNothingBehindInTheNext() {
    KrigingCase first = square(20, 8);
    first.scale = 0;
    KrigingCase second = square(21, 8);
    BitSet masked = BitSet.valueOf(new long[] {1});
    second.targets =
        new Targets.Cells(new Grid(0, 8, 1, 8, 8), 0, 0, 8, 8, masked, new double[0][], false);

    Estimates earlier = predict(first);
    Estimates later = predict(second);

    KrigingCase.assertClose("earlier", earlier.value(), first.reference().mean(), 1e-9);
    KrigingCase.assertClose("later", later.value(), second.reference().mean(), 1e-9);
    assertThat(later.sensors()[0]).isZero();
    assertThat(later.reason()).containsOnlyNulls();
  }

  private static Estimates predict(KrigingCase scene) {
    return new TilePredictor(scene.targets, new WeightCache(0))
        .predict(scene.method(), scene.model(), scene.sample, false, new double[0]);
  }

  @Test
  void kackarHarvilleLiesHalfwayFromThePlugInToPrasadRao() {
    KrigingCase scene = RandomCases.planar(8);
    Normals prasadRao = scene.krige();
    double[] halfway = new double[prasadRao.size()];
    Arrays.setAll(halfway, i -> (prasadRao.variance()[i] + prasadRao.plugInVariance()[i]) / 2);
    assertThat(prasadRao.variance()).isNotEqualTo(prasadRao.plugInVariance());

    scene.estimator = Method.Variance.Estimator.KACKAR_HARVILLE;
    KrigingCase.assertClose("Kackar-Harville", scene.krige().variance(), halfway, 1e-12);
    scene.estimator = Method.Variance.Estimator.PLUG_IN;
    KrigingCase.assertClose("plug-in", scene.krige().variance(), prasadRao.plugInVariance(), 1e-12);
  }

  /** Random sensors over a square of unit cells. */
  public static KrigingCase square(int sensors, int side) {
    SplittableRandom random = new SplittableRandom(sensors);
    double[][] rows = new double[sensors][];
    Arrays.setAll(
        rows,
        i ->
            KrigingCase.row(
                random.nextDouble(side), random.nextDouble(side), 10 + random.nextGaussian()));
    KrigingCase scene = new KrigingCase();
    scene.covariance = Covariance.of(Family.EXPONENTIAL, 0.05, 1, side / 4.0);
    scene.sample = KrigingCase.sensors(rows);
    scene.targets = cells(new Grid(0, side, 1, side, side), 0, 0, side, side);
    return scene;
  }

  private static Targets.Cells cells(Grid grid, int column, int row, int width, int height) {
    return new Targets.Cells(
        grid, column, row, width, height, new BitSet(), new double[0][], false);
  }
}
