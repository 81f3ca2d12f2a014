package io.krigestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Pipeline;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is past a limit must be refused before it is held in memory. */
class SmallHeapIT {
  private static final String FIELD = "fields:\n  f: {coordinates: planar, targets: {%s}}\n";

  @TempDir Path directory;

  @Test
  void aRowLargerThanTheHeapIsRejectedAndTheOthersAreUsed() throws Exception {
    Pipeline.config(directory, FIELD.formatted("points: sites.csv"));
    try (Writer rows = Files.newBufferedWriter(directory.resolve("in.csv"))) {
      rows.write("x,y,value\n0,5,2\n1,1,");
      for (int megabyte = 0; megabyte < 80; megabyte++) {
        rows.write("9".repeat(1 << 20));
      }
      rows.write("\n10,5,4\n");
    }

    assertThat(batch()).as(log()).isZero();
    assertThat(log()).contains("1 rejected as oversized", "used 2 readings");
  }

  @Test
  void aGridOfATrillionCellsIsRefused() throws Exception {
    Files.writeString(
        directory.resolve("config.yaml"),
        FIELD.formatted("grid: {bounds: [0, 0, 1000, 1000], cell: 0.001}"));

    assertThat(batch()).as(log()).isEqualTo(2);
    assertThat(log()).contains("config.yaml:2", "cells");
  }

  private int batch() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String jar = Path.of("target", "krigestream.jar").toAbsolutePath().toString();
    return new ProcessBuilder(
            java,
            "-Xmx64m",
            "-jar",
            jar,
            "batch",
            "--config=config.yaml",
            "--input=in.csv",
            "--out=out")
        .directory(directory.toFile())
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("log").toFile())
        .start()
        .waitFor();
  }

  private String log() throws IOException {
    return Files.readString(directory.resolve("log"));
  }
}
