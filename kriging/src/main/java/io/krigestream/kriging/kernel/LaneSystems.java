package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import java.util.Arrays;

/**
 * The small systems that remain once the core is eliminated, one to a lane, factored as LDLᵀ. A
 * target's unknowns are its slots and then the trend's terms, whose pivots are negative.
 */
final class LaneSystems {
  private final Lanes lanes;

  /** The rows of L, and the same rows again by column. */
  private double[][][] lower = new double[0][][];

  private double[][][] upper = new double[0][][];
  private double[][] inversePivots = LaneRows.NONE;
  private double[][] scaledRow = LaneRows.NONE;

  /** For each unknown and lane, its row in the Schur complement. */
  private int[][] places = new int[0][];

  private int slots;
  private int size;
  private int width;

  LaneSystems(Lanes lanes) {
    this.lanes = lanes;
  }

  /** Factors each target's system, and gives the lanes whose sensors are not positive definite. */
  long factor(CoreFactor shared, Neighbours neighbours) {
    int empty = neighbours.fringe();
    slots = neighbours.slots();
    size = slots + shared.rest() - empty - 1;
    width = neighbours.lanes();
    grow();
    for (int a = 0; a < size; a++) {
      if (a < slots) {
        widen(places[a], neighbours.picks(), a * width);
      } else {
        Arrays.fill(places[a], empty + 1 + a - slots);
      }
    }
    // Slots fill from the first, so a lane with any empty slot has an empty last one.
    boolean anyEmpty = slots > 0 && holds(places[slots - 1], empty);
    for (int a = 0; a < size; a++) {
      gather(a, shared);
      for (int lane = 0; lane < width && anyEmpty; lane++) {
        if (places[a][lane] == empty) {
          scaledRow[a][lane] = 1;
        }
      }
      for (int b = 0; b < a; b++) {
        if (b > 0) {
          lanes.subtractProducts(scaledRow[b], scaledRow, lower[b], 0, b, width);
        }
        lanes.multiply(lower[a][b], scaledRow[b], inversePivots[b], width);
      }
      lanes.subtractProducts(scaledRow[a], scaledRow, lower[a], 0, a, width);
      lanes.invert(inversePivots[a], scaledRow[a], width);
    }
    return wrongPivots(0, slots, 1);
  }

  /** The lanes in which rounding has swamped the trend, which their pivots' signs give away. */
  long lostTrend() {
    return wrongPivots(slots, size, -1);
  }

  int size() {
    return size;
  }

  /**
   * Picks each lane's rows from the rest of a right-hand side, and gives L⁻¹ and D⁻¹L⁻¹ of them.
   */
  void forward(double[][] rows, int core, double[][] reduced, double[][] scaled) {
    for (int a = 0; a < size; a++) {
      int[] place = places[a];
      double[] out = reduced[a];
      for (int lane = 0; lane < width; lane++) {
        out[lane] = rows[core + place[lane]][lane];
      }
    }
    for (int a = 0; a < size; a++) {
      lanes.subtractProducts(reduced[a], lower[a], reduced, 0, a, width);
      lanes.multiply(scaled[a], reduced[a], inversePivots[a], width);
    }
  }

  /** Turns {@code scaled} into the solution, and puts it back into rows that are otherwise 0. */
  void backward(double[][] scaled, double[][] rows, int core, int end) {
    for (int a = size - 1; a >= 0; a--) {
      lanes.subtractProducts(scaled[a], upper[a], scaled, a + 1, size, width);
    }
    for (int row = core; row < end; row++) {
      Arrays.fill(rows[row], 0);
    }
    for (int a = 0; a < size; a++) {
      int[] place = places[a];
      double[] in = scaled[a];
      for (int lane = 0; lane < width; lane++) {
        rows[core + place[lane]][lane] = in[lane];
      }
    }
  }

  private void widen(int[] out, char[] picks, int offset) {
    for (int lane = 0; lane < width; lane++) {
      out[lane] = picks[offset + lane];
    }
  }

  private boolean holds(int[] row, int place) {
    for (int lane = 0; lane < width; lane++) {
      if (row[lane] == place) {
        return true;
      }
    }
    return false;
  }

  /** Picks row a of each lane's system from the Schur complement, two entries at a time. */
  private void gather(int a, CoreFactor shared) {
    double[] complement = shared.complement();
    int stride = shared.rest();
    int[] columns = places[a];
    for (int b = 0; b <= a; b += 2) {
      int next = Math.min(b + 1, a);
      int[] firstRows = places[b];
      int[] secondRows = places[next];
      double[] first = scaledRow[b];
      double[] second = scaledRow[next];
      for (int lane = 0; lane < width; lane++) {
        int start = columns[lane] * stride;
        first[lane] = complement[start + firstRows[lane]];
        second[lane] = complement[start + secondRows[lane]];
      }
    }
  }

  private long wrongPivots(int first, int end, int sign) {
    long wrong = 0;
    for (int a = first; a < end; a++) {
      for (int lane = 0; lane < width; lane++) {
        double inverse = sign * inversePivots[a][lane];
        if (!(inverse > 0 && inverse < Double.POSITIVE_INFINITY)) {
          wrong |= 1L << lane;
        }
      }
    }
    return wrong;
  }

  private void grow() {
    if (lower.length >= size) {
      return;
    }
    int room = size + 4;
    lower = new double[room][][];
    upper = new double[room][room][];
    for (int a = 0; a < room; a++) {
      lower[a] = new double[a][Lanes.WIDTH];
      for (int b = 0; b < a; b++) {
        upper[b][a] = lower[a][b];
      }
    }
    inversePivots = LaneRows.forTargets(inversePivots, room);
    scaledRow = LaneRows.forTargets(scaledRow, room);
    places = new int[room][Lanes.WIDTH];
  }
}
