package io.krigestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinarySurfaceTest {
  /** Gaps, zeros, the ends of a double, and then every magnitude in both signs. */
  private static double[] hardNumbers() {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream special =
        DoubleStream.of(Double.NaN, 0, -0.0, 0, 9_999_999.6, -0.99999996, Double.NEGATIVE_INFINITY);
    DoubleStream ends = DoubleStream.of(Double.MAX_VALUE, Double.MIN_VALUE, -Double.MAX_VALUE);
    DoubleStream magnitudes =
        IntStream.rangeClosed(-323, 307)
            .mapToDouble(exponent -> Double.parseDouble("1e" + exponent))
            .flatMap(power -> random.doubles(4, -10, 10).map(factor -> factor * power));
    return DoubleStream.concat(DoubleStream.concat(special, ends), magnitudes).toArray();
  }

  private static Surface withEveryLayer(double[] value) {
    double[] sizes = Arrays.stream(value).map(Math::abs).toArray();
    double[] less = Arrays.stream(value).map(number -> number - 1).toArray();
    double[] more = Arrays.stream(value).map(number -> number + 1).toArray();
    return new Surface(
        1,
        "Köln\nrain",
        Instant.EPOCH,
        Instant.ofEpochSecond(60),
        "c",
        "0-0",
        true,
        "m",
        new Surface.Grid(
            List.of(0.0, 0.0, 1.0 * value.length, 1.0), 1, value.length, 1, "planar", null),
        0,
        0,
        value.length,
        1,
        value,
        sizes,
        value,
        sizes,
        less,
        more,
        List.of(new Surface.Exceedance(1, sizes), new Surface.Exceedance(2.5, more)),
        3,
        "amount");
  }

  private static Surface read(byte[] record) {
    try (Serde<Surface> serde = KrigestreamSerdes.surface()) {
      return serde.deserializer().deserialize("surfaces", record);
    }
  }

  @Test
  void holdsTheVeryNumbersOfTheJson() {
    Surface surface = withEveryLayer(hardNumbers());

    Surface binary = read(BinarySurface.write(surface));
    Surface json = read(Json.write(surface));

    assertThat(binary.value()).isEqualTo(json.value());
    assertThat(Json.write(binary)).isEqualTo(Json.write(json));
  }

  @Test
  void keepsItsLayout() {
    byte[] record = BinarySurface.write(withEveryLayer(new double[] {Double.NaN, 0, 0, -1.5}));

    assertThat(record)
        .startsWith(0x89, 'K', 'S', 1, 0, 0, record.length / 256, record.length % 256);
    String text = new String(record, 12, record.length - 12, UTF_8);
    assertThat(text).startsWith("{\"revision\":3,").contains("\"value\":{\"from\":0,\"to\":10}");
    // The codes are 0, 1e7, 1e7 and -6 x 2e7 + 1e7 - 1,500,000.
    assertThat(record)
        .containsSequence(HexFormat.of().parseHex("7d0a" + "00" + "80dac409" + "00" + "bfc5ef73"));
  }

  @Test
  void refusesEveryCutAndEveryChangedByte() {
    byte[] record = BinarySurface.write(withEveryLayer(new double[] {1, 2, Double.NaN}));
    for (int at = 0; at < record.length; at++) {
      byte[] cut = Arrays.copyOf(record, at);
      byte[] changed = record.clone();
      changed[at] ^= 0x10;

      assertThatThrownBy(() -> read(cut))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining(at < 3 ? "not a valid Surface" : at + " bytes");
      assertThatThrownBy(() -> read(changed))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining(at < 3 ? "not a valid Surface" : "a binary surface");
    }
    assertThatThrownBy(() -> Json.read(record, Prediction.class))
        .hasMessage("not a valid Prediction: it is a binary surface");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          python     | python3 | -c | import sys; print(json.dumps(read_surface(sys.stdin.buffer.read())))
          javascript | node    | -e | console.log(JSON.stringify(readSurface(require('fs').readFileSync(0))))
          """)
  void theManualsReadersReadBothEncodings(
      String language, String program, String flag, String call, @TempDir Path directory)
      throws IOException, InterruptedException {
    String page = Files.readString(Path.of("../docs/messages.md"));
    String lines = page.split("```" + language + "\n", 2)[1].split("```", 2)[0];
    Surface surface = withEveryLayer(hardNumbers());
    JsonNode expected = Json.read(Json.write(surface), JsonNode.class);

    for (byte[] record : List.of(BinarySurface.write(surface), Json.write(surface))) {
      Process reader;
      try {
        reader =
            new ProcessBuilder(program, flag, lines + call)
                .redirectInput(Files.write(directory.resolve("record"), record).toFile())
                .redirectErrorStream(true)
                .start();
      } catch (IOException missing) {
        reader = abort(program + " is not installed");
      }
      byte[] printed = reader.getInputStream().readAllBytes();

      assertThat(reader.waitFor()).as(new String(printed, UTF_8)).isZero();
      assertThat(expected.equals(BinarySurfaceTest::compare, Json.read(printed, JsonNode.class)))
          .isTrue();
    }
  }

  /** The languages differ in whether a whole number has a point. */
  private static int compare(JsonNode one, JsonNode other) {
    if (one.isNumber() && other.isNumber()) {
      return Double.compare(one.doubleValue(), other.doubleValue());
    }
    return one.equals(other) ? 0 : 1;
  }
}
