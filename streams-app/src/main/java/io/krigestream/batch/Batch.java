package io.krigestream.batch;

import io.krigestream.concurrent.Threads;
import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.reading.Reading;
import io.krigestream.sensor.HealthReports;
import io.krigestream.sensor.HealthSummary;
import io.krigestream.sensor.SensorUpdate;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.targets.Tile;
import io.krigestream.tile.Alerts;
import io.krigestream.tile.TileMapper;
import io.krigestream.window.ClosedWindow;
import io.krigestream.window.Neighbourhoods;
import io.krigestream.window.OrderedWindows;
import io.krigestream.window.WindowNotices;
import io.krigestream.wire.StoredSensor;
import io.krigestream.wire.TileWork;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The final results of readings that come in time order, from the classes that the service uses.
 * Tiles are mapped on all cores, and results are delivered in a fixed order on the caller's thread.
 */
public final class Batch implements AutoCloseable {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /**
   * How many tiles may be under way or wait for delivery, at about a twentieth of the heap. They
   * keep the other cores busy while the caller's thread closes the next windows and refits.
   */
  private static final int MAX_PENDING =
      (int) Math.max(64L * CORES, Math.min(Runtime.getRuntime().maxMemory() >> 21, 4096));

  /** A whole network is announced in one window, in parts of about a tile's size. */
  private static final int HEALTH_AT_ONCE = 256;

  /** Takes the records of the output topics. */
  @FunctionalInterface
  public interface Sink {
    /** Does what can be done on any thread, such as serialising, and returns the delivery. */
    Runnable prepare(Object record);
  }

  /** One tile's windows, which are mapped one after another. */
  private final class Lane {
    final Tile tile;
    final TileMapper mapper;
    final Set<String> raised = new HashSet<>();
    CompletableFuture<?> last = CompletableFuture.completedFuture(null);

    Lane(FieldConfig field, Tile tile) {
      this.tile = tile;
      this.mapper = new TileMapper(field, tile, cache);
    }

    List<Runnable> map(TileWork work) {
      TileMapper.Mapped mapped = mapper.map(work);
      List<Object> records = new ArrayList<>(mapped.predictions());
      records.addAll(Alerts.judge(mapped.predictions(), work.brief().alerts(), raised));
      if (mapped.surface() != null) {
        records.add(mapped.surface());
      }
      return prepare(records);
    }
  }

  private final Sink sink;
  private final Consumer<String> reader;
  private final Map<String, HealthSummary> summaries = new LinkedHashMap<>();
  private final WeightCache cache;
  private final Map<String, OrderedWindows> fields = new LinkedHashMap<>();
  private final Deque<CompletableFuture<List<Runnable>>> pending = new ArrayDeque<>();
  private final ExecutorService workers =
      Executors.newFixedThreadPool(CORES, Threads.daemons("tile"));

  /** A batch that hands each record to a consumer. */
  public Batch(Config config, Consumer<Object> outputs) {
    this((Sink) record -> () -> outputs.accept(record), config, notice -> {});
  }

  Batch(Sink sink, Config config, Consumer<String> reader) {
    this.sink = sink;
    this.reader = reader;
    this.cache = new WeightCache(config.cacheBytes());
    for (FieldConfig field : config.fields()) {
      List<Lane> lanes =
          field.targets().tiles().stream().map(tile -> new Lane(field, tile)).toList();
      Neighbourhoods neighbourhoods = new Neighbourhoods();
      WindowNotices notices = new WindowNotices(field.name(), reader);
      Consumer<ClosedWindow> tell = notices::tell;
      fields.put(
          field.name(),
          new OrderedWindows(
              field,
              tell.andThen(closed -> report(field, closed))
                  .andThen(closed -> map(closed, lanes, neighbourhoods))));
    }
  }

  /** Takes a reading that is no older than the field's last, and closes the windows before it. */
  public void accept(String field, Reading reading) {
    Objects.requireNonNull(fields.get(field), field).accept(reading);
  }

  /** Closes the remaining windows and delivers all results. */
  public void finish() {
    fields.values().forEach(OrderedWindows::finish);
    deliverDownTo(0);
    summaries.forEach(
        (field, summary) -> summary.atEnd().ifPresent(line -> reader.accept(field + ": " + line)));
    close();
  }

  @Override
  public void close() {
    workers.shutdownNow();
  }

  private void report(FieldConfig field, ClosedWindow closed) {
    List<Object> reports = new ArrayList<>(List.of(closed.quality(), closed.readings()));
    if (closed.model() != null) {
      reports.add(0, closed.model());
    }
    prepareLater(() -> reports);
    SensorUpdate update = closed.sensors();
    if (update == null) {
      return;
    }
    summaries.computeIfAbsent(field.name(), unused -> new HealthSummary()).add(update);
    HealthReports health =
        new HealthReports(field, closed.brief().config(), closed.brief().windowEnd());
    List<StoredSensor> changed =
        update.changes().stream().map(SensorUpdate.Change::to).filter(Objects::nonNull).toList();
    for (int from = 0; from < changed.size(); from += HEALTH_AT_ONCE) {
      List<StoredSensor> part =
          changed.subList(from, Math.min(from + HEALTH_AT_ONCE, changed.size()));
      prepareLater(() -> part.stream().map(health::of).toList());
    }
  }

  private void prepareLater(Supplier<List<?>> records) {
    pending.add(CompletableFuture.supplyAsync(() -> prepare(records.get()), workers));
    deliverDownTo(MAX_PENDING);
  }

  private void map(ClosedWindow closed, List<Lane> lanes, Neighbourhoods neighbourhoods) {

    Function<Tile, int[]> sensors = neighbourhoods.of(closed.brief(), closed.used());
    for (Lane lane : lanes) {
      TileWork work = new TileWork(closed.brief(), closed.used().select(sensors.apply(lane.tile)));
      CompletableFuture<List<Runnable>> mapped =
          lane.last.thenApplyAsync(unused -> lane.map(work), workers);
      // The lane must not keep the results alive once they are delivered.
      lane.last = mapped.thenRun(() -> {});
      pending.add(mapped);
      deliverDownTo(MAX_PENDING);
    }
  }

  private List<Runnable> prepare(List<?> records) {
    return records.stream().map(sink::prepare).toList();
  }

  private void deliverDownTo(int waiting) {
    while (!pending.isEmpty() && (pending.size() > waiting || pending.element().isDone())) {
      pending.remove().join().forEach(Runnable::run);
    }
  }
}
