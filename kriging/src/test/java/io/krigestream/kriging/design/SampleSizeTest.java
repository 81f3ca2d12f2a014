package io.krigestream.kriging.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.design.SampleSize.Count;
import io.krigestream.kriging.simulate.Region;
import io.krigestream.kriging.space.Space;
import org.junit.jupiter.api.Test;

class SampleSizeTest {
  private static MeanVariance inUnitSquare(double nugget, double partialSill, double range) {
    Covariance covariance = Covariance.of(Family.EXPONENTIAL, nugget, partialSill, range);
    return new MeanVariance(Space.PLANE, covariance, Region.UNIT_SQUARE);
  }

  @Test
  void independentReadingsNeedTheSillOverTheVariance() {
    assertThat(SampleSize.of(inUnitSquare(2, 0, 1), 2 / 29.5))
        .isEqualTo(new SampleSize(0, new Count(30, false), new Count(36, false)));
  }

  @Test
  void beyondTheComputedDesignsTheCountIsExtrapolated() {
    assertThat(SampleSize.of(inUnitSquare(2, 0, 1), 1e-4))
        .isEqualTo(new SampleSize(0, new Count(20_000, true), new Count(20_000, true)));
  }

  /** Or (2010) found a variance of 0.172 with 50 random sensors. */
  @Test
  void correlatedReadingsNeedMoreAndALatticeFewerThanChance() {
    SampleSize size = SampleSize.of(inUnitSquare(0, 1, 0.25), 0.172);

    assertThat(size.floor()).isCloseTo(0.137, within(0.001));
    assertThat(size.random()).extracting("sensors").isIn(45L, 46L, 47L, 48L, 49L, 50L, 51L, 52L);
    assertThat(size.lattice()).isEqualTo(new Count(9, false));
  }

  /** Over many ranges, the floor nears the covariance's integral, 2π range², over the area. */
  @Test
  void noNumberOfSensorsGetsUnderTheFloor() {
    SampleSize size = SampleSize.of(inUnitSquare(0.5, 1, 0.005), 1e-4);

    assertThat(size.floor()).isCloseTo(2 * Math.PI * 0.005 * 0.005, withinPercentage(3));
    assertThat(size.random()).isNull();
    assertThat(size.lattice()).isNull();
  }
}
