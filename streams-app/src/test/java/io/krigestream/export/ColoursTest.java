package io.krigestream.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.testing.Command;
import io.krigestream.testing.Finals;
import io.krigestream.testing.Observations;
import io.krigestream.testing.Pipeline;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ColoursTest {
  @ParameterizedTest
  @EnumSource(
      names = {"DIRECTION", "PROBABILITY_ON_DARK"},
      mode = EnumSource.Mode.EXCLUDE)
  void everyOrderedPaletteForALightGroundDarkensSteadily(Palette palette) {
    for (int step = 1; step <= 50; step++) {
      assertThat(luminance(palette.at(step / 50.0)))
          .isLessThan(luminance(palette.at((step - 1) / 50.0)));
    }
  }

  @Test
  void thePaletteForADarkGroundLightensSteadily() {
    Palette palette = Palette.PROBABILITY_ON_DARK;
    for (int step = 1; step <= 50; step++) {
      assertThat(luminance(palette.at(step / 50.0)))
          .isGreaterThan(luminance(palette.at((step - 1) / 50.0)));
    }
  }

  @Test
  void directionsEitherSideOfNorthLookAlikeAndOppositeOnesDoNot(@TempDir Path directory)
      throws IOException {
    int[] pixels = exported(directory, "direction", 359.9, 0.1, 180);

    assertThat(pixels[0]).isEqualTo(pixels[1]);
    assertThat(luminance(pixels[2])).isLessThan(luminance(pixels[0]) / 10);
  }

  @Test
  void dryGroundHasAColourThatTheLeastRainHasNot(@TempDir Path directory) throws IOException {
    int[] pixels = exported(directory, "amount", 0, 0.01, 50);

    assertThat(pixels[0]).isEqualTo(Palette.DRY);
    assertThat(pixels[1]).isEqualTo(Palette.AMOUNT.at(1 / 254.0));
  }

  /** The colours of three cells, each mapped from its own sensor alone. */
  private static int[] exported(Path directory, String quantity, double... values)
      throws IOException {
    Config config =
        Pipeline.config(
            directory,
            """
        fields:
          f:
            coordinates: planar
            quantity: %s
            covariance: {family: exponential, nugget: 0, partialSill: 1, range: 1}
            neighbourhood: {count: 1}
            targets: {grid: {bounds: [0, 0, 3, 1], cell: 1}}
        """
                .formatted(quantity));
    List<String> readings =
        IntStream.range(0, 3)
            .mapToObj(i -> Observations.planar("s" + i, Instant.EPOCH, i + 0.5, 0.5, values[i]))
            .toList();
    assertThat(new Finals(config, readings, directory).of(Topic.SURFACES_FINAL)).hasSize(1);
    Path png = directory.resolve("map.png");
    Command export =
        Command.run("export", "--input", directory.resolve("out/surfaces.jsonl"), "--out", png);
    assertThat(export.status()).as(export.err()).isZero();
    BufferedImage image = ImageIO.read(png.toFile());
    return IntStream.range(0, 3).map(column -> image.getRGB(column, 0) & 0xffffff).toArray();
  }

  private static double luminance(int rgb) {
    return 0.2126 * linear(rgb >> 16) + 0.7152 * linear(rgb >> 8) + 0.0722 * linear(rgb);
  }

  private static double linear(int channel) {
    return Math.pow((channel & 0xff) / 255.0, 2.2);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 57, 0, 60",
    "-7.3, 12.1, -10, 15",
    "0.31, 0.68, 0.3, 0.7",
    "1002.2, 1019, 1000, 1020",
    "20, 20, 18, 22",
    "0, 0, 0, 1"
  })
  void aScaleHasRoundEnds(double low, double high, double min, double max) {
    assertThat(ColourScale.around(low, high)).isEqualTo(new ColourScale(min, max));
  }
}
