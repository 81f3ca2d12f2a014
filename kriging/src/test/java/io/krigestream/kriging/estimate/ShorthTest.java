package io.krigestream.kriging.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShorthTest {
  /** Squares are densest at 0, so the shortest interval is always that of the first few. */
  @ParameterizedTest
  @CsvSource({
    // n, d, level, residuals held, stretch
    "100, 0, 0.95, 95, 1.15",
    "100, 6, 0.95, 98, 1.255286",
    "100, 2, 0.95, 96, 1.184681",
    "100, 2, 0.8, 82, 1.184681",
    "100, 20, 0.8, 85, 1.521307",
    "100, 90, 0.95, 98, 5.75",
    "1000, 1, 0.95, 950, 1.016523",
    "1, 0, 0.95, 1, 16"
  })
  void holdsAndStretchesAsOliveSays(int n, double d, double level, int held, double stretch) {
    double[] squares = IntStream.range(0, n).mapToDouble(i -> (n - i) * (n - i)).toArray();

    Shorth shorth = Shorth.of(squares, d, level);

    assertThat(shorth.low()).isCloseTo(stretch, within(1e-6));
    assertThat(shorth.high() / shorth.low()).isCloseTo(held * held, within(1e-6));
  }
}
