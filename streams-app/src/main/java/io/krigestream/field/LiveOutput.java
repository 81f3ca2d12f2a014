package io.krigestream.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.config.FieldConfig;
import io.krigestream.input.Reading;
import io.krigestream.output.Outbox;
import io.krigestream.schemas.Topic;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Paces a field's live updates: when something changed, and never two at once. */
final class LiveOutput {
  private static final Logger LOG = LoggerFactory.getLogger(LiveOutput.class);
  private static final long UNCHANGED = Long.MAX_VALUE;

  /** The sensors' dots are large and need not follow every update. */
  private static final long DRAW_EVERY = 1000;

  /** A field that is further behind than this spends its time on catching up. */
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
  private long drawnEnd = Leaders.NEVER;

  /** When to follow up an update that left its dots or its review for later. */
  private long followUpAt = UNCHANGED;

  LiveOutput(FieldConfig field, Executor workers, Outbox outbox) {
    this.field = field;
    this.workers = workers;
    this.outbox = outbox;
    this.board = new LiveBoard(field.window());
    this.analysis = new LiveAnalysis(field);
  }

  LiveBoard board() {
    return board;
  }

  void add(Reading reading, long receivedAt) {
    board.add(reading);
    touch(receivedAt);
  }

  /** Notes how long the field's latest message had waited for it. */
  void lagging(long millis) {
    lag = millis;
  }

  /** Notes that the next update would differ from the last. */
  void touch(long at) {
    changedAt = Math.min(changedAt, at);
  }

  /** Notes that there is no open window to update. */
  void rest() {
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
    if (!update.dispatch().sendSlice(outbox, this::changed)) {
      return;
    }
    running = null;
    byte[] readings = update.readings();
    if (readings != null && update.end() >= drawnEnd) {
      outbox.publish(Topic.READINGS, field.name().getBytes(UTF_8), readings);
      drawnEnd = update.end();
    }
    followUpAt = readings == null || !update.reviewed() ? now + DRAW_EVERY : UNCHANGED;
  }

  /** Starts an update of the window that ends at {@code end}, if one is due. */
  void start(long end, Settings settings, Ledger ledger, long now) {
    boolean wanted = changedAt != UNCHANGED || now >= followUpAt;
    long pause =
        Math.max(settings.tuning().publishEvery(), lag > BEHIND ? Math.min(lag, LONGEST_PAUSE) : 0);
    if (running != null || !wanted || now - startedAt < pause) {
      return;
    }
    LiveBoard.Snapshot snapshot = board.snapshot(end);
    long waitingSince = Math.min(changedAt, now);
    boolean draw = now - drawnAt >= DRAW_EVERY || end > drawnEnd;
    drawnAt = draw ? now : drawnAt;
    startedAt = now;
    rest();
    running =
        CompletableFuture.supplyAsync(
            () -> analysis.run(snapshot, settings, ledger, waitingSince, draw), workers);
  }

  /** Whether a tile's work differs from what it was last sent, by two hardware checksums. */
  private boolean changed(String tile, byte[] work) {
    CRC32 low = new CRC32();
    CRC32C high = new CRC32C();
    low.update(work);
    high.update(work);
    Long checksum = (high.getValue() << Integer.SIZE) | low.getValue();
    return !checksum.equals(sent.put(tile, checksum));
  }
}
