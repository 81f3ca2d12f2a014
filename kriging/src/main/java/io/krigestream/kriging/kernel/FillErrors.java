package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;

/**
 * What values that were filled in add to the variance of a prediction that rests on them.
 *
 * <p>With weights Λ and fill variances p, independent errors would add S = ΣΛ²p, and errors that
 * all move together (ΣΛ√p)². Fills near each other come from the same readings, so half of any
 * excess of the second is added to the first.
 */
final class FillErrors {
  private final Sample sample;
  private final double[] deviations;
  private final double[] squares = new double[Lanes.WIDTH];
  private final double[] sums = new double[Lanes.WIDTH];
  private final int[] counts = new int[Lanes.WIDTH];

  FillErrors(Sample sample) {
    this.sample = sample;
    deviations = Arrays.stream(sample.fillVariance()).map(Math::sqrt).toArray();
  }

  /** Works out some targets' sums, and tells whether any of their sensors was filled in. */
  boolean gather(Weights weights) {
    Neighbours neighbours = weights.neighbours();
    int[] sensors = neighbours.sensors();
    int core = neighbours.core();
    int width = neighbours.lanes();
    Arrays.fill(squares, 0);
    Arrays.fill(sums, 0);
    Arrays.fill(counts, 0);
    boolean any = false;
    boolean inFringe = false;
    for (int i = 0; i < sensors.length; i++) {
      if (sample.filled(sensors[i])) {
        any = true;
        inFringe |= i >= core;
        for (int lane = 0; lane < width && i < core; lane++) {
          add(lane, weights.numbers()[i * width + lane], sensors[i]);
        }
      }
    }
    for (int slot = 0; slot < neighbours.slots() && inFringe; slot++) {
      for (int lane = 0; lane < width; lane++) {
        int place = core + neighbours.pick(slot, lane);
        if (place < sensors.length && sample.filled(sensors[place])) {
          add(lane, weights.numbers()[(core + slot) * width + lane], sensors[place]);
        }
      }
    }
    return any;
  }

  /** What is to be added to the variance of the target in a lane. */
  double variance(int lane) {
    return variance(squares[lane], sums[lane]);
  }

  /** The same from ΣΛ²p and ΣΛ√p. */
  static double variance(double squares, double sum) {
    return squares + Math.max(0, sum * sum - squares) / 2;
  }

  /** How many of its sensors were filled in. */
  int count(int lane) {
    return counts[lane];
  }

  private void add(int lane, double weight, int sensor) {
    double error = weight * deviations[sensor];
    squares[lane] += error * error;
    sums[lane] += error;
    counts[lane]++;
  }
}
