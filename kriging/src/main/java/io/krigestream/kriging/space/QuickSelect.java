package io.krigestream.kriging.space;

/** Hoare's selection, on keys that carry an index each. */
final class QuickSelect {
  private QuickSelect() {}

  /**
   * Rearranges {@code [from, to)} so that no key before {@code rank} is above the one there, and
   * none after it is below.
   */
  static void partition(double[] keys, int[] indices, int from, int to, int rank) {
    int low = from;
    int high = to;
    while (high - low > 1) {
      double pivot = median(keys[low], keys[(low + high) >>> 1], keys[high - 1]);
      int below = moveForward(keys, indices, low, high, pivot);
      if (below == low) {
        // The pivot is the least key, and there may be many like it.
        below = moveForward(keys, indices, low, high, Math.nextUp(pivot));
        if (rank < below || below == low) {
          return;
        }
      }
      if (rank < below) {
        high = below;
      } else {
        low = below;
      }
    }
  }

  /** Lomuto's partition, which swaps at every step so as to need no branch. Gives the boundary. */
  private static int moveForward(double[] keys, int[] indices, int from, int to, double pivot) {
    int boundary = from;
    for (int i = from; i < to; i++) {
      int below = keys[i] < pivot ? 1 : 0;
      swap(keys, indices, i, boundary);
      boundary += below;
    }
    return boundary;
  }

  private static double median(double first, double second, double third) {
    return Math.max(Math.min(first, second), Math.min(Math.max(first, second), third));
  }

  private static void swap(double[] keys, int[] indices, int i, int j) {
    double key = keys[i];
    keys[i] = keys[j];
    keys[j] = key;
    int index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
  }
}
