package io.krigestream.benchmarks.kernel;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** {@code krigestream batch} as a whole process, from its launcher to its last byte of output. */
final class BatchRun {
  /** The standard covariance, which leaves nothing to fit. */
  static final String GIVEN =
      "covariance: {family: exponential, nugget: 0.05, partialSill: 0.95, range: 50000}";

  /**
   * What a run took.
   *
   * @param peakMegabytes the most resident memory, or 0 where the system does not tell
   */
  record Cost(double seconds, long peakMegabytes) {}

  private final Path directory;
  private final Grid grid;
  private final int windows;
  private final Sample firstWindow;

  /** Writes daily windows, from each of which another 1% of the sensors is absent. */
  BatchRun(Workload workload, Grid grid, int windows, Path directory) throws IOException {
    this.directory = directory;
    this.grid = grid;
    this.windows = windows;
    int[] present = workload.present();
    firstWindow = workload.sample().select(present);
    try (PrintWriter out =
        new PrintWriter(Files.newBufferedWriter(directory.resolve("readings.csv")))) {
      out.println("sensor,time,x,y,value");
      for (int window = 0; window < windows; window++) {
        Sample all = workload.sample();
        String day = LocalDate.of(2020, 1, 1).plusDays(window).toString();
        for (int i : present) {
          out.println(i + "," + day + "," + all.x()[i] + "," + all.y()[i] + "," + all.value()[i]);
        }
        workload.changeValues();
        present = workload.present();
      }
    }
  }

  Sample firstWindow() {
    return firstWindow;
  }

  /** Runs with one more line of the field's settings, in a heap such as {@code 1g}. */
  Cost run(String setting, String heap) throws IOException, InterruptedException {
    Files.writeString(
        directory.resolve("config.yaml"),
        String.format(
            Locale.ROOT,
            """
            fields:
              map:
                coordinates: planar
                window: {size: 1d}
                targets: {grid: {bounds: [%f, %f, %f, %f], cell: %f}}
                %s
            """,
            grid.west(),
            grid.south(),
            grid.east(),
            grid.north(),
            grid.cell(),
            setting));
    // The launcher builds what is stale, which must not be timed.
    finish(launcher("--version").start());
    ProcessBuilder batch =
        launcher("batch", "--config=config.yaml", "--input=readings.csv", "--out=out");
    batch.environment().put("JAVA_OPTS", "-Xmx" + heap);
    long start = System.nanoTime();
    Process process = batch.start();
    long peak = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakKilobytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    finish(process);
    long tiles = (long) ((grid.columns() + 63) / 64) * ((grid.rows() + 63) / 64);
    try (Stream<String> surfaces = Files.lines(surfaces())) {
      if (surfaces.count() != tiles * windows) {
        throw new IllegalStateException("batch did not write every tile of every window");
      }
    }
    return new Cost(seconds, peak / 1024);
  }

  /** Compares the first window's output with gstat's. */
  void compare(Agreement agreement) throws IOException {
    try (Stream<String> lines = Files.lines(surfaces())) {
      lines
          .takeWhile(line -> line.contains("\"windowStart\":\"2020-01-01"))
          .map(line -> Json.read(line.getBytes(StandardCharsets.UTF_8), Surface.class))
          .forEach(
              tile ->
                  agreement.compare(
                      tile.column(), tile.row(), tile.width(), tile.value(), tile.variance()));
    }
  }

  private Path surfaces() {
    return directory.resolve("out/surfaces.jsonl");
  }

  private ProcessBuilder launcher(String... arguments) {
    String launcher = Benchmarks.home().resolve("krigestream").toString();
    return new ProcessBuilder(Stream.concat(Stream.of(launcher), Stream.of(arguments)).toList())
        .directory(directory.toFile())
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("batch.log").toFile());
  }

  private void finish(Process process) throws IOException, InterruptedException {
    if (process.waitFor() != 0) {
      throw new IOException("batch failed:\n" + Files.readString(directory.resolve("batch.log")));
    }
  }

  private static long peakKilobytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}
