package io.krigestream.field;

import static io.krigestream.settings.WindowSettings.NEVER;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.output.Outbox;
import io.krigestream.reading.Reading;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import io.krigestream.window.ReadingLog;
import io.krigestream.window.WindowStore;
import io.krigestream.wire.FitLedger;
import io.krigestream.wire.StoredSensors;
import io.krigestream.wire.VersionedSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when a field's open window is mapped again. An update starts when readings have come
 * since the last one, at most every {@code publishEvery}, and never while another is running.
 */
final class LiveOutput {
  private static final Logger LOG = LoggerFactory.getLogger(LiveOutput.class);
  private static final long UNCHANGED = Long.MAX_VALUE;

  /** Milliseconds between records on {@code readings}, which list every sensor and so are large. */
  private static final long READINGS_EVERY = 1000;

  /** A field whose input has waited this many milliseconds pauses its updates to catch up. */
  private static final long BEHIND = 1000;

  private static final long LONGEST_PAUSE = 10_000;

  private final FieldConfig field;
  private final Executor workers;
  private final Outbox outbox;
  private final LiveBoard board;
  private final LiveAnalysis analysis;
  private final Map<String, Long> sent = new HashMap<>();
  private @Nullable CompletableFuture<LiveAnalysis.Update> running;
  private long changedAt = UNCHANGED;
  private long startedAt;
  private long lag;
  private long drawnAt;
  private long drawnEnd = NEVER;

  /**
   * When to make another update though no reading has come. One is owed if the last published no
   * {@code readings} record, or reused an earlier scale and outliers.
   */
  private long followUpAt = UNCHANGED;

  LiveOutput(FieldConfig field, LongFunction<ReadingLog> stored, Executor workers, Outbox outbox) {
    this.field = field;
    this.workers = workers;
    this.outbox = outbox;
    this.board = new LiveBoard(field, stored);
    this.analysis = new LiveAnalysis(field);
  }

  LiveBoard board() {
    return board;
  }

  void add(Reading reading, long receivedAt) {
    board.add(reading);
    requestUpdate(receivedAt);
  }

  /** Notes how far the field is behind its input. */
  void lagging(long millis) {
    lag = millis;
  }

  /** Asks for an update, because of something that happened at a wall time. */
  void requestUpdate(long at) {
    changedAt = Math.min(changedAt, at);
  }

  /** Drops the requests for an update, as when no window is open. */
  void cancelRequests() {
    changedAt = UNCHANGED;
    followUpAt = UNCHANGED;
  }

  boolean busy() {
    return running != null || changedAt != UNCHANGED || followUpAt != UNCHANGED;
  }

  /** Publishes a finished update, unless its window has closed meanwhile. */
  void collect(long closedThrough, long now) {
    CompletableFuture<LiveAnalysis.Update> job = running;
    if (job == null || !job.isDone()) {
      return;
    }
    LiveAnalysis.Update update;
    try {
      update = job.join();
    } catch (CompletionException e) {
      running = null;
      LOG.error("Could not work out a live update of {}", field.name(), e.getCause());
      return;
    }
    if (update.end() <= closedThrough) {
      running = null;
      return;
    }
    if (!update.dispatch().sendSlice(outbox, 0, this::changed)) {
      return;
    }
    running = null;
    byte[] readings = update.readings();
    if (readings != null && update.end() >= drawnEnd) {
      outbox.publish(Topic.READINGS, field.name().getBytes(UTF_8), readings);
      drawnEnd = update.end();
    }
    followUpAt = readings == null || !update.reviewed() ? now + READINGS_EVERY : UNCHANGED;
  }

  /** Starts an update of the window that ends at {@code end}, if one is due. */
  void start(long end, VersionedSettings settings, WindowStore windows, long now) {
    boolean wanted = changedAt != UNCHANGED || now >= followUpAt;
    long pause =
        Math.max(settings.tuning().publishEvery(), lag > BEHIND ? Math.min(lag, LONGEST_PAUSE) : 0);
    if (running != null || !wanted || now - startedAt < pause) {
      return;
    }
    LiveBoard.Snapshot snapshot = board.snapshot(end);
    FitLedger ledger = windows.ledger();
    StoredSensors records = windows.sensors().newest();
    long waitingSince = Math.min(changedAt, now);
    boolean draw = now - drawnAt >= READINGS_EVERY || end > drawnEnd;
    drawnAt = draw ? now : drawnAt;
    startedAt = now;
    cancelRequests();
    running =
        CompletableFuture.supplyAsync(
            () -> analysis.run(snapshot, settings, ledger, records, waitingSince, draw), workers);
  }

  /** Whether a tile's work differs from what it was last sent. */
  private boolean changed(String tile, byte[] work) {
    Long checksum = Dispatch.checksum(work);
    return !checksum.equals(sent.put(tile, checksum));
  }
}
