package io.krigestream.kriging.predict;

import io.krigestream.kriging.Choices;
import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.kernel.TileKriging;
import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.kriging.model.Estimates;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.simulate.GaussianField;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Closes and maps windows of an automatic field. */
abstract class MapFixture {
  static final Covariance TRUTH = Covariance.of(Family.EXPONENTIAL, 0.05, 1, 30);
  static final double[][] NO_COVARIATES = {};
  static final int SIDE = 36;
  final Choices choices = Choices.automatic();

  WindowOutcome close(Sample sample) {
    return choices.close(sample, FitState.EMPTY, true, List.of(), 1);
  }

  static Estimates predict(WindowOutcome window, Targets targets, Sample sensors) {
    try (TilePredictor tile = new TilePredictor(targets, new WeightCache(0))) {
      return tile.predict(window.method(), window.model(), sensors, true, new double[0]);
    }
  }

  static Normals krige(Choices given, Targets targets, Sample sensors) {
    return new TileKriging(targets, new WeightCache(0))
        .krige(given.method(), Choices.known(TRUTH), sensors);
  }

  /** Sensors in three towns, and none between. */
  static Sample towns(int each, long seed) {
    Random random = new Random(seed);
    double[][] centres = {{-28, -22}, {25, -15}, {2, 27}};
    List<double[]> positions =
        IntStream.range(0, 3 * each)
            .mapToObj(
                i ->
                    new double[] {
                      centres[i % 3][0] + 3 * random.nextGaussian(),
                      centres[i % 3][1] + 3 * random.nextGaussian()
                    })
            .sorted(Comparator.comparingDouble(position -> position[0]))
            .toList();
    double[] x = positions.stream().mapToDouble(position -> position[0]).toArray();
    double[] y = positions.stream().mapToDouble(position -> position[1]).toArray();
    return map(
        Sample.of(x, y, new GaussianField(Space.PLANE, TRUTH, x, y).draw(random)),
        value -> 10 + value);
  }

  static Sample map(Sample sample, DoubleUnaryOperator function) {
    return sample.withValues(Arrays.stream(sample.value()).map(function).toArray());
  }

  static Targets.Cells cells(Grid grid, int column, int row, int side, boolean blocks) {
    return new Targets.Cells(grid, column, row, side, side, new BitSet(), NO_COVARIATES, blocks);
  }

  static Targets.Points centres(Targets.Cells cells) {
    return new Targets.Points(
        IntStream.range(0, cells.size())
            .mapToDouble(i -> cells.grid().x(i % cells.width()))
            .toArray(),
        IntStream.range(0, cells.size())
            .mapToDouble(i -> cells.grid().y(i / cells.width()))
            .toArray(),
        NO_COVARIATES);
  }

  /** Between adjacent cells of a square map. */
  static double largestStep(double[] map) {
    int side = (int) Math.sqrt(map.length);
    return IntStream.range(0, map.length - side)
        .filter(i -> i % side < side - 1)
        .mapToDouble(i -> Math.max(Math.abs(map[i] - map[i + 1]), Math.abs(map[i] - map[i + side])))
        .max()
        .orElseThrow();
  }
}
