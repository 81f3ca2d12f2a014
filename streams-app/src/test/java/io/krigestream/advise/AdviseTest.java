package io.krigestream.advise;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdviseTest {
  private static final String GRID = "targets: {grid: {bounds: [0, 0, 1, 1], cell: 0.05}}\n";
  private static final String KNOWN = "covariance: {nugget: 0, partialSill: 1, range: 0.25}\n";

  @TempDir Path directory;
  private Path input;

  @BeforeEach
  void putEverySensorInTheWest() {
    input = directory.resolve("readings.csv");
    Command.run("simulate", "--out", input, "--sensors=40", "--steps=2", "--bounds=0,0,0.4,1");
  }

  @Test
  void newSensorsFillTheGapAndKeepApart() throws IOException {
    Command command = advise(GRID + KNOWN, "--sensors=4");

    List<double[]> rows =
        command
            .out()
            .lines()
            .filter(line -> line.matches("\\d .*"))
            .map(line -> Stream.of(line.split("%? +|%")).mapToDouble(Double::valueOf).toArray())
            .toList();
    assertThat(rows).as(command.err()).hasSize(4).allMatch(row -> row[1] > 0.55 && row[4] > 3);
    for (int i = 0; i < rows.size(); i++) {
      for (double[] earlier : rows.subList(0, i)) {
        double[] row = rows.get(i);
        assertThat(Math.hypot(row[1] - earlier[1], row[2] - earlier[2])).isGreaterThan(0.2);
        assertThat(row[3]).isLessThan(earlier[3]);
      }
    }
    assertThat(advise(GRID.replace("}}", ", tile: 8}}") + KNOWN, "--sensors=4").out())
        .isEqualTo(command.out());
  }

  @Test
  void aPrecisionIsGivenItsSensorsOrItsFloor() throws IOException {
    assertThat(advise(GRID + KNOWN, "--sensors=0", "--precision=0.45").out())
        .containsPattern("needs 2\\d sensors at random, or 9 on a lattice");
    assertThat(advise(GRID + KNOWN, "--sensors=0", "--precision=0.3").out())
        .contains("No number of sensors", "a variance of 0.1368");
  }

  @Test
  void whatCannotBeAdvisedOnSaysWhy() throws IOException {
    Files.writeString(directory.resolve("sites.csv"), "id,x,y\na,0.9,0.5\n");
    String point = "targets: {points: sites.csv}\n";

    assertThat(advise(point).out()).contains("No other site is free");
    assertThat(advise(point, "--precision=1").err()).contains("targets that span an area");
    assertThat(advise(point, "--precision=0").err()).contains("--precision must be above 0");
    assertThat(advise(GRID + "predictor: spline").err()).contains("use predictor: kriging");
    Files.writeString(input, "x,y,value\n0,0,1\n0,1,1\n1,0,1\n1,1,1\n2,2,1\n");
    assertThat(advise(GRID).err()).contains("do not vary");
  }

  private Command advise(String settings, String... options) throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("config.yaml"),
            "fields:\n  f:\n    coordinates: planar\n" + settings.indent(4));
    Stream<Object> always = Stream.of("advise", "--config", config, "--input", input);
    return Command.run(Stream.concat(always, Stream.of(options)).toArray());
  }
}
