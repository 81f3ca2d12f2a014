package io.krigestream.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Quality;
import io.krigestream.testing.Command;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateTest {
  @TempDir Path directory;

  @Test
  void theSeedDecidesTheFile() throws IOException {
    String first = Files.readString(simulate("a.csv", "--steps=3", "--network=clustered"));

    assertThat(first)
        .startsWith("sensor,time,x,y,value\ns1,2025-01-01T00:00:00Z,")
        .hasLineCount(301);
    assertThat(simulate("b.csv", "--steps=3", "--network=clustered")).hasContent(first);
    assertThat(simulate("c.csv", "--steps=3", "--network=clustered", "--seed=2"))
        .content()
        .isNotEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(strings = {"made.csv", "made.jsonl"})
  void aFieldReadsItsSimulationWholeAndRecoversTheModel(String name) throws IOException {
    Files.writeString(
        directory.resolve("sites.csv"), "id,lon,lat,height\na,178,-18,0\nb,-178,-15,1\n");
    Path config =
        config(
            """
            coordinates: lonlat
            input: {value: rain, sensor: gauge}
            window: {size: 1h}
            transform: log
            trend: {covariates: [height]}
            fit: {every: 12h}
            targets: {points: sites.csv}
            """);

    Path readings =
        simulate(
            name,
            "--config=" + config,
            "--steps=12",
            "--range=60km",
            "--persistence=0",
            "--mean=2");
    Command.run("batch", "--config", config, "--input", readings, "--out", directory);

    assertThat(directory.resolve("rejected.jsonl")).isEmptyFile();
    assertThat(read("quality.jsonl", Quality.class)).hasSize(12).allMatch(q -> q.sensors() == 100);
    List<Model> models = read("models.jsonl", Model.class);
    assertThat(models.get(models.size() - 1).range()).isCloseTo(60_000, withinPercentage(25));
  }

  @Test
  void theSensorsNamedFaultyAreTheOnesFlagged() throws IOException {
    Path config = config("coordinates: planar\ntargets: {grid: {bounds: [0, 0, 9, 9], cell: 3}}");

    Path readings = simulate("r.csv", "--config=" + config, "--sensors=200", "--faulty=0.03");
    Command.run("batch", "--config", config, "--input", readings, "--out", directory);

    List<String> faulty =
        Files.readAllLines(readings).stream()
            .map(line -> line.split(",", -1)[1])
            .filter(sensor -> sensor.endsWith("-faulty"))
            .toList();
    assertThat(read("quality.jsonl", Quality.class).get(0).outliers())
        .isNotEmpty()
        .extracting(Quality.Outlier::sensor)
        .containsExactlyInAnyOrderElementsOf(faulty);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--send | give either --out or --send",
        "--sensors=0 | --sensors must be from 1",
        "--bounds=1,2,3 | --bounds must be west,south,east,north",
        "--bounds=3,0,1,1 | west below east",
        "--coordinates=lonlat | needs --bounds",
        "--family=cubic | expected one of [exponential,",
        "--shape=1 | --shape needs --family",
        "--nugget=-1 | --nugget must be 0 or more",
        "--ratio=2 | --ratio must be above 0 and at most 1",
        "--range=far | a distance above 0",
        "--dropout=20 | dropout must be from 0 to 1",
        "--step=0 | --step must be above 0"
      })
  void aBadOptionIsNamedAndNothingIsWritten(String option, String message) {
    Command command = Command.run("simulate", "--out", directory.resolve("r.csv"), option);

    assertThat(command.err()).contains(message);
    assertThat(command.status()).isEqualTo(2);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aFieldsOwnTopicIsNeverWrittenTo() throws IOException {
    Path config =
        config(
            """
            coordinates: planar
            input: {topic: real-readings}
            targets: {grid: {bounds: [0, 0, 9, 9], cell: 3}}
            """);

    Command command = Command.run("simulate", "--config", config, "--send");

    assertThat(command.err()).contains("a topic of its own");
    assertThat(command.status()).isEqualTo(2);
  }

  private Path simulate(String name, String... options) {
    Path out = directory.resolve(name);
    Command command =
        Command.run(
            Stream.concat(Stream.of("simulate", "--out", out), Stream.of(options)).toArray());
    assertThat(command.status()).as(command.err()).isZero();
    return out;
  }

  private Path config(String field) throws IOException {
    return Files.writeString(directory.resolve("config.yaml"), "fields:\n  f:\n" + field.indent(4));
  }

  private <T> List<T> read(String name, Class<T> type) throws IOException {
    return Files.readAllLines(directory.resolve(name)).stream()
        .map(line -> Json.read(line.getBytes(StandardCharsets.UTF_8), type))
        .toList();
  }
}
