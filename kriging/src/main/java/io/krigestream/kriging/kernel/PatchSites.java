package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.solve.TrendBasis;
import io.krigestream.kriging.space.Patch;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Points, cells or blocks, one to a lane. */
final class PatchSites implements Sites {
  private final Lanes lanes;
  private final TileSensors tile;
  private final double[][] covariates;
  private final double coincidence;

  /** Whether the targets are alike to the readings: both points, or both means over a footprint. */
  private final boolean likeReadings;

  private final CovarianceRows fromSensor;

  /** For each point of the support, its three placed coordinates in each lane. */
  private final double[][][] placed;

  private final double[][] variables;
  private final double[][] offsets = new double[3][Lanes.WIDTH];
  private final double[] scratch = new double[Lanes.WIDTH];
  private final double[] point = new double[3];
  private Patch patch;
  private IntPredicate amongTargets = sensor -> true;

  PatchSites(Lanes lanes, TileSensors tile, Targets targets, Patch patch) {
    this.lanes = lanes;
    this.tile = tile;
    this.patch = patch;
    boolean blocks = targets instanceof Targets.Cells cells && cells.block();
    covariates =
        targets instanceof Targets.Cells cells
            ? cells.covariates()
            : ((Targets.Points) targets).covariates();
    likeReadings =
        tile.function.stencils() == null
            || (targets instanceof Targets.Points points && points.readings());
    fromSensor = likeReadings ? tile.toReadings : tile.toPoints;
    coincidence = Conditioning.coincidence(tile.settings.covariance());
    placed = new double[blocks ? Support.SIDE * Support.SIDE : 1][3][Lanes.WIDTH];
    variables = new double[tile.variables.length][Lanes.WIDTH];
  }

  /**
   * Turns to other targets of the same tile.
   *
   * @param amongTargets false for the sensors that none of them can lie on
   */
  void moveTo(Patch patch, IntPredicate amongTargets) {
    this.patch = patch;
    this.amongTargets = amongTargets;
  }

  @Override
  public boolean points() {
    return placed.length == 1;
  }

  @Override
  public void fill(
      Neighbours neighbours,
      TrendBasis basis,
      List<Parameter> parameters,
      RightSide side,
      List<RightSide> slopes,
      double[] variance) {
    int[] sensors = neighbours.sensors();
    int width = neighbours.lanes();
    for (int part = 0; part < placed.length; part++) {
      locate(neighbours.targets(), part);
      for (int term = 0; term < basis.size(); term++) {
        double[] row = side.rows()[sensors.length + 1 + term];
        basis.addTerm(term, variables, 1.0 / placed.length, row, width);
      }
      for (int i = 0; i < sensors.length; i++) {
        tile.place(sensors[i], point);
        double[] out = points() ? side.rows()[i] : scratch;
        if (parameters.isEmpty()) {
          fromSensor.valueAlone(out, point, placed[part], 0, width);
        } else {
          fromSensor.moveTo(point, placed[part], 0, width);
          fromSensor.value(out);
        }
        average(side.rows()[i], part, width);
        for (int p = 0; p < parameters.size(); p++) {
          if (parameters.get(p).kind() != Parameter.Kind.NUGGET) {
            double[] row = slopes.get(p).rows()[i];
            fromSensor.derivative(parameters.get(p), points() ? row : scratch);
            average(row, part, width);
          }
        }
      }
    }
    fillVariance(variance, width);
  }

  @Override
  public long onSensors(Neighbours neighbours, int[] ranks) {
    long found = 0;
    for (int i = 0; i < neighbours.sensors().length && points() && likeReadings; i++) {
      int sensor = neighbours.sensors()[i];
      if (!amongTargets.test(sensor)) {
        continue;
      }
      tile.place(sensor, point);
      lanes.squares(scratch, placed[0], point, 0, neighbours.lanes());
      for (int lane = 0; lane < neighbours.lanes(); lane++) {
        if (scratch[lane] <= coincidence * coincidence) {
          boolean first = (found >> lane & 1) == 0 || sensor < neighbours.sensor(lane, ranks[lane]);
          for (int rank = 0; first && rank < neighbours.count(lane); rank++) {
            if (neighbours.sensor(lane, rank) == sensor) {
              ranks[lane] = rank;
              found |= 1L << lane;
            }
          }
        }
      }
    }
    return found;
  }

  /**
   * Sets the placed coordinates and the trend's variables of one point of each target's support.
   */
  private void locate(int[] targets, int part) {
    boolean positions = tile.settings.trend().usesPosition();
    int given = positions ? variables.length - 2 : variables.length;
    for (int lane = 0; lane < targets.length; lane++) {
      patch.embed(targets[lane], part, point);
      tile.function.place(point, 0);
      placed[part][0][lane] = point[0];
      placed[part][1][lane] = point[1];
      placed[part][2][lane] = point[2];
      for (int v = 0; v < given; v++) {
        variables[v][lane] = covariates[v][targets[lane]];
      }
      if (positions) {
        patch.embed(targets[lane], part, point);
        tile.frame.project(point, 0);
        variables[given][lane] = point[0];
        variables[given + 1][lane] = point[1];
      }
    }
  }

  /** For blocks, brings the row in {@code scratch} into a mean over their points. */
  private void average(double[] mean, int part, int width) {
    if (part > 0) {
      lanes.addScaled(mean, scratch, 1.0 / placed.length, 0, width);
    } else if (!points()) {
      lanes.scale(mean, scratch, 1.0 / placed.length, 0, width);
    }
  }

  private void fillVariance(double[] variance, int width) {
    double share = 1.0 / placed.length;
    boolean means = likeReadings && tile.function.stencils() != null;
    Arrays.fill(variance, means ? tile.function.between(0, 0) : share * tile.function.at(0));
    Arrays.fill(point, 0);
    for (int part = 1; part < placed.length; part++) {
      for (int other = 0; other < part; other++) {
        for (int axis = 0; axis < 3; axis++) {
          lanes.scale(offsets[axis], placed[part][axis], 1, 0, width);
          lanes.addScaled(offsets[axis], placed[other][axis], -1, 0, width);
        }
        tile.rows.valueAlone(scratch, point, offsets, 0, width);
        lanes.addScaled(variance, scratch, 2 * share * share, 0, width);
      }
    }
  }
}
