package io.krigestream.schemas;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SevenDigitsTest {
  private static String text(double number) {
    byte[] bytes = new byte[SevenDigits.ROOM];
    return new String(bytes, 0, SevenDigits.write(number, bytes, 0), US_ASCII);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.0, 0",
    "1, 1",
    "100, 100",
    "-12.3456789, -12.34568",
    "0.5, 0.5",
    "0.99999996, 1",
    "0.00012345678, 0.0001234568",
    "0.00001, 1e-5",
    "1234567.4, 1234567",
    "9999999.6, 1e7",
    "-1.23456789e-120, -1.234568e-120",
    "1.7976931348623157e308, 1.797693E+308",
    "4.9e-324, 4.940656E-324",
    "NaN, null",
    "-Infinity, null"
  })
  void writesTheShortForm(double number, String expected) {
    assertThat(text(number)).isEqualTo(expected);
  }

  @Test
  void roundsAsBigDecimalDoesAtEveryMagnitude() {
    SplittableRandom random = new SplittableRandom(1);
    Pattern jsonNumber = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
    for (int exponent = -320; exponent <= 307; exponent++) {
      double power = Double.parseDouble("1e" + exponent);
      DoubleStream.concat(
              DoubleStream.of(power, Math.nextDown(power), Math.nextUp(power)),
              random.doubles(60, -10, 10).map(factor -> factor * power))
          .forEach(
              number -> {
                assertThat(text(number)).matches(jsonNumber);
                assertThat(new BigDecimal(text(number)))
                    .isEqualByComparingTo(new BigDecimal(number).round(new MathContext(7)));
              });
    }
  }

  @Test
  void writesEveryGroupOfFourDigits() {
    for (int group = 0; group < 10_000; group++) {
      int number = (100 + group % 900) * 10_000 + group;
      assertThat(text(number)).isEqualTo(Integer.toString(number));
    }
  }
}
