package io.krigestream.benchmarks.kernel;

import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** {@code krigestream batch} as a whole process, from its launcher to its last byte of output. */
final class BatchRun {
  private final Path directory;
  private final List<String> options;
  private final Path config;
  private final Path readings;
  private final long surfaces;
  private long peakBytes;

  /**
   * Runs nothing yet.
   *
   * @param options Java's
   * @param surfaces how many lines of JSON surfaces a run must write
   */
  BatchRun(Path directory, List<String> options, Path config, Path readings, long surfaces) {
    this.directory = directory;
    this.options = options;
    this.config = config;
    this.readings = readings;
    this.surfaces = surfaces;
  }

  /** The wall time of one run. */
  double seconds(Build build) throws IOException {
    Utils.delete(output("").toFile());
    long start = System.nanoTime();
    try (Child batch =
        build.start(
            directory.resolve("batch.log"),
            options,
            "batch",
            "--config=" + config,
            "--input=" + readings,
            "--out=" + output(""))) {
      peakBytes = Math.max(peakBytes, batch.awaitSuccess());
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    try (Stream<String> lines = Files.lines(output("surfaces.jsonl"))) {
      long written = lines.count();
      if (written != surfaces) {
        throw new IllegalStateException("batch wrote " + written + " surfaces, not " + surfaces);
      }
    }
    return seconds;
  }

  /** The most resident memory of any run so far, or 0 where the system does not tell. */
  long peakMegabytes() {
    return peakBytes >> 20;
  }

  /** A file of the last run. */
  Path output(String name) {
    return directory.resolve("out").resolve(name);
  }
}
