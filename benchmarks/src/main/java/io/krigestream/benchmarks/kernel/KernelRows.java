package io.krigestream.benchmarks.kernel;

import static io.krigestream.kriging.model.Method.Variance.Estimator.PLUG_IN;
import static io.krigestream.kriging.model.Method.Variance.Estimator.PRASAD_RAO;

import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import io.krigestream.kriging.space.Sample;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.window.ClosedWindow;
import io.krigestream.wire.TileBrief;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The rows that time one shape's maps on one thread of this JVM, and check their results. */
public final class KernelRows implements AutoCloseable {
  private static final double WARM_UP_SECONDS = 2;
  private static final double TURN_SECONDS = 0.5;

  /** An automatic field at its first window, which was fitted. */
  private record Fitted(AutomaticWindows windows, ClosedWindow first, double seconds) {
    static Fitted of(Shape shape) {
      AutomaticWindows windows = new AutomaticWindows(shape);
      ClosedWindow first = windows.next();
      return new Fitted(windows, first, windows.closingSeconds());
    }

    double uncached() {
      return new FieldMap(windows.field(), 0).seconds(first.brief(), first.used());
    }
  }

  private final Shape shape;
  private final Effort effort;
  private final int turns;
  private final boolean judged;
  private final Path directory;
  private final Config config;
  private final FieldConfig field;
  private @Nullable Gstat gstat;
  private @Nullable Fitted fitted;

  /**
   * Measures nothing yet.
   *
   * @param judged whether the goals apply, as they do to the standard map on the usual Java
   */
  public KernelRows(Shape shape, Effort effort, boolean judged, Path directory) {
    this.shape = shape;
    this.effort = effort;
    this.judged = judged;
    this.directory = directory;
    turns = judged ? 7 : 3;
    config = new Workload(shape).config("", "");
    field = config.fields().get(0);
  }

  /** The automatic map, whose model is its own choice. It must equal one cut into other tiles. */
  public List<Row> automatic() throws IOException {
    Fitted window = fitted();
    double difference = agreement(window.first(), new FieldMap(window.windows().field(), 0));
    return List.of(
        besideGstat("Automatic, nothing cached", window::uncached, 20)
            .note("first fit %.2f s; within %.0e of other tiles", window.seconds(), difference));
  }

  /** The automatic map from window to window, with the default cache. */
  public List<Row> silent() throws IOException {
    AutomaticWindows windows = fitted().windows();
    FieldMap map = new FieldMap(windows.field(), config.cacheBytes());
    List<Double> closings = new ArrayList<>();
    DoubleSupplier nextMap =
        () -> {
          ClosedWindow window = windows.next();
          closings.add(windows.closingSeconds());
          return map.seconds(window.brief(), window.used());
        };
    // These fill the cache and the sensors' memory, however long a window takes.
    for (int day = 0; day < 2; day++) {
      ClosedWindow window = windows.next();
      map.predict(window.brief(), window.used(), surface -> {});
    }
    double[] seconds = inTurnsWithGstat(nextMap);
    double closing = Effort.median(closings.stream().mapToDouble(each -> each).toArray());
    ClosedWindow last = windows.next();
    double difference = agreement(last, map);
    return List.of(
        Row.besideGstat(
                "Automatic, new values, 1% of the sensors silent",
                seconds[1], seconds[0], judged ? 400 : 0)
            .note(
                "%s filled in; within %.0e of a fresh map",
                last.used().size() - last.quality().sensors(), difference),
        Row.besideGstat("The same, and closing the window", seconds[1] + closing, seconds[0], 0)
            .note("scale, validation, health and fills take %.3f s", closing));
  }

  /** The nearest 32 under the shape's covariance. */
  public List<Row> given() throws IOException {
    Workload workload = new Workload(shape);
    TileBrief brief = workload.brief(field, PLUG_IN);
    double difference = agreementWithGstat(new FieldMap(field, 0), brief);
    return List.of(
        besideGstat("Given covariance, nothing cached", () -> uncached(brief, workload), 60)
            .note("within %.0e of gstat", difference));
  }

  /** The same with its weights kept. */
  public List<Row> values() throws IOException {
    return changing("Given covariance, only values changed", Workload::changeValues, 1000);
  }

  /** The same where sensors come and go. */
  public List<Row> replaced() throws IOException {
    return changing("Given covariance, 1% of the sensors replaced", Workload::replaceSensors, 40);
  }

  /** What the variance of a fitted model adds. */
  public List<Row> prasadRao() throws IOException {
    Workload workload = new Workload(shape);
    TileBrief plugIn = workload.brief(field, PLUG_IN);
    TileBrief corrected = workload.brief(field, PRASAD_RAO);
    medianOver(WARM_UP_SECONDS, () -> uncached(plugIn, workload) + uncached(corrected, workload));
    double[] seconds =
        effort.medians(
            turns, () -> uncached(plugIn, workload), () -> uncached(corrected, workload));
    return List.of(
        Row.cost("Prasad-Rao, nothing cached", seconds[1], "plug-in", seconds[0], "s", 2));
  }

  /** The automatic map with nothing cached, of a shape with ten times as much of something. */
  public List<Row> scaling(String what, Shape larger) throws IOException {
    Fitted before = fitted();
    Fitted after = Fitted.of(larger);
    medianOver(WARM_UP_SECONDS, before::uncached);
    double[] seconds = effort.medians(3, before::uncached, after::uncached);
    return List.of(
        Row.cost(
            "Ten times the " + what + ", automatic", seconds[1], "standard", seconds[0], "s", 12));
  }

  @Override
  public void close() {
    if (gstat != null) {
      gstat.close();
    }
  }

  private List<Row> changing(String measure, Function<Workload, Sample> change, double goal)
      throws IOException {
    Workload workload = new Workload(shape);
    TileBrief brief = workload.brief(field, PLUG_IN);
    FieldMap map = new FieldMap(field, config.cacheBytes());
    Row row = besideGstat(measure, () -> map.seconds(brief, change.apply(workload)), goal);
    return List.of(row.note("within %.0e of gstat", agreementWithGstat(map, brief)));
  }

  private double uncached(TileBrief brief, Workload workload) {
    return new FieldMap(field, 0).seconds(brief, workload.sample());
  }

  private Row besideGstat(String measure, DoubleSupplier map, double goal) throws IOException {
    double[] seconds = inTurnsWithGstat(map);
    return Row.besideGstat(measure, seconds[1], seconds[0], judged ? goal : 0);
  }

  /** gstat's median seconds, and then ours. */
  private double[] inTurnsWithGstat(DoubleSupplier map) throws IOException {
    Gstat peer = gstat();
    medianOver(WARM_UP_SECONDS, map);
    return effort.medians(turns, peer::seconds, () -> medianOver(TURN_SECONDS, map));
  }

  /** The median time of the maps that begin within so many seconds, which is at least one. */
  private static double medianOver(double seconds, DoubleSupplier map) {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    DoubleStream.Builder times = DoubleStream.builder();
    do {
      times.add(map.getAsDouble());
    } while (System.nanoTime() < end);
    return Effort.median(times.build().toArray());
  }

  /** Has a map, with whatever it has cached, predict the window that gstat was given. */
  private double agreementWithGstat(FieldMap map, TileBrief brief) throws IOException {
    Sample first = new Workload(shape).sample();
    // gstat's arcs are not our chords, so now and then it takes another farthest neighbour.
    double tolerance = shape == Shape.LONLAT ? 1e-2 : 1e-8;
    return Agreement.require(
        gstat().results(), tolerance, tiles -> map.predict(brief, first, tiles));
  }

  /** Compares a map of a window with one from nothing cached, in tiles of another size. */
  private double agreement(ClosedWindow window, FieldMap map) {
    FieldMap fresh = new FieldMap(new Workload(shape).config(", tile: 100", "").fields().get(0), 0);
    Agreement.Reference reference =
        Agreement.Reference.of(
            shape.grid(), tiles -> fresh.predict(window.brief(), window.used(), tiles));
    return Agreement.require(
        reference, 1e-9, tiles -> map.predict(window.brief(), window.used(), tiles));
  }

  private Fitted fitted() {
    if (fitted == null) {
      fitted = Fitted.of(shape);
    }
    return fitted;
  }

  private Gstat gstat() throws IOException {
    if (gstat == null) {
      gstat = new Gstat(shape, new Workload(shape).sample(), directory);
    }
    return gstat;
  }
}
