package io.krigestream.kriging.design;

import io.krigestream.kriging.design.MeanVariance.Lattice;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How many sensors bring the kriged mean's variance down to what is wanted.
 *
 * @param floor the variance that no number of sensors gets under
 * @param random for uniformly random sensors, on average; null if the floor is in the way
 * @param lattice for a lattice, likewise
 */
public record SampleSize(double floor, @Nullable Count random, @Nullable Count lattice) {
  /** Designs of up to about this many sensors are computed, and larger ones extrapolated. */
  private static final int LARGEST = 1024;

  /** Random designs are averaged over this many sensors in all, at each size. */
  private static final int SENSORS_DRAWN = 8192;

  /** A number of sensors, and whether it lies beyond the designs that were computed. */
  public record Count(long sensors, boolean extrapolated) {}

  /** The sensors needed for a variance of at most {@code wanted}. */
  public static SampleSize of(MeanVariance variance, double wanted) {
    double floor = variance.floor();
    if (wanted <= floor) {
      return new SampleSize(floor, null, null);
    }
    return new SampleSize(floor, random(variance, wanted, floor), lattice(variance, wanted, floor));
  }

  private static Count random(MeanVariance variance, double wanted, double floor) {
    double[] curve = {};
    for (int size = 16; size <= LARGEST; size *= 4) {
      curve = meanCurve(variance, size);
      for (int i = 0; i < size; i++) {
        if (curve[i] <= wanted) {
          return new Count(i + 1, false);
        }
      }
    }
    return extrapolate(
        LARGEST, 4, curve[LARGEST / 4 - 1] - floor, curve[LARGEST - 1] - floor, wanted - floor);
  }

  private static double[] meanCurve(MeanVariance variance, int size) {
    List<double[]> curves =
        IntStream.range(0, SENSORS_DRAWN / size)
            .parallel()
            .mapToObj(design -> variance.random(size, new SplittableRandom(design).split()))
            .toList();
    return IntStream.range(0, size)
        .mapToDouble(i -> curves.stream().mapToDouble(curve -> curve[i]).average().orElseThrow())
        .toArray();
  }

  private static Count lattice(MeanVariance variance, double wanted, double floor) {
    for (int side = 1; side * side <= LARGEST; side++) {
      Lattice lattice = variance.lattice(side * side);
      if (variance.on(lattice) <= wanted) {
        return new Count(lattice.sensors(), false);
      }
    }
    Lattice coarse = variance.lattice(LARGEST / 4.0);
    Lattice fine = variance.lattice(LARGEST);
    return extrapolate(
        fine.sensors(),
        (double) fine.sensors() / coarse.sensors(),
        variance.on(coarse) - floor,
        variance.on(fine) - floor,
        wanted - floor);
  }

  /**
   * Continues the excess over the floor as a power of the number of sensors, from two designs of
   * which the finer has {@code growth} times the coarser's.
   */
  private static Count extrapolate(
      int sensors, double growth, double coarse, double fine, double wanted) {
    double power = Math.max(Math.log(coarse / fine) / Math.log(growth), 0.25);
    return new Count((long) Math.ceil(sensors * Math.pow(fine / wanted, 1 / power) - 1e-6), true);
  }
}
