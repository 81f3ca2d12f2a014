package io.krigestream.kriging.cover;

/**
 * A few targets that lie together, in a box that spares most searches a look at each of them.
 *
 * @param low the box's lowest corner, in placed coordinates
 */
record TargetRun(int[] targets, double[] low, double[] high) {
  static final int LONGEST = 32;

  static TargetRun of(int[] targets, double[] positions) {
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int target : targets) {
        double coordinate = positions[3 * target + axis];
        least = coordinate < least ? coordinate : least;
        most = coordinate > most ? coordinate : most;
      }
      low[axis] = least;
      high[axis] = most;
    }
    return new TargetRun(targets, low, high);
  }

  /** Whether some of the box lies within a reach of a centre along every axis. */
  boolean meets(double[] centre, double reach) {
    for (int axis = 0; axis < 3; axis++) {
      if (low[axis] - centre[axis] >= reach || high[axis] - centre[axis] <= -reach) {
        return false;
      }
    }
    return true;
  }
}
