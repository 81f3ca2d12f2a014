package io.krigestream.kriging.design;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.simulate.Region;
import io.krigestream.kriging.space.Space;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The variance of the kriged mean, 1 / 1ᵀΣ⁻¹1, under designs that fill a region. */
public final class MeanVariance {
  /** The nugget, as a share of the structures' sill, that keeps a dense design solvable. */
  private static final double LEAST_NUGGET = 1e-4;

  private static final int DENSEST = 1600;
  private static final int LAGS = 1000;

  private final Space space;
  private final Covariance covariance;
  private final Region region;
  private final double structured;

  public MeanVariance(Space space, Covariance covariance, Region region) {
    this.space = space;
    this.covariance = covariance;
    this.region = region;
    structured = covariance.sill() - covariance.nugget();
  }

  /** A lattice that reaches the region's edges. A single row or column runs through its middle. */
  public record Lattice(int columns, int rows) {
    public int sensors() {
      return columns * rows;
    }
  }

  /**
   * The variance with the first 1, 2, 3 and so on of some uniformly random sensors. Each further
   * sensor adds a row to Σ's Cholesky factor L, so the running sum of (L⁻¹1)² gives them all.
   */
  public double[] random(int sensors, SplittableRandom random) {
    double[] x = random.doubles(sensors).map(region::x).toArray();
    double[] y = random.doubles(sensors).map(region::y).toArray();
    return running(covariance.nugget(), x, y);
  }

  /** The variance on a lattice. */
  public double on(Lattice lattice) {
    return on(lattice, covariance.nugget());
  }

  /** The lattice of nearly square cells that has about this many sensors. */
  public Lattice lattice(double sensors) {
    double middle = region.y(0.5);
    double width = space.distance(region.x(0.495), middle, region.x(0.505), middle);
    double height = space.distance(region.x(0.5), region.y(0.495), region.x(0.5), region.y(0.505));
    long columns = Math.round(Math.max(1, Math.min(sensors, Math.sqrt(sensors * width / height))));
    return new Lattice((int) columns, (int) Math.max(1, Math.round(sensors / columns)));
  }

  /**
   * The limit of the variance as sensors fill the region. The nugget averages out, so this is that
   * of a dense lattice without it. Where the range is too short for that lattice to resolve, the
   * plain mean's limit is the closer of the two bounds.
   */
  public double floor() {
    return structured > 0 ? Math.min(on(lattice(DENSEST), 0), plainLimit()) : 0;
  }

  /** The variance that the plain mean tends to: the mean covariance of two random positions. */
  public double plainLimit() {
    CovarianceFunction function = new CovarianceFunction(covariance, space);
    double sum = 0;
    for (int i = 0; i < LAGS; i++) {
      for (int j = -LAGS; j < LAGS; j++) {
        // A lag's density is triangular in each direction. It is laid across the region's centre.
        double east = (i + 0.5) / LAGS;
        double north = (j + 0.5) / LAGS;
        double[] ends =
            function.place(
                new double[] {region.x(0.5 - east / 2), region.x(0.5 + east / 2)},
                new double[] {region.y(0.5 - north / 2), region.y(0.5 + north / 2)});
        sum += 2 * (1 - east) * (1 - Math.abs(north)) * function.between(ends, 0, ends, 1);
      }
    }
    return Math.max(0, sum / LAGS / LAGS);
  }

  private double on(Lattice lattice, double nugget) {
    int columns = lattice.columns();
    double[] x = new double[lattice.sensors()];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> region.x(share(i % columns, columns)));
    Arrays.setAll(y, i -> region.y(share(i / columns, lattice.rows())));
    return running(nugget, x, y)[x.length - 1];
  }

  private static double share(int index, int count) {
    return count == 1 ? 0.5 : index / (count - 1.0);
  }

  private double[] running(double nugget, double[] x, double[] y) {
    Covariance solvable =
        covariance.with(Parameter.NUGGET, Math.max(nugget, LEAST_NUGGET * structured));
    CovarianceFunction function = new CovarianceFunction(solvable, space);
    int n = x.length;
    var cholesky = DecompositionFactory_DDRM.chol(n, true);
    if (!cholesky.decompose(DMatrixRMaj.wrap(n, n, function.matrix(function.place(x, y))))) {
      throw new IllegalArgumentException("the covariance is not positive definite in this region");
    }
    double[] whitened = IntStream.range(0, n).mapToDouble(i -> 1).toArray();
    TriangularSolver_DDRM.solveL(cholesky.getT(null).data, whitened, n);
    double[] variances = new double[n];
    double precision = 0;
    for (int i = 0; i < n; i++) {
      precision += whitened[i] * whitened[i];
      variances[i] = 1 / precision;
    }
    return variances;
  }
}
