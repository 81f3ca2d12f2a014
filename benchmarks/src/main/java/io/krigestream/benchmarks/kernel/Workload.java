package io.krigestream.benchmarks.kernel;

import io.krigestream.config.ConfigFile;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.model.CovarianceSpec;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Limits;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.window.WindowReports;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.VersionedSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A shape's seeded sensors and model, and the ways in which they change from window to window. */
final class Workload {
  static final int NEIGHBOURS = 32;
  private static final int CITIES = 20;

  private final Shape shape;
  private final Grid grid;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[][] cities = new double[CITIES][];
  private final double[][] positions;
  private Sample sample;

  Workload(Shape shape) {
    this.shape = shape;
    grid = shape.grid();
    Arrays.setAll(cities, i -> new double[] {random.nextDouble(), random.nextDouble()});
    positions = new double[shape.sensors()][];
    Arrays.setAll(positions, i -> position());
    sample = sort();
  }

  /** The current window. */
  Sample sample() {
    return sample;
  }

  /** Moves on to a window with new values from the same sensors. */
  Sample changeValues() {
    sample = sample.withValues(values(sample.x(), sample.y()));
    return sample;
  }

  /**
   * Moves on to a window in which one sensor in a hundred has gone, and another stands elsewhere.
   */
  Sample replaceSensors() {
    random
        .ints(0, positions.length)
        .distinct()
        .limit(Math.max(1, positions.length / 100))
        .boxed()
        .toList()
        .forEach(i -> positions[i] = position());
    sample = sort();
    return sample;
  }

  /** The indices of the sensors but for a random 1%, and at least one. */
  int[] present() {
    BitSet absent = new BitSet();
    random
        .ints(0, sample.size())
        .distinct()
        .limit(Math.max(1, sample.size() / 100))
        .forEach(absent::set);
    return IntStream.range(0, sample.size()).filter(i -> !absent.get(i)).toArray();
  }

  /**
   * A configuration with one field of daily windows.
   *
   * @param gridKeys further keys of the grid, each after a comma
   * @param setting one more line of the field's
   */
  static String yaml(Shape shape, Grid grid, String gridKeys, String setting) {
    return String.format(
        Locale.ROOT,
        """
        fields:
          map:
            coordinates: %s
            window: {size: 1d}
            targets: {grid: {bounds: [%f, %f, %f, %f], cell: %f%s}}
            %s
        """,
        shape == Shape.LONLAT ? "lonlat" : "planar",
        grid.west(),
        grid.south(),
        grid.east(),
        grid.north(),
        grid.cell(),
        gridKeys,
        setting);
  }

  /** The same for the shape's own grid, loaded. */
  Config config(String gridKeys, String setting) {
    try {
      Path file = Files.createTempFile("krigestream", ".yaml");
      try {
        return ConfigFile.load(Files.writeString(file, yaml(shape, grid, gridKeys, setting)));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * What tiles are told of a window that is kriged from the nearest 32, under the shape's model.
   */
  TileBrief brief(FieldConfig field, Method.Variance.Estimator estimator) {
    return new WindowReports(field, VersionedSettings.of(field.tuning()), 0)
        .brief(true, "given", method(estimator), model());
  }

  private Method method(Method.Variance.Estimator estimator) {
    Coordinates coordinates = shape == Shape.LONLAT ? Coordinates.LONLAT : Coordinates.PLANAR;
    return new Method(
        new Space(coordinates, grid.x(grid.columns() / 2), grid.y(grid.rows() / 2)),
        Method.Predictor.KRIGING,
        Neighbourhood.nearest(NEIGHBOURS),
        shape.trend(),
        Transform.NONE,
        Limits.NONE,
        CovarianceSpec.free(Family.EXPONENTIAL),
        FitSettings.DEFAULT,
        new Method.Variance(estimator, 0),
        Method.Interval.DEFAULT,
        Method.Outliers.DEFAULT);
  }

  /** The shape's covariance, as if its nugget, partial sill and range were each known to 10%. */
  private WindowModel model() {
    Covariance covariance = shape.covariance();
    List<Parameter> fitted =
        List.of(
            Parameter.NUGGET,
            new Parameter(Parameter.Kind.PARTIAL_SILL, 0),
            new Parameter(Parameter.Kind.RANGE, 0));
    double[] matrix = new double[9];
    for (int i = 0; i < 3; i++) {
      matrix[4 * i] = Math.pow(0.1 * covariance.get(fitted.get(i)), 2);
    }
    ParameterErrors errors = new ParameterErrors(fitted, matrix);
    return new WindowModel(
        covariance, errors, 1, Double.POSITIVE_INFINITY, -1.96, 1.96, 0, 0, List.of(), null);
  }

  private double[] position() {
    double east = random.nextDouble();
    double north = random.nextDouble();
    if (shape == Shape.CLUSTERED && random.nextInt(10) > 0) {
      double[] city = cities[random.nextInt(CITIES)];
      east = city[0] + 0.01 * random.nextGaussian();
      north = city[1] + 0.01 * random.nextGaussian();
    }
    double side = grid.east() - grid.west();
    return new double[] {grid.west() + side * east, grid.south() + side * north};
  }

  private Sample sort() {
    Arrays.sort(positions, Comparator.comparingDouble(position -> position[0]));
    double[] x = Arrays.stream(positions).mapToDouble(position -> position[0]).toArray();
    double[] y = Arrays.stream(positions).mapToDouble(position -> position[1]).toArray();
    return Sample.of(x, y, values(x, y));
  }

  /** Waves plus noise. The cost of kriging does not depend on the values. */
  private double[] values(double[] x, double[] y) {
    double frequency = 20 / (grid.east() - grid.west());
    double phase = random.nextDouble(2 * Math.PI);
    double[] values = new double[x.length];
    for (int i = 0; i < values.length; i++) {
      double waves = Math.sin(frequency * x[i] + phase) + Math.cos(frequency * y[i]);
      values[i] = 20 + waves + 0.25 * random.nextGaussian();
    }
    return values;
  }
}
