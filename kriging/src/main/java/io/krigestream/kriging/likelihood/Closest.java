package io.krigestream.kriging.likelihood;

import java.util.Arrays;

/** The nearest few of the sensors offered so far, in order. The earlier offer wins a tie. */
final class Closest {
  private final int[] sensors;
  private final double[] distances;
  private double least = Double.POSITIVE_INFINITY;
  private double limit = Double.POSITIVE_INFINITY;
  private int size;

  Closest(int count) {
    sensors = new int[count];
    distances = new double[count];
  }

  void offer(int sensor, double distance) {
    if (!(distance < limit)) {
      return;
    }
    size = Math.min(size + 1, sensors.length);
    int slot = size - 1;
    for (; slot > 0 && distances[slot - 1] > distance; slot--) {
      sensors[slot] = sensors[slot - 1];
      distances[slot] = distances[slot - 1];
    }
    sensors[slot] = sensor;
    distances[slot] = distance;
    least = distances[0];
    if (size == sensors.length) {
      limit = distances[size - 1];
    }
  }

  /** The distance from which on an offer is refused. */
  double limit() {
    return limit;
  }

  double least() {
    return least;
  }

  int[] sensors() {
    return Arrays.copyOf(sensors, size);
  }
}
