package io.krigestream.kriging.spline;

import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import org.ejml.data.DMatrixRMaj;

/** Some sensors, laid out for a spline of any smoothing. */
record Plate(Sample sensors, Chart chart, double[] placed, FreeTerms terms) {
  static Plate of(Space space, Sample sensors) {
    Chart chart = new Chart(space, sensors);
    double[] placed = chart.place(sensors.x(), sensors.y());
    return new Plate(sensors, chart, placed, new FreeTerms(placed, sensors.covariates()));
  }

  int size() {
    return sensors.size();
  }

  /** Below this λ, the rounding of the kernel's matrix outweighs it. */
  double leastPenalty() {
    return 1e-12 * size();
  }

  /** K, the kernel between every two sensors. */
  DMatrixRMaj kernel() {
    DMatrixRMaj kernel = new DMatrixRMaj(size(), size());
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < i; j++) {
        double value = chart.kernel(placed, i, placed, j);
        kernel.set(i, j, value);
        kernel.set(j, i, value);
      }
    }
    return kernel;
  }
}
