package io.krigestream.kriging.predict;

import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Support;
import io.krigestream.kriging.space.Targets;
import java.util.BitSet;

/**
 * Finds the weights of a mean over an area. Its sensors are the neighbours of all its points
 * together. They make one kriging system, unless they are so many that it is a {@link WideArea}.
 */
final class AreaSolver {
  /** The most sensors in an area's system, unless the neighbourhood's own count is larger. */
  static final int ONE_SYSTEM = 1_000;

  private AreaSolver() {}

  static Weights solve(Kernel kernel, Network network, Targets targets, int target) {
    Support support = Support.of(targets, target);
    Neighbourhood neighbourhood = network.recipe.neighbourhood();
    int most = Math.max(ONE_SYSTEM, Math.min(neighbourhood.count(), Neighbourhood.MOST));
    int[] sensors = neighboursOf(network, support.points(), most);
    if (sensors.length == 0) {
      return Weights.none(new int[] {target});
    }
    AreaSites sites = new AreaSites(kernel.lanes, network, support);
    if (sensors.length > most) {
      return new WideArea(kernel.lanes, network, support).solve(target, sites);
    }
    Neighbours neighbours = Neighbours.single(target, sensors);
    Kernel.Result result = kernel.solve(network, network.variant(0), neighbours, sites);
    for (int mendings = 1; result instanceof Kernel.IllConditioned; mendings++) {
      result = kernel.solve(network, network.variant(mendings), neighbours, sites);
    }
    return result instanceof Kernel.Solved solved
        ? solved.weights()
        : PatchSolver.byReference(network, targets, target, sensors);
  }

  /** The union of the points' neighbours, which is cut short once it has more than {@code most}. */
  private static int[] neighboursOf(Network network, Targets.Points points, int most) {
    Neighbourhood neighbourhood = network.recipe.neighbourhood();
    int count = Math.min(neighbourhood.count(), most + 1);
    int enough = Math.min(most + 1, network.sample.size());
    BitSet union = new BitSet();
    int size = 0;
    for (int i = 0; i < points.size() && size < enough; i++) {
      for (int sensor :
          network.index.nearest(points.x()[i], points.y()[i], count, neighbourhood.radius())) {
        size += union.get(sensor) ? 0 : 1;
        union.set(sensor);
      }
    }
    return union.stream().toArray();
  }
}
