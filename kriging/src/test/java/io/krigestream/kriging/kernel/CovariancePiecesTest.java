package io.krigestream.kriging.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.lanes.Lanes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CovariancePiecesTest {
  private static final double RANGE = 7_000;

  @ParameterizedTest
  @CsvSource({"EXPONENTIAL, 0", "MATERN, 1.5", "MATERN, 2.5"})
  void theAutomaticFamiliesHaveAnExactPieceAtEveryDistance(Family family, double shape) {
    CovariancePieces pieces = pieces(family, shape);
    Random random = new Random(1);
    double spread = 0.18 * RANGE;
    for (int trial = 0; trial < 500; trial++) {
      double distance = 8 * RANGE * random.nextDouble();
      double[] piece = pieces.around(distance, spread);
      for (double at : new double[] {Math.max(0, distance - spread), distance, distance + spread}) {
        double u = at / RANGE;
        double exact = 3 * Math.exp(-u) * (1 + (shape > 1 ? u : 0) + (shape > 2 ? u * u / 3 : 0));
        assertThat(valueOf(piece, at)).isCloseTo(exact, within(1e-14));
      }
    }
  }

  @Test
  void thereIsNoPieceAcrossAKink() {
    CovariancePieces pieces = pieces(Family.SPHERICAL, 0);
    assertThat(pieces.around(0.5 * RANGE, 0.1 * RANGE)).isNotNull();
    assertThat(pieces.around(0.95 * RANGE, 0.1 * RANGE)).isNull();
  }

  @Test
  void thereIsNoPieceForTargetsThatLieFarApart() {
    assertThat(pieces(Family.EXPONENTIAL, 0).around(RANGE, 0.2 * RANGE)).isNull();
  }

  private static CovariancePieces pieces(Family family, double shape) {
    Covariance covariance =
        new Covariance(0.1, List.of(new Structure(family, 3, RANGE, shape)), Anisotropy.NONE);
    return new CovariancePieces(new CovarianceRows(Lanes.best(), covariance), covariance);
  }

  private static double valueOf(double[] piece, double distance) {
    double[][] points = new double[3][Lanes.WIDTH];
    points[1][0] = distance;
    double[] strip = new double[Lanes.WIDTH];
    Lanes.best().polynomials(strip, points, 0, new double[3], new int[1], new double[][] {piece});
    return strip[0];
  }
}
