package io.krigestream.kriging.kernel;

import io.krigestream.kriging.cover.Cube;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Roughness;
import io.krigestream.kriging.model.Trend;
import java.util.ArrayList;
import java.util.List;

/** Rescales a tile's variances by how rough the field is around each target. */
final class LocalVariance {
  /**
   * A cube, with the system of its near sensors and the diagonal of their P.
   *
   * @param bytes the memory that these take, beside what they share with the map
   */
  private record Surroundings(Cube cube, WhitenedSystem system, double[] precisions, long bytes) {}

  private final List<Surroundings> surroundings = new ArrayList<>();

  /**
   * @param ofMap the system of each cube with its near sensors first, or none at all
   */
  LocalVariance(TilePass pass, List<WhitenedSystem> ofMap) {
    List<Cube> cubes = pass.cover().cubes();
    for (int i = 0; i < cubes.size(); i++) {
      Cube cube = cubes.get(i);
      // The near sensors alone may need less mending.
      boolean shared = !ofMap.isEmpty() && ofMap.get(i).variant().attempt() == 0;
      WhitenedSystem system =
          shared
              ? ofMap.get(i).leading(pass.network(), cube.near().length)
              : pass.kernel().whiten(pass.network(), cube.near(), false);
      long bytes = cube.bytes() + (shared ? 1_500 : system.bytes());
      surroundings.add(new Surroundings(cube, system, system.precisions(), bytes));
    }
  }

  long bytes() {
    return surroundings.stream().mapToLong(Surroundings::bytes).sum();
  }

  void apply(TilePass pass, Trend trend, double scale, Normals normals) {
    double[] plugIn = normals.plugInVariance();
    double[] excess = new double[plugIn.length];
    for (Surroundings around : surroundings) {
      Roughness roughness = roughness(pass, trend, scale, around);
      int[] reached = around.cube.targets();
      double[] shares = around.cube.shares();
      for (int i = 0; i < reached.length; i++) {
        excess[reached[i]] += shares[i] * roughness.excess(plugIn[reached[i]]);
      }
    }
    double[] variance = normals.variance();
    for (int target = 0; target < plugIn.length; target++) {
      if (plugIn[target] > 0) {
        variance[target] *= 1 + excess[target] / plugIn[target];
        plugIn[target] += excess[target];
      }
    }
  }

  /** After Dubrule, a sensor's leave-one-out error is (Pz)_i / P_ii, with variance 1 / P_ii. */
  private static Roughness roughness(
      TilePass pass, Trend trend, double scale, Surroundings around) {
    int[] near = around.cube.near();
    double[] values = pass.sample().value();
    double[] products = around.system.solve(values, trend.level(values[near[0]])).alpha();
    double least = 1e-9 / pass.sill();
    Roughness.Sums sums = new Roughness.Sums();
    for (int i = 0; i < near.length; i++) {
      double diagonal = around.precisions[i];
      // P_ii is 0 for a sensor without which the trend is not determined.
      if (diagonal > least && !pass.sample().filled(near[i])) {
        sums.add(around.cube.closeness()[i], products[i] / diagonal, scale / diagonal);
      }
    }
    return sums.roughness();
  }
}
