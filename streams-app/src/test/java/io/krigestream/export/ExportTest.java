package io.krigestream.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.output.RevisionStamp;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import io.krigestream.testing.Command;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  private static final Surface.Grid GRID =
      new Surface.Grid(List.of(5.8, 47.0, 6.3, 47.3), 0.1, 5, 3, "lonlat", null);

  @TempDir Path folder;
  private Path surfaces;

  @BeforeEach
  void writeThreeShuffledDays() throws IOException {
    List<Surface> tiles = new ArrayList<>();
    IntStream.range(0, 3).forEach(day -> tiles.addAll(Results.tiles("pm10", day, GRID, 2)));
    Collections.shuffle(tiles, new Random(1));
    surfaces = Results.write(folder.resolve("surfaces.jsonl"), tiles);
  }

  private List<CSVRecord> csv(Path input, String... options) throws IOException {
    Path output = folder.resolve("out.csv");
    assertThat(ExportRun.of(input, output, options).err()).isEmpty();
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
    return format.parse(new StringReader(Files.readString(output))).getRecords();
  }

  @Test
  void takesTheLastWindowAndGivesCellCentres() throws IOException {
    List<CSVRecord> rows = csv(surfaces);

    assertThat(rows).hasSize(14);
    assertThat(rows)
        .filteredOn(row -> row.get("column").equals("3") && row.get("row").equals("2"))
        .singleElement()
        .extracting(CSVRecord::toMap)
        .satisfies(
            row ->
                assertThat(row)
                    .containsAllEntriesOf(
                        Map.of("value", "2003.002", "lon", "6.15", "lat", "47.05")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2005-01-02", "2005-01-02T00:00:00Z", "2005-01-03T00:30:00+01:00"})
  void takesTheWindowThatHoldsATime(String time) throws IOException {
    assertThat(csv(surfaces, "--window", time))
        .extracting(row -> row.get("windowStart"))
        .containsOnly("2005-01-02T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "T05:00:00Z, 2005-01-02T05:00:00Z",
    "T09:00:00Z, 2005-01-02T09:00:00Z",
    "T23:00:00Z, 2005-01-01T23:00:00Z",
    "T11:00:00Z, 2005-01-01T11:00:00Z"
  })
  void aDateNamesItsLocalDay(String startOfDays, String start) throws IOException {
    Files.writeString(surfaces, Files.readString(surfaces).replace("T00:00:00Z", startOfDays));

    assertThat(csv(surfaces, "--window", "2005-01-02"))
        .extracting(row -> row.get("windowStart"))
        .containsOnly(start);
  }

  @Test
  void takesTheNewestRevisionOfEachTileWhereverItStandsAndSaysSo() throws IOException {
    List<String> lines = new ArrayList<>();
    for (int revision : new int[] {2, 1}) {
      byte[] tile =
          RevisionStamp.on(Json.write(Results.tiles("pm10", 2, GRID, 2).get(0)), revision);
      // By way of the record, as a consumer in Java would save it.
      String json = new String(Json.write(Json.read(tile, Surface.class)), StandardCharsets.UTF_8);
      lines.add(json.replace("[null,", "[" + revision + ","));
    }
    lines.addAll(Files.readAllLines(surfaces));
    Files.write(surfaces, lines);

    assertThat(csv(surfaces)).hasSize(15).extracting(row -> row.get("value")).contains("2.0");
    assertThat(ExportRun.of(surfaces, folder.resolve("out.tif")).out()).contains("revision 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "\r\n"})
  void readsBinarySurfacesAmongJsonOnes(String afterBinary) throws IOException {
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    List<String> lines = Files.readAllLines(surfaces);
    for (int i = 0; i < lines.size(); i++) {
      byte[] json = lines.get(i).getBytes(UTF_8);
      boolean binary = i % 3 > 0;
      mixed.write(binary ? BinarySurface.write(Json.read(json, Surface.class)) : json);
      mixed.write((binary ? afterBinary : "\n").getBytes(UTF_8));
    }
    Path input = Files.write(folder.resolve("surfaces.bin"), mixed.toByteArray());

    assertThat(csv(input).stream().map(CSVRecord::toMap))
        .hasSize(14)
        .isEqualTo(csv(surfaces).stream().map(CSVRecord::toMap).toList());

    Files.write(input, Arrays.copyOf(mixed.toByteArray(), mixed.size() - 5));
    assertThat(ExportRun.of(input, folder.resolve("out.tif")).err())
        .contains("surfaces.bin:18: a binary surface is cut off");
  }

  @Test
  void asksWhichOfSeveralFields() throws IOException {
    Path input =
        Results.write(
            folder.resolve("two.jsonl"),
            List.of(Results.prediction("no2", 0, "a", 1), Results.prediction("o3", 5, "a", 2)));

    Command run = ExportRun.of(input, folder.resolve("out.csv"));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no2, o3", "--field");
    assertThat(csv(input, "--field", "no2"))
        .extracting(row -> row.get("value"))
        .containsExactly("1.0");
  }

  @Test
  void keepsNamesAsTextAndNumbersAsNumbers() throws IOException {
    List<String> names = List.of("=1+1", "@sum", " +2", "-3", "Köln, \"Dom\"\nWest");
    Path input =
        Results.write(
            folder.resolve("predictions.jsonl"),
            names.stream().map(name -> Results.prediction("t", 0, name, -2.5)).toList());

    List<CSVRecord> rows = csv(input);

    assertThat(rows)
        .extracting(row -> row.get("target"))
        .containsExactly("'=1+1", "'@sum", "' +2", "'-3", "Köln, \"Dom\"\nWest");
    assertThat(rows).extracting(row -> row.get("value")).containsOnly("-2.5");
    assertThat(rows).extracting(row -> row.get("exceedance_50")).containsOnly("0.25");
  }

  @Test
  void keepsRejectedPayloadsAsText() throws IOException {
    Path input =
        Results.write(folder.resolve("rejected.jsonl"), List.of(Results.rejected(null, "=A1,2")));

    assertThat(csv(input)).extracting(row -> row.get("original")).containsExactly("'=A1,2");
  }

  @Test
  void drawsOnePixelACellWithEmptyOnesClear() throws IOException {
    Path output = folder.resolve("new/folder/map.PNG");

    Command run = ExportRun.of(surfaces, output);

    assertThat(run.out()).contains("5 x 3 cells", "light at 2000.0 and dark at 2005.0");
    BufferedImage image = ImageIO.read(output.toFile());
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(5, 3);
    assertThat(image.getRGB(0, 0) >>> 24).isZero();
    assertThat(image.getRGB(0, 1)).isEqualTo(0xff000000 | Palette.VALUE.at(0));
    assertThat(image.getRGB(4, 1) & 0xff00).isLessThan(image.getRGB(2, 1) & 0xff00);
  }

  @ParameterizedTest
  @CsvSource({
    "out.shp, --field, pm10, 'must end in .tif, .png, .geojson or .csv'",
    "out.tif, --field, pm25, 'no field pm25, only pm10'",
    "out.tif, --window, 2006-01-01, run from 2005-01-01T00:00:00Z to 2005-01-04T00:00:00Z",
    "out.tif, --window, yesterday, such as 2005-01-31"
  })
  void refusesBadUsage(String output, String option, String value, String advice) {
    Command run = ExportRun.of(surfaces, folder.resolve(output), option, value);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(advice);
    assertThat(folder.toFile().list()).containsExactly("surfaces.jsonl");
  }

  @Test
  void saysThatARasterNeedsSurfaces() throws IOException {
    Path input =
        Results.write(folder.resolve("p.jsonl"), List.of(Results.prediction("t", 0, "a", 1)));

    assertThat(ExportRun.of(input, folder.resolve("out.tif")).err()).contains("surfaces.jsonl");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ^.*$                   | sensor,value  | :1: not a JSON object
          "variance".*$          | "variance":[4 | :1: not a valid Surface
          "variance":\\[null,    | "variance":[  | :1: a layer of tile 0-0
          "column":0             | "column":9    | :1: the tile does not lie within its grid
          "windowEnd":"[^"]*"    | "windowEnd":1 | :1: windowStart or windowEnd is not a time
          ^.*$                   | ''            | is empty
          """)
  void namesTheLineOfADamagedFileAndKeepsTheOldOutput(String pattern, String damage, String cause)
      throws IOException {
    String tile = new String(Json.write(Results.tiles("pm10", 0, GRID, 9).get(0)), UTF_8);
    Files.writeString(surfaces, tile.replaceFirst(pattern, damage));
    Path output = Files.writeString(folder.resolve("out.tif"), "earlier");

    Command run = ExportRun.of(surfaces, output);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(cause).hasLineCount(1);
    assertThat(output).hasContent("earlier");
    assertThat(folder.toFile().list()).hasSize(2);
  }
}
