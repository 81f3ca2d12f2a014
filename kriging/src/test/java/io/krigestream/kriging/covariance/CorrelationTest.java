package io.krigestream.kriging.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Space;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.EnumSource;

class CorrelationTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/io/krigestream/kriging/kernel/matern.csv", numLinesToSkip = 1)
  void maternEqualsRsBesselFunction(double u, double shape, double expected) {
    assertThat(Family.MATERN.correlation(shape).value(u)).isCloseTo(expected, within(1e-13));
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void manyPairsAtOnceEqualEachByItself(Family family) {
    List<Structure> structures =
        List.of(
            new Structure(family, 0.7, 3, family.hasShape() ? 1.7 : 0),
            new Structure(Family.EXPONENTIAL, 0.3, 500, 0));
    CovarianceFunction function =
        new CovarianceFunction(
            new Covariance(0.1, structures, new Anisotropy(30, 0.5)), Space.PLANE);
    double[] x = new SplittableRandom(1).doubles(500, -18, 12).map(Math::exp).toArray();
    x[0] = 0;
    double[] placed = function.place(x, x);
    int[] pairs = new int[2 * x.length];
    for (int i = 0; i < x.length; i++) {
      pairs[2 * i] = i;
    }
    double[] values = new double[1 + x.length];

    function.between(placed, pairs, values, 1);

    for (int i = 0; i < x.length; i++) {
      assertThat(values[1 + i]).isCloseTo(function.between(placed, i, placed, 0), within(1e-13));
    }
  }

  @Test
  void tablesEqualTheirDefinitionsAtEveryScale() {
    assertDefinition(Family.CAUCHY, 0.7, u -> Math.pow(1 + u * u, -0.7));
    assertDefinition(Family.POWERED_EXPONENTIAL, 0.2, u -> Math.exp(-Math.pow(u, 0.2)));
    assertDefinition(Family.POWERED_EXPONENTIAL, 2, u -> Math.exp(-u * u));
    assertDefinition(Family.MATERN, 2.5, u -> (1 + u + u * u / 3) * Math.exp(-u));
    assertDefinition(
        Family.CIRCULAR,
        0,
        u -> u < 1 ? 2 / Math.PI * (Math.acos(u) - u * Math.sqrt(1 - u * u)) : 0);
  }

  @ParameterizedTest
  @EnumSource
  void slopesEqualFiniteDifferences(Family family) {
    Correlation correlation = family.correlation(1.3);
    for (double u : new double[] {0, 0.01, 0.4, 0.9, 1.7, 6}) {
      double byDistance = correlation.value(u * (1 + 1e-6)) - correlation.value(u * (1 - 1e-6));
      double byShape =
          family.correlation(1.3 + 1e-5).value(u) - family.correlation(1.3 - 1e-5).value(u);
      assertThat(correlation.logSlope(u)).isCloseTo(byDistance / 2e-6, within(1e-8));
      assertThat(correlation.shapeSlope(u)).isCloseTo(byShape / 2e-5, within(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource
  void thePracticalRangeIsWhereCorrelationFirstFallsToOneTwentieth(Family family) {
    Structure structure = new Structure(family, 2, 40, 1.3);
    double u = structure.practicalRange() / 40;

    assertThat(structure.correlation().value(u)).isCloseTo(0.05, within(1e-12));
    for (double share = 0; share < 0.99; share += 0.05) {
      assertThat(structure.correlation().value(share * u)).isGreaterThan(0.05);
    }
  }

  @Test
  void theLongAxisPointsAlongTheAzimuthOnTheEllipsoid() {
    Space space = new Space(Coordinates.LONLAT, 180, 60);
    CovarianceFunction function = new CovarianceFunction(anisotropic(90), space);
    double[] placed =
        function.place(new double[] {180, -179.99, 180}, new double[] {60, 60, 60.01});

    assertThat(CovarianceFunction.distance(placed, 0, placed, 1)).isCloseTo(558, within(0.5));
    assertThat(CovarianceFunction.distance(placed, 0, placed, 2))
        .isCloseTo(4 * 1114.1, within(1.0));
  }

  @Test
  void anisotropyStaysPositiveDefiniteOverTheWholeGlobe() {
    SplittableRandom random = new SplittableRandom(1);
    CovarianceFunction function =
        new CovarianceFunction(anisotropic(30), new Space(Coordinates.LONLAT, 10, 50));
    double[] placed =
        function.place(
            random.doubles(150, -180, 180).toArray(), random.doubles(150, -90, 90).toArray());

    assertThat(
            MatrixFeatures_DDRM.isPositiveDefinite(
                DMatrixRMaj.wrap(150, 150, function.matrix(placed))))
        .isTrue();
  }

  private static Covariance anisotropic(double azimuth) {
    return new Covariance(
        0, List.of(new Structure(Family.MATERN, 1, 8e6, 1.5)), new Anisotropy(azimuth, 0.25));
  }

  private static void assertDefinition(Family family, double shape, DoubleUnaryOperator exact) {
    Correlation correlation = family.correlation(shape);
    assertThat(correlation.value(0)).isCloseTo(1, within(1e-15));
    for (double u = 1e-14; u < 1e9; u *= 1.07) {
      assertThat(correlation.value(u))
          .as("%s at %g", family, u)
          .isCloseTo(exact.applyAsDouble(u), within(1e-13));
    }
  }
}
