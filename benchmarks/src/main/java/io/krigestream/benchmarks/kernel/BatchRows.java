package io.krigestream.benchmarks.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import io.krigestream.config.ConfigFile;
import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Sample;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that run {@code batch} through its launcher, on all cores. */
public final class BatchRows {
  /** The standard covariance, which leaves nothing to fit. */
  private static final String GIVEN =
      "covariance: {family: exponential, nugget: 0.05, partialSill: 0.95, range: 50000}";

  private static final int WINDOWS = 10;
  private static final Grid GRID = Shape.STANDARD.grid();

  private final Build today;
  private final Effort effort;
  private final Path directory;

  /** Kept once it has run, since it also tells the memory. */
  private @Nullable BatchRun automatic;

  public BatchRows(Build today, Effort effort, Path directory) {
    this.today = today;
    this.effort = effort;
    this.directory = directory;
  }

  /** Ten standard maps under the given covariance. The first must equal gstat's. */
  public List<Row> given() throws IOException {
    BatchRun batch = tenWindows(GIVEN);
    try (Gstat gstat = gstat()) {
      Row row = besideGstat("batch, ten windows, covariance given", batch, gstat, 40);
      try (Stream<String> lines = Files.lines(batch.output("surfaces.jsonl"))) {
        Stream<Surface> first =
            lines
                .takeWhile(line -> line.contains("\"windowStart\":\"2020-01-01"))
                .map(line -> Json.read(line.getBytes(UTF_8), Surface.class));
        // Surfaces carry seven digits.
        double difference = Agreement.require(gstat.results(), 1e-6, first::forEach);
        return List.of(
            row.note("peak %,d MB; within %.0e of gstat", batch.peakMegabytes(), difference));
      }
    }
  }

  /** The same with no settings. */
  public List<Row> automatic() throws IOException {
    BatchRun batch = tenWindows("");
    try (Gstat gstat = gstat()) {
      Row row = besideGstat("batch, ten windows, no settings, fits included", batch, gstat, 20);
      automatic = batch;
      return List.of(row.note("peak %,d MB", batch.peakMegabytes()));
    }
  }

  /** The release's quick start, which is nearly all start-up. */
  public List<Row> dozen(Build release) throws IOException {
    Path example = release.home().resolve("ops/quickstart");
    Path config = example.resolve("config.yaml");
    BatchRun batch =
        new BatchRun(directory, List.of(), config, example.resolve("readings.csv"), tiles(config));
    double[] seconds = effort.medians(7, () -> batch.seconds(release), () -> batch.seconds(today));
    return List.of(
        Row.cost("batch on a dozen readings", seconds[1], "release", seconds[0], "s", 0.5));
  }

  /** One standard map in both encodings, which must hold the same numbers. */
  public List<Row> bytes() throws IOException {
    BatchRun json = prepare(Shape.STANDARD, GRID, 1, GIVEN, "1g");
    json.seconds(today);
    List<String> lines = Files.readAllLines(json.output("surfaces.jsonl"));
    Path config =
        Files.writeString(
            directory.resolve("binary.yaml"),
            Workload.yaml(Shape.STANDARD, GRID, ", encoding: binary", GIVEN));
    BatchRun binary = new BatchRun(directory, List.of(), config, readings(Shape.STANDARD, 1), 0);
    binary.seconds(today);
    byte[] file = Files.readAllBytes(binary.output("surfaces.bin"));
    int at = 0;
    for (String line : lines) {
      int length =
          BinarySurface.lengthOf(Arrays.copyOfRange(file, at, at + BinarySurface.PREFIX_BYTES));
      Surface surface = Json.read(Arrays.copyOfRange(file, at, at + length), Surface.class);
      if (!Arrays.equals(cells(surface), cells(Json.read(line.getBytes(UTF_8), Surface.class)))) {
        throw new IllegalStateException("the encodings differ in tile " + surface.tile());
      }
      at += length + 1;
    }
    double cells = (double) GRID.columns() * GRID.rows();
    double ours = (file.length - lines.size()) / cells;
    double text = lines.stream().mapToInt(String::length).sum() / cells;
    return List.of(
        Row.of("Bytes for each cell, binary", ours, "B")
            .beside("JSON", text, "B", ours / text)
            .goal("at most 8 B", ours <= 8)
            .note("the same numbers in both"));
  }

  /** Ten automatic standard maps. A run that outgrows its heap fails. */
  public List<Row> memory() throws IOException {
    BatchRun batch = automatic;
    if (batch == null) {
      batch = tenWindows("");
      batch.seconds(today);
    }
    return List.of(
        Row.of("Memory: the automatic standard map", (double) batch.peakMegabytes(), "MB")
            .goal("a 1 GB heap", true)
            .note("the process's peak; ten windows ran to their end in that heap"));
  }

  /** Two windows of the largest map, in a heap that leaves the JVM a gigabyte for itself. */
  public List<Row> largest(boolean given) throws IOException {
    Shape shape = effort.trial() ? Shape.MORE_SENSORS : Shape.LARGEST;
    BatchRun batch = prepare(shape, shape.grid(), 2, given ? GIVEN : "", "7g");
    double seconds = batch.seconds(today);
    long peak = batch.peakMegabytes();
    return List.of(
        Row.of(
                "Memory: a million sensors, ten million cells, " + (given ? "given" : "automatic"),
                (double) peak,
                "MB")
            .goal("at most 8 GB", peak > 0 && peak <= 8 * 1024)
            .note("the process's peak; two windows in a 7 GB heap took %.1f s", seconds));
  }

  /** Automatic batches whose refits pool all windows. The grid is coarse, so that they dominate. */
  public List<Row> history() throws IOException {
    BatchRun before = history(effort.size(10));
    BatchRun after = history(effort.size(100));
    double[] seconds = effort.medians(1, () -> before.seconds(today), () -> after.seconds(today));
    return List.of(
        Row.cost("Ten times the history, automatic", seconds[1], "ten windows", seconds[0], "s", 12)
            .note("peak %,d MB, from %,d", after.peakMegabytes(), before.peakMegabytes()));
  }

  private BatchRun history(int windows) throws IOException {
    Grid coarse = new Grid(0, 1_000_000, 10_000, 100, 100);
    return prepare(
        Shape.STANDARD, coarse, windows, "fit: {every: 10d, history: " + windows + "d}", "1g");
  }

  private Row besideGstat(String measure, BatchRun batch, Gstat gstat, double goal)
      throws IOException {
    // gstat's run is short beside ours, so each of its turns is the median of three.
    Effort.Run peer = () -> Effort.median(gstat.seconds(), gstat.seconds(), gstat.seconds());
    double[] seconds = effort.medians(3, peer, () -> batch.seconds(today));
    return Row.besideGstat(measure, seconds[1], effort.size(WINDOWS) * seconds[0], goal);
  }

  private Gstat gstat() throws IOException {
    Workload workload = new Workload(Shape.STANDARD);
    return new Gstat(Shape.STANDARD, workload.sample().select(workload.present()), directory);
  }

  private BatchRun tenWindows(String settings) throws IOException {
    return prepare(Shape.STANDARD, GRID, effort.size(WINDOWS), settings, "1g");
  }

  private BatchRun prepare(Shape shape, Grid grid, int windows, String settings, String heap)
      throws IOException {
    Path config = Files.createTempFile(directory, "config", ".yaml");
    Files.writeString(config, Workload.yaml(shape, grid, "", settings));
    return new BatchRun(
        directory,
        List.of("-Xmx" + heap),
        config,
        readings(shape, windows),
        tiles(config) * windows);
  }

  /** Daily windows, from each of which another 1% of the sensors is absent. */
  private Path readings(Shape shape, int windows) throws IOException {
    Path file = directory.resolve(shape + "-" + windows + ".csv");
    Workload workload = new Workload(shape);
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.println("sensor,time,x,y,value");
      for (int window = 0; window < windows; window++) {
        Sample all = workload.sample();
        String day = LocalDate.of(2020, 1, 1).plusDays(window).toString();
        for (int i : workload.present()) {
          out.println(i + "," + day + "," + all.x()[i] + "," + all.y()[i] + "," + all.value()[i]);
        }
        workload.changeValues();
      }
    }
    return file;
  }

  private static long tiles(Path config) {
    return ConfigFile.load(config).fields().get(0).targets().tiles().stream()
        .filter(tile -> tile.places().isEmpty())
        .count();
  }

  private static double[] cells(Surface surface) {
    return Stream.of(surface.value(), surface.variance()).flatMapToDouble(Arrays::stream).toArray();
  }
}
