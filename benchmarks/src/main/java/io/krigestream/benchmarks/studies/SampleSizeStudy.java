package io.krigestream.benchmarks.studies;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.design.MeanVariance;
import io.krigestream.kriging.simulate.Region;
import io.krigestream.kriging.space.Space;
import java.util.List;

/** How the kriged mean's variance levels off as sensors fill the unit square, as in Or (2010). */
final class SampleSizeStudy {
  private static final MeanVariance VARIANCE =
      new MeanVariance(
          Space.PLANE, Covariance.of(Family.EXPONENTIAL, 0, 1, 0.25), Region.UNIT_SQUARE);

  private SampleSizeStudy() {}

  static List<Finding> run(Trials trials) {
    List<double[]> small = trials.run("small", 1000, random -> VARIANCE.random(100, random));
    List<double[]> large = trials.run("large", 40, random -> VARIANCE.random(1000, random));
    return List.of(
        at(10, 0.25, small),
        at(50, 0.172, small),
        at(100, 0.159, small),
        at(500, 0.145, large),
        at(1000, 0.142, large),
        Finding.exact("40 x 40 lattice", 0.137, VARIANCE.on(new MeanVariance.Lattice(40, 40))),
        Finding.exact("limit of the plain mean", 0.193, VARIANCE.plainLimit()));
  }

  private static Finding at(int sensors, double published, List<double[]> curves) {
    return Finding.mean(
        sensors + " random sensors", published, curves, curve -> curve[sensors - 1]);
  }
}
