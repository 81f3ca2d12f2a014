package io.krigestream.kriging.likelihood;

import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What each sensor is conditioned on in Vecchia's approximation: its nearest predecessors in
 * Guinness's maximin order, where each next sensor is the one farthest from all before it. A
 * sensor's <em>block</em> is those predecessors, farthest first, and then itself.
 *
 * @param pairs the two sensors of each distinct pair that shares a block, one after the other
 */
record Predecessors(List<Batch> batches, int[] pairs) {
  static final int COUNT = 24;
  static final int BLOCK = COUNT + 1;

  /** The most blocks in a batch: enough for long loops, and few enough for the CPU's cache. */
  static final int LANES = 192;

  /**
   * The blocks of consecutive sensors, one to a lane. The first sensors in the order have too few
   * predecessors. Their blocks start with vacant places, which name the sensor itself and pair 0.
   *
   * @param sensors for each place in a block and each lane, the sensor
   * @param slots for each entry below a block's diagonal, row by row, and each lane, which pair it
   *     is, counted from 1
   */
  record Batch(int[][] sensors, int[][] slots) {
    int lanes() {
      return sensors[0].length;
    }
  }

  static Predecessors of(Space space, Sample sample) {
    int[][] nearest = nearest(NetworkExtent.place(space, sample));
    List<Batch> batches = new ArrayList<>();
    for (int from = 0; from < nearest.length; from += LANES) {
      int lanes = Math.min(LANES, nearest.length - from);
      batches.add(new Batch(new int[BLOCK][lanes], new int[BLOCK * COUNT / 2][lanes]));
    }
    // The places that each sensor holds in blocks, as linked lists of block * BLOCK + place.
    int[] firstHeld = new int[nearest.length];
    int[] nextHeld = new int[nearest.length * BLOCK];
    Arrays.fill(firstHeld, -1);
    int[] members = new int[nextHeld.length];
    for (int held = 0; held < members.length; held++) {
      int block = held / BLOCK;
      int rank = COUNT - 1 - held % BLOCK;
      int member = rank >= 0 && rank < nearest[block].length ? nearest[block][rank] : block;
      batches.get(block / LANES).sensors[held % BLOCK][block % LANES] = member;
      members[held] = member;
      if (rank < nearest[block].length) {
        nextHeld[held] = firstHeld[member];
        firstHeld[member] = held;
      }
    }
    PairNumbers numbers = new PairNumbers(nearest.length);
    for (int sensor = 0; sensor < nearest.length; sensor++) {
      numbers.turnTo(sensor);
      for (int held = firstHeld[sensor]; held >= 0; held = nextHeld[held]) {
        int block = held / BLOCK;
        int vacant = COUNT - nearest[block].length;
        numbers.enter(batches.get(block / LANES), block, members, vacant, held % BLOCK);
      }
    }
    return new Predecessors(batches, Arrays.copyOf(numbers.pairs, 2 * numbers.count));
  }

  /** Each sensor's predecessors, nearest first. */
  private static int[][] nearest(double[] placed) {
    int[][] nearest = new int[placed.length / 3][];
    Waiting waiting = new Waiting(placed);
    int next = nearest.length / 2;
    while (waiting.count > 0) {
      int chosen = waiting.sensors[next];
      nearest[chosen] = waiting.closest[chosen].sensors();
      waiting.remove(next);
      next = waiting.offer(chosen);
    }
    return nearest;
  }

  /** The sensors that are not yet in the order. */
  private static final class Waiting {
    private final double[] placed;
    private final int[] sensors;
    private final Closest[] closest;

    /** For each sensor, a squared distance beyond which no other can join its closest. */
    private final double[] limits;

    private final double[] gaps;
    private int count;

    Waiting(double[] placed) {
      this.placed = placed;
      count = placed.length / 3;
      sensors = new int[count];
      closest = new Closest[count];
      for (int sensor = 0; sensor < count; sensor++) {
        sensors[sensor] = sensor;
        closest[sensor] = new Closest(COUNT);
      }
      limits = new double[count];
      Arrays.fill(limits, Double.POSITIVE_INFINITY);
      gaps = limits.clone();
    }

    void remove(int place) {
      System.arraycopy(sensors, place + 1, sensors, place, --count - place);
    }

    /** Offers a predecessor to all, and gives the place of the one now farthest from any. */
    int offer(int chosen) {
      double x = placed[3 * chosen];
      double y = placed[3 * chosen + 1];
      double z = placed[3 * chosen + 2];
      double farthest = -1;
      int next = 0;
      for (int place = 0; place < count; place++) {
        int sensor = sensors[place];
        double dx = placed[3 * sensor] - x;
        double dy = placed[3 * sensor + 1] - y;
        double dz = placed[3 * sensor + 2] - z;
        double square = dx * dx + dy * dy + dz * dz;
        if (square <= limits[sensor]) {
          Closest own = closest[sensor];
          own.offer(chosen, Math.sqrt(square));
          limits[sensor] = own.limit() * own.limit() * (1 + 1e-12);
          gaps[sensor] = own.least();
        }
        if (gaps[sensor] > farthest) {
          farthest = gaps[sensor];
          next = place;
        }
      }
      return next;
    }
  }

  /**
   * Numbers from 1 the pairs of each sensor with those of lower index in its blocks. Blocks overlap
   * so much that there are about a fifth as many pairs as entries.
   */
  private static final class PairNumbers {
    /** For each other sensor, the number of its last pair. */
    private final int[] numbers;

    private int[] pairs;
    private int count;
    private int sensor;
    private int countBefore;

    PairNumbers(int sensors) {
      numbers = new int[sensors];
      pairs = new int[sensors * 6 * COUNT];
    }

    void turnTo(int next) {
      sensor = next;
      countBefore = count;
      if (pairs.length < 2 * (count + numbers.length)) {
        pairs = Arrays.copyOf(pairs, 4 * (count + numbers.length));
      }
    }

    /** Sets the slots of the sensor's pairs in a block, where it has place {@code own}. */
    void enter(Batch batch, int block, int[] members, int vacant, int own) {
      for (int place = vacant; place < BLOCK; place++) {
        int other = members[block * BLOCK + place];
        if (other >= sensor) {
          continue;
        }
        if (numbers[other] <= countBefore) {
          pairs[2 * count] = sensor;
          pairs[2 * count + 1] = other;
          numbers[other] = ++count;
        }
        int row = Math.max(own, place);
        batch.slots[row * (row - 1) / 2 + Math.min(own, place)][block % LANES] = numbers[other];
      }
    }
  }
}
