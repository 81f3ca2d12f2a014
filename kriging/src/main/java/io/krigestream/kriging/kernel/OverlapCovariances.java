package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.lanes.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The covariances from an {@link Overlap}'s cells to the sensors of all its cubes. They take too
 * much memory to keep, so this keeps what makes them quick to work out again.
 */
final class OverlapCovariances {
  /** The cells' three placed coordinates, as rows. */
  private final double[][] positions = new double[3][];

  private final int width;

  /** The cubes' sensors, each once. Those that have a piece come first. */
  private final int[] sensors;

  private final double[][] pieces;

  /** For each of the overlap's cubes, where the row of each of its sensors starts in a strip. */
  private final char[][] places;

  private final double[] centre = new double[3];
  private final double radius;

  /**
   * @param cells three placed coordinates for each of the tile's cells
   * @param marks a workspace with an entry for each of the tile's sensors, all 0 before and after
   */
  OverlapCovariances(
      Lanes lanes,
      Overlap overlap,
      double[] cells,
      List<WhitenedSystem> systems,
      double[] placed,
      CovariancePieces table,
      int[] marks) {
    width = overlap.targets().length;
    radius = locate(overlap, cells);
    int[] union = union(overlap, systems, marks);
    double[][] found = new double[union.length][];
    sensors = new int[union.length];
    int first = 0;
    int last = union.length;
    for (int sensor : union) {
      double[] piece = table.around(CovarianceFunction.distance(centre, 0, placed, sensor), radius);
      int place = piece == null ? --last : first++;
      if (piece != null) {
        found[place] = piece;
      }
      sensors[place] = sensor;
      marks[sensor] = place;
    }
    pieces = Arrays.copyOf(found, first);
    places = new char[overlap.cubes().length][];
    for (int cube = 0; cube < places.length; cube++) {
      int[] own = systems.get(overlap.cubes()[cube]).sensors();
      places[cube] = new char[own.length];
      for (int i = 0; i < own.length; i++) {
        places[cube][i] = (char) (marks[own[i]] * lanes.strip());
      }
    }
    for (int sensor : union) {
      marks[sensor] = 0;
    }
  }

  /** Sets the positions and their centre, and gives the distance of the farthest from it. */
  private double locate(Overlap overlap, double[] cells) {
    int[] targets = overlap.targets();
    for (int axis = 0; axis < 3; axis++) {
      double[] row = overlap.newRow();
      double sum = 0;
      for (int lane = 0; lane < width; lane++) {
        row[lane] = cells[3 * targets[lane] + axis];
        sum += row[lane];
      }
      positions[axis] = row;
      centre[axis] = sum / width;
    }
    double farthest = 0;
    for (int target : targets) {
      double distance = CovarianceFunction.distance(centre, 0, cells, target);
      farthest = distance > farthest ? distance : farthest;
    }
    return farthest;
  }

  private static int[] union(Overlap overlap, List<WhitenedSystem> systems, int[] marks) {
    int most = 0;
    for (int cube : overlap.cubes()) {
      most += systems.get(cube).sensors().length;
    }
    int[] union = new int[most];
    int count = 0;
    for (int cube : overlap.cubes()) {
      for (int sensor : systems.get(cube).sensors()) {
        union[count] = sensor;
        count += 1 - marks[sensor];
        marks[sensor] = 1;
      }
    }
    return Arrays.copyOf(union, count);
  }

  void prefetch(Prefetch prefetch) {
    for (double[] row : positions) {
      prefetch.read(row);
    }
    for (char[] ofCube : places) {
      prefetch.read(ofCube);
    }
    prefetch.read(sensors);
    prefetch.readReferences(pieces);
  }

  /** How many sensors, and so rows, there are. */
  int size() {
    return sensors.length;
  }

  /** Where each sensor of the overlap's {@code cube}th cube starts in a strip. */
  char[] places(int cube) {
    return places[cube];
  }

  /** The memory that it takes, roughly. */
  long bytes() {
    return 250 + 24L * positions[0].length + 8L * sensors.length + 160L * places.length;
  }

  /** Writes a row for each sensor. */
  void fill(
      double[][] rows, double[] strip, Lanes lanes, double[] placed, CovarianceRows function) {
    fillWithoutPieces(rows, placed, function);
    for (int from = 0; from < width; from += lanes.strip()) {
      lanes.polynomials(strip, positions, from, placed, sensors, pieces);
      for (int i = 0; i < pieces.length; i++) {
        System.arraycopy(strip, i * lanes.strip(), rows[i], from, lanes.strip());
      }
    }
  }

  /** Writes the rows of those sensors that have no piece. */
  void fillWithoutPieces(double[][] rows, double[] placed, CovarianceRows function) {
    for (int i = pieces.length; i < sensors.length; i++) {
      function.valueAlone(rows[i], position(placed, sensors[i]), positions, 0, width);
    }
  }

  /** Given those rows, writes a strip with all the sensors. */
  void fillStrip(double[] strip, int from, double[][] rows, Lanes lanes, double[] placed) {
    lanes.polynomials(strip, positions, from, placed, sensors, pieces);
    for (int i = pieces.length; i < sensors.length; i++) {
      System.arraycopy(rows[i], from, strip, i * lanes.strip(), lanes.strip());
    }
  }

  /** Writes a row for each sensor of the derivative by each of some parameters, but the nugget. */
  void fillDerivatives(Map<Parameter, double[][]> rows, double[] placed, CovarianceRows function) {
    for (int i = 0; i < sensors.length; i++) {
      function.moveTo(position(placed, sensors[i]), positions, 0, width);
      for (Map.Entry<Parameter, double[][]> entry : rows.entrySet()) {
        function.derivative(entry.getKey(), entry.getValue()[i]);
      }
    }
  }

  /** The lanes, as bits, whose cells are within a distance of a sensor. */
  long onSensors(Lanes lanes, double[] placed, double coincidence) {
    long found = 0;
    for (int sensor : sensors) {
      if (CovarianceFunction.distance(centre, 0, placed, sensor) <= radius + 2 * coincidence) {
        double[] squares = new double[Lanes.WIDTH];
        lanes.squares(squares, positions, position(placed, sensor), 0, width);
        for (int lane = 0; lane < width; lane++) {
          found |= squares[lane] <= coincidence * coincidence ? 1L << lane : 0;
        }
      }
    }
    return found;
  }

  private static double[] position(double[] placed, int sensor) {
    return new double[] {placed[3 * sensor], placed[3 * sensor + 1], placed[3 * sensor + 2]};
  }
}
