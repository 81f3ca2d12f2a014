package io.krigestream.kriging.analysis;

import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.SensorIndex;
import io.krigestream.kriging.space.Space;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which of a window's sensors lie near each other. It is searched when first asked, and serves
 * every step of the analysis that has the same positions.
 */
final class SensorLayout {
  private static final int NEIGHBOURS = 7;

  private final Space space;
  private final double[] x;
  private final double[] y;
  private @Nullable SensorIndex index;

  /** Each sensor's nearest others, end to end. */
  private int @Nullable [] nearest;

  SensorLayout(Space space, Sample sample) {
    this.space = space;
    x = sample.x();
    y = sample.y();
  }

  /** The layout of another sample, which is this one if its positions are the same. */
  SensorLayout of(Sample other) {
    boolean same = Arrays.equals(x, other.x()) && Arrays.equals(y, other.y());
    return same ? this : new SensorLayout(space, other);
  }

  SensorIndex index() {
    if (index == null) {
      index = new SensorIndex(space, x, y);
    }
    return index;
  }

  /** For each of at least two sensors, the median of some values at its nearest others. */
  double[] medians(double[] values) {
    double[] around = new double[Math.min(NEIGHBOURS, x.length - 1)];
    if (nearest == null) {
      nearest = search(around.length);
    }
    double[] medians = new double[x.length];
    for (int sensor = 0; sensor < medians.length; sensor++) {
      for (int i = 0; i < around.length; i++) {
        around[i] = values[nearest[sensor * around.length + i]];
      }
      Arrays.sort(around);
      medians[sensor] = around[around.length / 2];
    }
    return medians;
  }

  private int[] search(int count) {
    int[] all = new int[x.length * count];
    for (int sensor = 0; sensor < x.length; sensor++) {
      int[] withItself = index().nearest(x[sensor], y[sensor], count + 1, Double.POSITIVE_INFINITY);
      System.arraycopy(withItself, 1, all, sensor * count, count);
    }
    return all;
  }
}
