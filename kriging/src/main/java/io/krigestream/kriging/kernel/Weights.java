package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.solve.Reasons;
import org.jspecify.annotations.Nullable;

/** The kriging weights and variances of some of a patch's targets, at scale 1. */
final class Weights {
  /** The headers and fields of this and of its arrays, roughly. */
  private static final int OVERHEAD = 128;

  private final Neighbours neighbours;

  /** Packed rows: the weights of the core and of the slots, then m₁, then any tr(AB). */
  private final double[] numbers;

  private final boolean corrected;
  private @Nullable String reason;

  /** Weights to be set, in a spare array if it has the right length. */
  Weights(
      Neighbours neighbours,
      boolean corrected,
      @Nullable String reason,
      double @Nullable [] spare) {
    this.neighbours = neighbours;
    this.corrected = corrected;
    this.reason = reason;
    int length = rows() * neighbours.lanes() + Lanes.PADDING;
    numbers = spare != null && spare.length == length ? spare : new double[length];
  }

  /** Targets with no sensor at all. */
  static Weights none(int[] targets) {
    return new Weights(new Neighbours(targets, new int[0], 0, 0, new char[0]), false, null, null);
  }

  /** One target's weights. */
  static Weights single(
      int target,
      int[] sensors,
      double[] weights,
      double variance,
      double correction,
      @Nullable String reason) {
    Weights single = new Weights(Neighbours.single(target, sensors), true, reason, null);
    System.arraycopy(weights, 0, single.numbers, 0, sensors.length);
    single.setVariances(new double[] {variance}, new double[] {correction});
    return single;
  }

  Neighbours neighbours() {
    return neighbours;
  }

  double[] numbers() {
    return numbers;
  }

  @Nullable String reason() {
    return reason;
  }

  /** The most sensors that any of the targets has. */
  int ranks() {
    return neighbours.core() + neighbours.slots();
  }

  /** Whether there is a row for tr(AB), which is otherwise 0. */
  boolean corrected() {
    return corrected;
  }

  private int rows() {
    return ranks() + (corrected ? 2 : 1);
  }

  long bytes() {
    return OVERHEAD
        + (long) Double.BYTES * numbers.length
        + (long) Character.BYTES * neighbours.picks().length
        + (long) Integer.BYTES * (neighbours.sensors().length + neighbours.lanes());
  }

  void degrade(String further) {
    reason = Reasons.both(further, reason);
  }

  void setRank(int rank, double[] weights) {
    System.arraycopy(weights, 0, numbers, rank * neighbours.lanes(), neighbours.lanes());
  }

  void setVariances(double[] plugIn, double[] correction) {
    int width = neighbours.lanes();
    for (int lane = 0; lane < width; lane++) {
      numbers[ranks() * width + lane] = Math.max(plugIn[lane], 0);
    }
    for (int lane = 0; lane < width && corrected; lane++) {
      numbers[(ranks() + 1) * width + lane] = Math.max(correction[lane], 0);
    }
  }

  /** Makes a target's prediction one sensor's reading, with no variance. */
  void makeExact(int lane, int rank) {
    for (int row = 0; row < rows(); row++) {
      numbers[row * neighbours.lanes() + lane] = row == rank ? 1 : 0;
    }
  }

  /** Gives the sensors their indices in a new sample, or finds that one is gone, which is −1. */
  boolean renumber(int[] indices) {
    int[] sensors = neighbours.sensors();
    for (int i = 0; i < sensors.length; i++) {
      sensors[i] = indices[sensors[i]];
      if (sensors[i] < 0) {
        return false;
      }
    }
    return true;
  }
}
