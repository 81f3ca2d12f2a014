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
            (lanes, out) -> lanes.distances(out, rows, by, 3, 0, to),
            (lanes, out) -> out[0] = sumAfterEliminatingFour(lanes, rows, to),
            (lanes, out) -> lanes.root(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.decay(out, rows[0], by, 0, to),
            (lanes, out) -> lanes.belowOne(out, rows[0], 0, to),
            (lanes, out) -> lanes.cubic(out, rows[0], rows[1], by, 0, to),
            (lanes, out) -> lanes.scale(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.addScaled(out, rows[0], 3, 0, to),
            (lanes, out) -> lanes.addProduct(out, rows[0], rows[1], to),
            (lanes, out) -> lanes.lowerTimes(out, lower, rows[0], to),
            (lanes, out) -> lanes.upperTimes(out, lower, rows[0], to),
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
  }

  private static double sumAfterEliminatingFour(Lanes lanes, double[][] rows, int to) {
    double[][] out = new double[5][];
    Arrays.setAll(out, i -> rows[i].clone());
    lanes.eliminateFour(out, rows, 1, rows, 2, 6, 0, to);
    return IntStream.range(0, 5).mapToDouble(i -> lanes.dot(out[i], rows[i], to)).sum() / (30 * to);
  }

  @ParameterizedTest
  @MethodSource("widths")
  void bisectingKeysFindsTheNearestInEveryLane(int to) {
    SplittableRandom random = new SplittableRandom(to);
    int rows = 32;
    float[][] points = new float[3][Lanes.WIDTH];
    float[] centres = new float[3 * rows];
    for (float[] numbers : List.of(points[0], points[1], points[2], centres)) {
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = random.nextFloat(1_100);
      }
    }
    for (Lanes lanes : List.of(Lanes.best(), Lanes.plain())) {
      int[] keys = new int[rows * Lanes.WIDTH];
      int[] low = new int[Lanes.WIDTH];
      int[] high = new int[Lanes.WIDTH];
      int[] bits = new int[Lanes.WIDTH];
      lanes.roughSquares(keys, points, centres, rows, to);
      lanes.enclose(low, high, keys, rows, to);
      for (int step = 0; step < 23; step++) {
        lanes.bisect(low, high, keys, rows, 10, to);
      }
      lanes.atMost(bits, keys, 0, rows, low, to);
      for (int lane = 0; lane < to; lane++) {
        int[] own = new int[rows];
        int expected = 0;
        for (int row = 0; row < rows; row++) {
          own[row] = keys[row * Lanes.WIDTH + lane];
          double square = 0;
          for (int axis = 0; axis < 3; axis++) {
            square += Math.pow((double) points[axis][lane] - centres[3 * row + axis], 2);
          }
          assertThat((double) own[row]).isCloseTo(square, within(2.5));
          expected |= (own[row] <= low[lane] ? 1 : 0) << row;
        }
        Arrays.sort(own);
        assertThat(low[lane]).isEqualTo(own[10] - 1);
        assertThat(bits[lane]).isEqualTo(expected);
      }
    }
  }

  @Test
  void decayIsExactToRoundingAndNeverOverflows() {
    double[] in = {0, 1e-300, 0.3465, 0.3466, 1, 37.5, 199, 800, 1e300, Double.POSITIVE_INFINITY};
    double[] out = new double[Lanes.WIDTH];

    Lanes.best().decay(out, Arrays.copyOf(in, Lanes.WIDTH), new double[] {1, 0, 0}, 0, in.length);

    for (int i = 0; i < in.length; i++) {
      assertThat(out[i]).isCloseTo(Math.exp(-in[i]), within(1e-15 * Math.exp(-in[i]) + 1e-80));
    }
  }
}
