package io.krigestream.kriging.space;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A k-d tree over sensors' embedded positions. Distance ignores any anisotropy, and a tie goes to
 * the lower index. Once built, it is safe to share between threads.
 */
public final class SensorIndex {
  private static final int LEAF = 16;

  private final Space space;
  private final double[] embedded;

  /** The sensors, such that each node of the tree is a range. Node n has children 2n and 2n + 1. */
  private final int[] order;

  /** For each node, the three lowest coordinates of its sensors and then the three highest. */
  private final double[] bounds;

  public SensorIndex(Space space, Sample sample) {
    this(space, sample.x(), sample.y());
  }

  public SensorIndex(Space space, double[] x, double[] y) {
    this(space, embed(space, x, y));
  }

  /** An index over any three coordinates for each sensor, to be searched in those coordinates. */
  public SensorIndex(Space space, double[] embedded) {
    this.space = space;
    this.embedded = embedded;
    int size = embedded.length / 3;
    order = new int[size];
    Arrays.setAll(order, i -> i);
    bounds = new double[6 * 4 * Integer.highestOneBit(size / LEAF + 1)];
    build(1, 0, size, new double[size]);
  }

  private static double[] embed(Space space, double[] x, double[] y) {
    double[] embedded = new double[3 * x.length];
    for (int i = 0; i < x.length; i++) {
      space.embed(x[i], y[i], embedded, 3 * i);
    }
    return embedded;
  }

  /**
   * Up to {@code count} sensors near a point of the index's own coordinates, nearest first, but
   * none that is taken.
   */
  public int[] nearest(double[] point, int count, BitSet taken) {
    if (size() == 0) {
      return new int[0];
    }
    Nearest nearest = new Nearest(Math.min(count, size()), Double.POSITIVE_INFINITY, taken);
    search(1, 0, size(), point, nearest);
    return nearest.drain();
  }

  public int size() {
    return order.length;
  }

  /** Three coordinates for each sensor, as {@link Space#embed} gives them. Not to be changed. */
  public double[] embedded() {
    return embedded;
  }

  /** Up to {@code count} sensors within {@code radius} of a position, nearest first. */
  public int[] nearest(double x, double y, int count, double radius) {
    if (count == 0 || size() == 0) {
      return new int[0];
    }
    double[] point = new double[3];
    space.embed(x, y, point, 0);
    Nearest nearest = new Nearest(Math.min(count, size()), radius);
    search(1, 0, size(), point, nearest);
    return nearest.drain();
  }

  /** A position's neighbours in ascending order, or none if there are fewer than the minimum. */
  public int[] neighbours(double x, double y, Neighbourhood neighbourhood) {
    int[] found = nearest(x, y, neighbourhood.count(), neighbourhood.radius());
    Arrays.sort(found);
    return found.length < neighbourhood.minimum() ? new int[0] : found;
  }

  /** Where the nearest {@code count} within {@code radius} of a patch's targets can lie. */
  public Reach reach(Patch patch, int count, double radius) {
    Box box = patch.bounds();
    if (count > size()) {
      return new Reach(box, radius, embedded, new int[0], false);
    }
    // What lies beyond this is out of every target's radius.
    Nearest nearest = new Nearest(count, (radius + box.radius()) * (1 + 1e-9));
    search(1, 0, size(), box.centre(), nearest);
    return new Reach(box, radius, embedded, nearest.farthestFirst(), nearest.full());
  }

  /**
   * The same, and sooner, given the reach of a patch nearby. Its nearest sensors bound the search,
   * which then needs no heap.
   */
  public Reach reach(Patch patch, int count, double radius, @Nullable Reach nearby) {
    if (nearby == null || nearby.nearest().length != count) {
      return reach(patch, count, radius);
    }
    Box box = patch.bounds();
    double bound = 0;
    for (int sensor : nearby.nearest()) {
      double square = square(sensor, box.centre());
      bound = square > bound ? square : bound;
    }
    double beyond = (radius + box.radius()) * (1 + 1e-9);
    Within within =
        new Within(box.centre(), Math.min(bound, beyond * beyond), 4 * count + 2 * LEAF);
    if (!within.gather(1, 0, size())) {
      return reach(patch, count, radius);
    }
    if (within.size < count) {
      return new Reach(box, radius, embedded, new int[0], false);
    }
    QuickSelect.partition(within.squares, within.sensors, 0, within.size, count - 1);
    int[] nearest = Arrays.copyOf(within.sensors, count);
    nearest[count - 1] = nearest[0];
    nearest[0] = within.sensors[count - 1];
    return new Reach(box, radius, embedded, nearest, true);
  }

  /** The sensors within a reach. */
  public Candidates candidates(Reach reach) {
    long[] admitted = emptySet();
    collect(reach, admitted);
    return reach.classify(embedded, indices(admitted));
  }

  /** How many sensors lie within a distance of all ({@code side} −1) or any (1) of a patch. */
  public int countWithin(Patch patch, double distance, int side, int most) {
    if (distance == Double.POSITIVE_INFINITY || size() == 0) {
      return Math.min(size(), most);
    }
    Box box = patch.bounds();
    Nearest nearest = new Nearest(most, Math.max(0, distance + side * box.radius()));
    search(1, 0, size(), box.centre(), nearest);
    return distance + side * box.radius() > 0 ? nearest.size() : 0;
  }

  /** Adds the sensors within a reach to a set of bits. */
  void collect(Reach reach, long[] into) {
    visit(1, 0, size(), reach, into);
  }

  /** An empty set of sensors, as bits. */
  long[] emptySet() {
    return new long[size() / Long.SIZE + 1];
  }

  /** The members of a set, in ascending order. */
  static int[] indices(long[] set) {
    int count = 0;
    for (long word : set) {
      count += Long.bitCount(word);
    }
    int[] indices = new int[count];
    int next = 0;
    for (int word = 0; word < set.length; word++) {
      for (long rest = set[word]; rest != 0; rest &= rest - 1) {
        indices[next++] = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
      }
    }
    return indices;
  }

  private void visit(int node, int from, int to, Reach reach, long[] into) {
    if (from == to || !reach.admitsAny(bounds, 6 * node)) {
      return;
    }
    if (to - from > 2 * LEAF) {
      int middle = (from + to) >>> 1;
      visit(2 * node, from, middle, reach, into);
      visit(2 * node + 1, middle, to, reach, into);
      return;
    }
    for (int i = from; i < to; i++) {
      int sensor = order[i];
      into[sensor >> 6] |= (reach.admits(embedded, sensor) ? 1L : 0L) << sensor;
    }
  }

  private void build(int node, int from, int to, double[] keys) {
    int widest = 0;
    double width = -1;
    for (int axis = 0; axis < 3; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        double coordinate = embedded[3 * order[i] + axis];
        low = coordinate < low ? coordinate : low;
        high = coordinate > high ? coordinate : high;
      }
      bounds[6 * node + axis] = low;
      bounds[6 * node + 3 + axis] = high;
      if (high - low > width) {
        width = high - low;
        widest = axis;
      }
    }
    if (to - from > LEAF) {
      for (int i = from; i < to; i++) {
        keys[i] = embedded[3 * order[i] + widest];
      }
      int middle = (from + to) >>> 1;
      QuickSelect.partition(keys, order, from, to, middle);
      build(2 * node, from, middle, keys);
      build(2 * node + 1, middle, to, keys);
    }
  }

  private void search(int node, int from, int to, double[] point, Nearest nearest) {
    if (to - from <= LEAF) {
      for (int i = from; i < to; i++) {
        double square = square(order[i], point);
        if (square <= nearest.limit()) {
          nearest.offer(order[i], square);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double left = squareTo(2 * node, point);
    double right = squareTo(2 * node + 1, point);
    if (left <= right && left <= nearest.limit()) {
      search(2 * node, from, middle, point, nearest);
    }
    if (right <= nearest.limit()) {
      search(2 * node + 1, middle, to, point, nearest);
    }
    if (left > right && left <= nearest.limit()) {
      search(2 * node, from, middle, point, nearest);
    }
  }

  private double square(int sensor, double[] point) {
    double dx = embedded[3 * sensor] - point[0];
    double dy = embedded[3 * sensor + 1] - point[1];
    double dz = embedded[3 * sensor + 2] - point[2];
    return dx * dx + dy * dy + dz * dz;
  }

  private double squareTo(int node, double[] point) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double below = bounds[6 * node + axis] - point[axis];
      double above = point[axis] - bounds[6 * node + 3 + axis];
      double gap = Box.positivePart(below) + Box.positivePart(above);
      sum += gap * gap;
    }
    return sum;
  }

  /** The sensors within a squared distance of a point, in no order. */
  private final class Within {
    private final double[] point;
    private final double limit;
    private final int[] sensors;
    private final double[] squares;
    private int size;

    Within(double[] point, double limit, int room) {
      this.point = point;
      this.limit = limit;
      sensors = new int[room];
      squares = new double[room];
    }

    /** Adds a node's sensors, or runs out of room. */
    boolean gather(int node, int from, int to) {
      if (squareTo(node, point) > limit * (1 + 1e-9)) {
        return true;
      }
      if (to - from > 2 * LEAF) {
        int middle = (from + to) >>> 1;
        return gather(2 * node, from, middle) && gather(2 * node + 1, middle, to);
      }
      if (size + to - from > sensors.length) {
        return false;
      }
      int next = size;
      for (int i = from; i < to; i++) {
        double square = square(order[i], point);
        sensors[next] = order[i];
        squares[next] = square;
        next += square <= limit ? 1 : 0;
      }
      size = next;
      return true;
    }
  }
}
