package io.krigestream.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.metrics.FieldMetrics;
import io.krigestream.output.Outbox;
import io.krigestream.output.Rejections;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import io.krigestream.store.Store;
import io.krigestream.window.ClosedWindow;
import io.krigestream.window.Neighbourhoods;
import io.krigestream.window.RevisionStore;
import io.krigestream.window.SettingsSchedule;
import io.krigestream.window.WindowNotices;
import io.krigestream.window.WindowStore;
import io.krigestream.wire.DispatchCursor;
import io.krigestream.wire.DispatchCursor.Basis;
import io.krigestream.wire.PublishedWindow;
import io.krigestream.wire.StoredReading;
import io.krigestream.wire.VersionedSettings;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works through a field's closed windows in order, each off the stream thread, where a fit cannot
 * outlast a transaction. A window stays stored until the step that publishes it, so one that a
 * crash interrupts is simply worked out again.
 */
final class FinalOutput {
  private static final Logger LOG = LoggerFactory.getLogger(FinalOutput.class);

  /** A window on its way to the tiles. It has a digest if it may be revised. */
  /**
   * What is worked out for a window off the stream thread.
   *
   * @param records the stored form of the sensors' records that it leaves
   */
  private record Mapped(
      ClosedWindow window,
      Dispatch dispatch,
      List<byte[]> records,
      @Nullable WindowDigest digest) {}

  /** A window that has been worked out. It has no map if all its readings were withdrawn. */
  private record Ready(@Nullable Mapped mapped, List<StoredReading> unmatched) {}

  private record Running(long end, Basis basis, CompletableFuture<Ready> job) {}

  private final FieldConfig field;
  private final WindowStore windows;
  private final Store store;
  private final StoredReadings readings;
  private final RevisionStore revisions;
  private final HealthOutput health;

  /** The key of the {@link DispatchCursor}. */
  private final String sentKey;

  private final Executor workers;
  private final FieldMetrics metrics;
  private final Outbox outbox;
  private final byte[] key;
  private final Neighbourhoods neighbourhoods = new Neighbourhoods();
  private final WindowNotices notices;
  private @Nullable Running running;

  FinalOutput(
      FieldConfig field,
      WindowStore windows,
      RevisionStore revisions,
      StoredReadings readings,
      HealthOutput health,
      Field.Host host) {
    this.field = field;
    this.windows = windows;
    this.store = host.store();
    this.health = health;
    this.readings = readings;
    this.revisions = revisions;
    this.sentKey = field.name() + "/sent";
    this.workers = host.workers();
    this.metrics = host.metrics();
    this.outbox = host.outbox();
    this.notices = new WindowNotices(field.name(), LOG::warn);
    this.key = field.name().getBytes(UTF_8);
  }

  boolean busy() {
    return running != null;
  }

  /** Starts the next window if it has closed and none is running. */
  void start(long closedThrough, SettingsSchedule schedule, long now) {
    long end = windows.next().orElse(Long.MAX_VALUE);
    if (running != null || end > closedThrough) {
      return;
    }
    DispatchCursor cursor = cursor();
    Basis basis =
        cursor != null && cursor.basis() != null
            ? cursor.basis()
            : new Basis(schedule.at(end).tuning(), field.window().combine());
    Supplier<ClosedWindow> closing =
        windows.prepare(end, VersionedSettings.of(basis.tuning()), basis.combine()).logged();
    boolean revisable = revisions.active();
    CompletableFuture<Ready> job =
        CompletableFuture.supplyAsync(windows.withdrawn(end), workers)
            .thenApplyAsync(
                withdrawn ->
                    new Ready(
                        withdrawn.all() ? null : map(closing.get(), revisable, now),
                        withdrawn.unmatched()),
                workers);
    running = new Running(end, basis, job);
  }

  /**
   * Publishes more of the running window if it is ready, and tells whether that finished it.
   *
   * @param drawnEnd the latest window whose sensors are on the compacted topic
   */
  boolean collect(long drawnEnd) {
    Running done = running;
    if (done == null || !done.job().isDone()) {
      return false;
    }
    Ready ready;
    try {
      ready = done.job().join();
    } catch (CompletionException e) {
      running = null;
      giveUp(done.end(), e);
      return true;
    }
    Mapped mapped = ready.mapped();
    if (mapped == null) {
      readings.rejectUnmatched(ready.unmatched());
      running = null;
      windows.skip(done.end());
      return true;
    }
    Dispatch dispatch = mapped.dispatch();
    DispatchCursor sent = cursor();
    if (sent == null) {
      readings.rejectUnmatched(ready.unmatched());
      report(mapped.window(), done.end() >= drawnEnd);
    } else {
      dispatch.resumeAfter(sent.tiles());
    }
    if (!dispatch.sendSlice(outbox, 0, (tile, work) -> true)
        || !health.sendSlice(mapped.window(), mapped.records())) {
      store.put(sentKey, new DispatchCursor(dispatch.done(), done.basis()).encode());
      return false;
    }
    if (sent != null) {
      store.delete(sentKey);
    }
    running = null;
    WindowDigest digest = mapped.digest();
    if (digest != null && revisions.active()) {
      revisions.keep(
          mapped.window(), done.basis(), new PublishedWindow(0, digest.whole(), 0, digest.tiles()));
    }
    windows.commit(mapped.window());
    return true;
  }

  private @Nullable DispatchCursor cursor() {
    byte[] stored = store.get(sentKey);
    return stored == null ? null : DispatchCursor.decode(stored);
  }

  private void report(ClosedWindow window, boolean current) {
    notices.tell(window);
    Model model = window.model();
    if (model != null) {
      outbox.publish(Topic.MODELS, key, Json.write(model));
      metrics.fitted(model, window.analysis());
    }
    outbox.publish(Topic.QUALITY, key, Json.write(window.quality()));
    metrics.closed(window.quality());
    byte[] sensors = Json.write(window.readings());
    outbox.publish(Topic.READINGS_FINAL, key, sensors);
    if (current) {
      outbox.publish(Topic.READINGS, key, sensors);
    }
  }

  private Mapped map(ClosedWindow window, boolean revisable, long now) {
    Dispatch dispatch = new Dispatch(field, window.brief(), window.used(), neighbourhoods, now);
    return new Mapped(
        window,
        dispatch,
        window.sensors() == null ? List.of() : window.sensors().after().encode(),
        revisable ? WindowDigest.of(dispatch, window.quality(), window.readings()) : null);
  }

  /** The same window would fail again after a restart, and block every later one. */
  private void giveUp(long end, CompletionException problem) {
    if (problem.getCause() instanceof Error error) {
      throw error;
    }
    LOG.error("Could not work out a window of {}", field.name(), problem.getCause());
    String message =
        "the window that ends at %s could not be worked out: %s"
            .formatted(Instant.ofEpochMilli(end), problem.getCause());
    metrics.rejected(Rejections.unprocessed(field.name(), message, outbox));
    store.delete(sentKey);
    health.abandon();
    windows.skip(end);
  }
}
