package io.krigestream.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Command;
import io.krigestream.testing.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchCommandTest {
  @TempDir Path directory;

  @BeforeEach
  void configure() {
    Pipeline.config(
        directory, "fields:\n  f: {coordinates: planar, targets: {points: sites.csv}}\n");
  }

  @Test
  void writesEveryFileAndSumsUpTheRejectedRows() throws IOException {
    Command batch = run("in.csv", "x,y,value\n0,5,2\n10,5,4\n1,1,\n2,2,\n", "out");

    assertThat(batch.status()).isZero();
    assertThat(batch.err())
        .contains("2 rejected as incomplete, the first at line 4", "used 2 readings");
    assertThat(OutputFiles.NAMES.values())
        .allMatch(name -> Files.exists(directory.resolve("out").resolve(name)));
    assertThat(directory.resolve("out/alerts.jsonl")).isEmptyFile();
    assertThat(directory.resolve("out/rejected.jsonl")).content().contains("\"line\":5", "2,2,");
  }

  @Test
  void failsWhenNoRowIsUsable() throws IOException {
    Command batch = run("in.csv", "x,y,value\n1,1,NaN\n", "out");

    assertThat(batch.status()).isEqualTo(1);
    assertThat(batch.err()).contains("no usable reading");
  }

  @Test
  void neverOverwritesItsInput() throws IOException {
    String reading = "{\"x\":1,\"y\":1,\"value\":1}\n";
    Command batch = run("readings.jsonl", reading, ".");

    assertThat(batch.status()).isEqualTo(2);
    assertThat(directory.resolve("readings.jsonl")).hasContent(reading);
  }

  private Command run(String name, String content, String out) throws IOException {
    Path input = Files.writeString(directory.resolve(name), content);
    return Command.run(
        "batch",
        "--config",
        directory.resolve("config.yaml"),
        "--input",
        input,
        "--out",
        directory.resolve(out));
  }
}
