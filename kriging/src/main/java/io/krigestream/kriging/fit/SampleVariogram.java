package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.fit.Fit.Bin;
import io.krigestream.kriging.likelihood.Detrended;
import io.krigestream.kriging.likelihood.NetworkExtent;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Sample variograms, in all directions together and by direction. As in gstat, a bin includes its
 * upper end, and n directions each take the pairs within 90° / n.
 */
final class SampleVariogram {
  /** One window's sums over pairs, or several windows'. Each direction's bins follow the last's. */
  record Table(long[] pairs, double[] distances, double[] gammas) {
    Table(int size) {
      this(new long[size], new double[size], new double[size]);
    }
  }

  private final Space space;
  private final int bins;
  private final double cutoff;
  private final boolean robust;
  private final List<Double> directions;
  private final double[] sines;
  private final double[] cosines;
  private final double toleranceSine;
  private final double toleranceCosine;

  SampleVariogram(
      Space space, FitSettings.Binning binning, List<Double> directions, NetworkExtent extent) {
    this.space = space;
    this.directions = directions;
    bins = binning.bins();
    cutoff = Objects.requireNonNullElse(binning.cutoff(), extent.diagonal() / 3);
    robust = binning.estimator() == FitSettings.Estimator.CRESSIE_HAWKINS;
    sines = directions.stream().mapToDouble(Math::toRadians).map(Math::sin).toArray();
    cosines = directions.stream().mapToDouble(Math::toRadians).map(Math::cos).toArray();
    // The margin gives a pair on the border of two directions to both.
    toleranceSine = Math.sin(Math.toRadians(tolerance() + 1e-9));
    toleranceCosine = Math.cos(Math.toRadians(tolerance() + 1e-9));
  }

  /** How far from its azimuth, in degrees, a direction takes pairs. */
  double tolerance() {
    return 90.0 / directions.size();
  }

  /** One window's variogram, less what the readings' stated errors add to it. */
  Table of(Detrended window, double[] residuals) {
    Table table = new Table(bins * (directions.size() + 1));
    double[] noise = new double[table.pairs.length];
    double[] placed = NetworkExtent.place(space, window.sample());
    double[] errors = window.sample().error();
    int[] cells = new int[directions.size() + 1];
    for (int i = 0; i < residuals.length; i++) {
      for (int j = 0; j < i; j++) {
        double distance = CovarianceFunction.distance(placed, i, placed, j);
        if (beyondCutoff(distance)) {
          continue;
        }
        double difference = residuals[i] - residuals[j];
        double term = robust ? Math.sqrt(Math.abs(difference)) : difference * difference;
        for (int k = findCells(placed, i, j, distance, cells) - 1; k >= 0; k--) {
          table.pairs[cells[k]]++;
          table.distances[cells[k]] += distance;
          table.gammas[cells[k]] += term;
          noise[cells[k]] += (errors[i] * errors[i] + errors[j] * errors[j]) / 2;
        }
      }
    }
    for (int cell = 0; cell < noise.length; cell++) {
      long pairs = table.pairs[cell];
      if (pairs > 0) {
        table.gammas[cell] = pairs * semivariance(table.gammas[cell] / pairs, pairs) - noise[cell];
      }
    }
    return table;
  }

  /** The bins that have pairs: each is the mean over windows, by pairs, of γ over the scale. */
  List<Bin> pooled(List<Table> tables, double[] scales) {
    List<Bin> pooled = new ArrayList<>();
    for (int cell = 0; cell < bins * (directions.size() + 1); cell++) {
      long pairs = 0;
      double distance = 0;
      double gamma = 0;
      for (int window = 0; window < tables.size(); window++) {
        pairs += tables.get(window).pairs[cell];
        distance += tables.get(window).distances[cell];
        gamma += tables.get(window).gammas[cell] / scales[window];
      }
      if (pairs > 0) {
        Double azimuth = cell < bins ? null : directions.get(cell / bins - 1);
        pooled.add(new Bin(azimuth, distance / pairs, Math.max(0, gamma / pairs), pairs));
      }
    }
    return pooled;
  }

  /** The pairs of sensors in each cell: in the directional ones only, or only in the others. */
  List<List<int[]>> pairs(Sample sensors, boolean directional) {
    int[] cells = new int[directions.size() + 1];
    List<List<int[]>> pairs =
        Stream.<List<int[]>>generate(ArrayList::new).limit((long) bins * cells.length).toList();
    double[] placed = NetworkExtent.place(space, sensors);
    for (int i = 0; i < sensors.size(); i++) {
      for (int j = 0; j < i; j++) {
        double distance = CovarianceFunction.distance(placed, i, placed, j);
        int count = beyondCutoff(distance) ? 0 : findCells(placed, i, j, distance, cells);
        for (int k = 0; k < count; k++) {
          if (directional == (k > 0)) {
            pairs.get(cells[k]).add(new int[] {i, j});
          }
        }
      }
    }
    return pairs;
  }

  /** The cell that one of the {@link #pooled} bins came from. */
  int cell(Bin bin) {
    Double azimuth = bin.azimuth();
    return (azimuth == null ? 0 : directions.indexOf(azimuth) + 1) * bins + binAt(bin.distance());
  }

  private boolean beyondCutoff(double distance) {
    return distance > cutoff * (1 + 1e-12);
  }

  private int binAt(double distance) {
    // The margin keeps a lattice's distances, which lie on the bins' ends, from being split.
    return Math.min(bins - 1, (int) (distance * bins / cutoff - 1e-9));
  }

  /** Matheron's ½ mean(d²), or Cressie and Hawkins's ½ mean(√|d|)⁴ / (0.457 + 0.494 / N). */
  private double semivariance(double mean, long pairs) {
    return (robust ? Math.pow(mean, 4) / (0.457 + 0.494 / pairs) : mean) / 2;
  }

  /** Writes the cells that a pair falls in, and returns how many. */
  private int findCells(double[] placed, int i, int j, double distance, int[] cells) {
    cells[0] = binAt(distance);
    if (directions.isEmpty()) {
      return 1;
    }
    double east = placed[3 * i] - placed[3 * j];
    double north = placed[3 * i + 1] - placed[3 * j + 1];
    north = east == 0 && north == 0 ? 1 : north;
    int count = 1;
    for (int direction = 0; direction < sines.length; direction++) {
      double along = east * sines[direction] + north * cosines[direction];
      double across = east * cosines[direction] - north * sines[direction];
      cells[count] = (direction + 1) * bins + cells[0];
      count += Math.abs(across) * toleranceCosine <= Math.abs(along) * toleranceSine ? 1 : 0;
    }
    return count;
  }
}
