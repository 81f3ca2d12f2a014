package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.space.Candidates;
import io.krigestream.kriging.space.Patch;
import java.util.Arrays;

/**
 * Settles which of a patch's open candidates each of its targets takes.
 *
 * <p>Squared distances are first rounded to whole numbers, the <em>keys</em>, of which a register
 * holds twice as many. Bisection finds all lanes at once a key with no more than the wanted number
 * below it. Whatever is too close to call by the keys, ties included, is settled by exact
 * distances.
 */
final class NeighbourChoice {
  /** The longest distance is scaled to this, so that a key is off by less than 3. */
  private static final double LONGEST = 0x1p11;

  /** Keys that differ by this much are in the order of their exact distances. */
  private static final int MARGIN = 8;

  private final Lanes lanes;
  private final double[][] positions = new double[Lanes.WIDTH][3];
  private final float[][] scaledTargets = new float[3][Lanes.WIDTH];
  private final int[] low = new int[Lanes.WIDTH];
  private final int[] high = new int[Lanes.WIDTH];
  private final int[] missing = new int[Lanes.WIDTH];

  /** The open candidates' positions, and the same from the first target on the keys' scale. */
  private double[] sensors = new double[0];

  private float[] scaledSensors = new float[0];
  private int[] keys = new int[0];

  /** For each 32 candidates and each lane, those that it takes, as bits. */
  private int[][] taken = new int[0][];

  private char[] places = new char[0];
  private int open;
  private int words;
  private int width;

  NeighbourChoice(Lanes lanes) {
    this.lanes = lanes;
  }

  /** The nearest {@code count} within {@code radius} of each of some of a patch's targets. */
  Neighbours choose(
      Patch patch,
      int[] targets,
      double[] embedded,
      Candidates candidates,
      int count,
      double radius) {
    int[] offered = candidates.sensors();
    if (candidates.open() == 0) {
      return new Neighbours(targets, offered.clone(), offered.length, 0, new char[0]);
    }
    resize(candidates.open(), targets.length);
    for (int lane = 0; lane < width; lane++) {
      patch.embed(targets[lane], positions[lane]);
    }
    for (int row = 0; row < open; row++) {
      System.arraycopy(embedded, 3 * offered[candidates.sure() + row], sensors, 3 * row, 3);
    }
    double scale = setKeys();
    double limit = Double.isInfinite(radius) ? radius : radius * scale * radius * scale;
    int wanted = Math.min(count - candidates.sure(), open);
    takeByKeys(wanted, (int) Math.min(limit, 2 * LONGEST * LONGEST));
    int slots = 0;
    for (int lane = 0; lane < width; lane++) {
      while (missing[lane] > 0 && takeNext(lane, radius * radius)) {
        missing[lane]--;
      }
      slots = Math.max(slots, count(lane));
    }
    return arrange(targets, candidates, slots);
  }

  private void resize(int candidates, int targets) {
    open = candidates;
    words = (open + Integer.SIZE - 1) / Integer.SIZE;
    width = targets;
    if (places.length < open) {
      int room = 2 * words * Integer.SIZE;
      sensors = new double[3 * room];
      scaledSensors = new float[3 * room];
      keys = new int[room * Lanes.WIDTH];
      taken = new int[2 * words][Lanes.WIDTH];
      places = new char[room];
    }
  }

  /** Sets the keys, and gives the factor by which distances were scaled for them. */
  private double setKeys() {
    double[] origin = positions[0];
    double toTarget = 0;
    for (int lane = 0; lane < width; lane++) {
      double square = square(positions[lane], 0, origin);
      toTarget = square > toTarget ? square : toTarget;
    }
    double toSensor = 0;
    for (int row = 0; row < open; row++) {
      double square = square(sensors, row, origin);
      toSensor = square > toSensor ? square : toSensor;
    }
    double longest = Math.sqrt(toTarget) + Math.sqrt(toSensor);
    double scale = longest > 0 ? LONGEST / longest : 0;
    for (int axis = 0; axis < 3; axis++) {
      float[] scaled = scaledTargets[axis];
      for (int lane = 0; lane < width; lane++) {
        scaled[lane] = (float) (scale * (positions[lane][axis] - origin[axis]));
      }
      for (int i = axis; i < 3 * open; i += 3) {
        scaledSensors[i] = (float) (scale * (sensors[i] - origin[axis]));
      }
    }
    lanes.roughSquares(keys, scaledTargets, scaledSensors, open, width);
    return scale;
  }

  /** Gives each lane the candidates that its keys prove, and notes how many more it may need. */
  private void takeByKeys(int wanted, int limit) {
    Arrays.fill(missing, wanted);
    if (limit < 2 * LONGEST * LONGEST) {
      Arrays.fill(high, limit + MARGIN);
      takeAtMost(high);
      for (int lane = 0; lane < width; lane++) {
        missing[lane] = Math.min(wanted, count(lane));
      }
    }
    Arrays.fill(low, limit);
    if (wanted < open) {
      lanes.enclose(low, high, keys, open, width);
      for (int lane = 0; lane < width; lane++) {
        low[lane] = Math.min(low[lane] - 1, limit);
        high[lane] = Math.min(high[lane], limit);
      }
      for (int parts = 1; parts < 16 * open; parts *= 2) {
        lanes.bisect(low, high, keys, open, wanted, width);
      }
    }
    for (int lane = 0; lane < width; lane++) {
      low[lane] -= MARGIN;
    }
    takeAtMost(low);
    for (int lane = 0; lane < width; lane++) {
      missing[lane] -= count(lane);
    }
  }

  private void takeAtMost(int[] limits) {
    for (int word = 0; word < words; word++) {
      int first = word * Integer.SIZE;
      lanes.atMost(taken[word], keys, first, Math.min(open, first + Integer.SIZE), limits, width);
    }
  }

  private int count(int lane) {
    int count = 0;
    for (int word = 0; word < words; word++) {
      count += Integer.bitCount(taken[word][lane]);
    }
    return count;
  }

  /** Gives a lane the first of its nearest untaken candidates, if that is within the limit. */
  private boolean takeNext(int lane, double limit) {
    int nearest = -1;
    double least = Math.nextUp(limit);
    for (int row = 0; row < open; row++) {
      // Taken rows are set aside by arithmetic, since a branch on them could not be predicted.
      int isTaken = taken[row / Integer.SIZE][lane] >>> row & 1;
      double square = square(sensors, row, positions[lane]) + isTaken * Double.MAX_VALUE;
      if (square < least && isTaken == 0) {
        least = square;
        nearest = row;
      }
    }
    if (nearest >= 0) {
      taken[nearest / Integer.SIZE][lane] |= 1 << nearest;
    }
    return nearest >= 0;
  }

  /** Sorts the taken candidates, of which no lane has more than {@code most}, by who takes them. */
  private Neighbours arrange(int[] targets, Candidates candidates, int most) {
    int[] offered = candidates.sensors();
    int[] union = offered.clone();
    int[] others = new int[open];
    int core = candidates.sure();
    int fringe = 0;
    for (int word = 0; word < words; word++) {
      int[] bits = taken[word];
      int byAll = -1;
      int byAny = 0;
      for (int lane = 0; lane < width; lane++) {
        byAll &= bits[lane];
        byAny |= bits[lane];
      }
      for (int lane = 0; lane < width; lane++) {
        bits[lane] &= ~byAll;
      }
      int first = word * Integer.SIZE;
      for (int rest = byAll; rest != 0; rest &= rest - 1) {
        union[core++] = offered[candidates.sure() + first + Integer.numberOfTrailingZeros(rest)];
      }
      for (int rest = byAny & ~byAll; rest != 0; rest &= rest - 1) {
        int row = first + Integer.numberOfTrailingZeros(rest);
        places[row] = (char) fringe;
        others[fringe++] = offered[candidates.sure() + row];
      }
    }
    // The same order for the same core lets the next patch reuse its factor.
    if (fringe == 0) {
      Arrays.sort(union, 0, core);
    }
    System.arraycopy(others, 0, union, core, fringe);
    int slots = most - (core - candidates.sure());
    return new Neighbours(
        targets, Arrays.copyOf(union, core + fringe), core, slots, picks(slots, fringe));
  }

  private char[] picks(int slots, int fringe) {
    char[] picks = new char[slots * width];
    Arrays.fill(picks, (char) fringe);
    for (int lane = 0; lane < width && slots > 0; lane++) {
      int next = lane;
      // Two words at a time give most lanes the same number of turns, which the CPU predicts.
      for (int word = 0; word < words; word += 2) {
        long second = word + 1 < words ? (long) taken[word + 1][lane] << Integer.SIZE : 0;
        long bits = second | Integer.toUnsignedLong(taken[word][lane]);
        for (; bits != 0; bits &= bits - 1) {
          picks[next] = places[word * Integer.SIZE + Long.numberOfTrailingZeros(bits)];
          next += width;
        }
      }
    }
    return picks;
  }

  private static double square(double[] points, int index, double[] from) {
    double dx = points[3 * index] - from[0];
    double dy = points[3 * index + 1] - from[1];
    double dz = points[3 * index + 2] - from[2];
    return dx * dx + dy * dy + dz * dz;
  }
}
