package io.krigestream.kriging.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LanesTest {
  static IntStream widths() {
    return IntStream.rangeClosed(1, Lanes.WIDTH);
  }

  @Test
  void onlySlightWorkGoesWithoutVectors() {
    assertThat(Lanes.toKrige(3000, 12)).isSameAs(Lanes.plain());
    assertThat(Lanes.toKrige(100_000, 12)).isSameAs(Lanes.best());
    assertThat(Lanes.toKrige(1, 1000)).isSameAs(Lanes.best());
  }

  @ParameterizedTest
  @MethodSource("widths")
  void vectorsAgreeWithPlainLoopsAtEveryWidth(int to) {
    assumeTrue(Lanes.best() != Lanes.plain(), "this JVM has no vector lanes");
    SplittableRandom random = new SplittableRandom(to);
    double[][] rows = new double[6][];
    Arrays.setAll(rows, i -> random.doubles(Lanes.WIDTH, 0.1, 2).toArray());
    double[] by = random.doubles(6, -1, 1).toArray();
    double[] packed = random.doubles(6L * to + Lanes.PADDING).toArray();
    double[] lower = new double[LowerRows.start(to)];
    for (int row = 0; row < to; row++) {
      System.arraycopy(
          random.doubles(row + 1, -1, 1).toArray(), 0, lower, LowerRows.start(row), row + 1);
    }
    List<BiConsumer<Lanes, double[]>> operations =
        List.of(
            (lanes, out) -> lanes.squares(out, rows, by, 0, to),
            (lanes, out) -> lanes.enclose(out, rows[0].clone(), rows[1], to),
            (lanes, out) -> lanes.enclose(rows[0].clone(), out, rows[1], to),
            (lanes, out) -> lanes.countAtMost(out, rows, 5, rows[2], to),
            (lanes, out) -> lanes.bisect(rows[0].clone(), out, rows[1].clone(), rows[2], 1, to),
            (lanes, out) -> lanes.root(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.decay(out, rows[0], 0, to),
            (lanes, out) -> lanes.belowOne(out, rows[0], 0, to),
            (lanes, out) -> lanes.cubic(out, rows[0], rows[1], by, 0, to),
            (lanes, out) -> lanes.scale(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.addScaled(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.addProduct(out, rows[0], rows[1], to),
            (lanes, out) -> lanes.lowerTimes(out, lower, rows[0], to),
            (lanes, out) -> lanes.upperTimes(out, lower, rows[0], to),
            (lanes, out) -> lanes.lowerTimes(withLast(out), lower, rows, Math.min(to, 5), to),
            (lanes, out) -> lanes.multiply(out, rows[0], rows[1], to),
            (lanes, out) -> lanes.invert(out, rows[0], to),
            (lanes, out) -> out[0] = lanes.dot(rows[0], rows[1], to),
            (lanes, out) -> lanes.eliminate(out, by, rows, 1, 5, 0.5, 0, to),
            (lanes, out) -> lanes.subtractProducts(out, rows, rows, 1, 5, to),
            (lanes, out) -> lanes.combine(out, by, packed, 6, to));

    for (int i = 0; i < operations.size(); i++) {
      double[] vector = rows[5].clone();
      double[] plain = rows[5].clone();
      operations.get(i).accept(Lanes.best(), vector);
      operations.get(i).accept(Lanes.plain(), plain);
      assertThat(Arrays.copyOf(vector, to))
          .as("operation %d", i)
          .containsExactly(Arrays.copyOf(plain, to), within(1e-13));
    }
    assertThat(Lanes.best().atMost(rows[0], rows[1], to))
        .isEqualTo(Lanes.plain().atMost(rows[0], rows[1], to));
  }

  /** Five rows, of which only the last is looked at. */
  private static double[][] withLast(double[] row) {
    return new double[][] {row.clone(), row.clone(), row.clone(), row.clone(), row};
  }

  @Test
  void decayIsExactToRoundingAndNeverOverflows() {
    double[] in = {0, 1e-300, 0.3465, 0.3466, 1, 37.5, 199, 800, 1e300, Double.POSITIVE_INFINITY};
    double[] out = new double[Lanes.WIDTH];

    Lanes.best().decay(out, Arrays.copyOf(in, Lanes.WIDTH), 0, in.length);

    for (int i = 0; i < in.length; i++) {
      assertThat(out[i]).isCloseTo(Math.exp(-in[i]), within(1e-15 * Math.exp(-in[i]) + 1e-80));
    }
  }
}
