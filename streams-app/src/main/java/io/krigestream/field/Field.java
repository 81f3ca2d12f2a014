package io.krigestream.field;

import static io.krigestream.field.Leaders.NEVER;

import io.krigestream.config.FieldConfig;
import io.krigestream.config.WindowSettings;
import io.krigestream.ingest.Ingested;
import io.krigestream.ingest.Origin;
import io.krigestream.input.Parsed.Refused;
import io.krigestream.input.Reading;
import io.krigestream.input.Reason;
import io.krigestream.input.Whereabouts;
import io.krigestream.metrics.FieldMetrics;
import io.krigestream.output.Outbox;
import io.krigestream.store.Shelf;
import io.krigestream.store.StoredJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One field of the running service: it decides what is late and when windows close, and sets their
 * live and final output going. One thread calls it, and no call takes long.
 */
public final class Field implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Field.class);

  /** Closing a window holds its readings in memory, at about three times their stored size. */
  private static final long MAX_WINDOW_BYTES = Runtime.getRuntime().maxMemory() / 8;

  /**
   * The stored part of the field's clock.
   *
   * @param closedThrough no window that ends at or before this takes more readings
   */
  record Progress(long closedThrough, Frontier frontier) {}

  private final String name;
  private final WindowSettings window;
  private final Shelf shelf;
  private final FieldMetrics metrics;
  private final Outbox outbox;
  private final Windows windows;
  private final Panes panes;
  private final Schedule schedule;
  private final FieldClock clock;
  private final FinalOutput finals;
  private final LiveOutput live;
  private Progress progress;
  private long shownEnd = NEVER;
  private @Nullable Whereabouts whereabouts;

  /** Takes up a field, whose readings come from some topics, where the shelf says it was left. */
  public Field(
      FieldConfig field,
      Set<String> topics,
      Shelf shelf,
      Executor workers,
      FieldMetrics metrics,
      Outbox outbox,
      long now) {
    this.name = field.name();
    this.window = field.window();
    this.shelf = shelf;
    this.metrics = metrics;
    this.outbox = outbox;
    windows = new Windows(field, shelf);
    panes = windows.panes();
    schedule = new Schedule(shelf, field);
    clock = new FieldClock(window, topics);
    finals = new FinalOutput(field, windows, shelf, workers, metrics, outbox);
    live = new LiveOutput(field, workers, outbox);
    byte[] stored = shelf.get(name + "/progress");
    progress =
        stored == null
            ? new Progress(NEVER, Frontier.NONE)
            : StoredJson.readVersioned(stored, Progress.class);
    metrics.closedThrough(progress.closedThrough());
    whereabouts = new Whereabouts(field);
    restoreBoard(now);
  }

  /**
   * Takes a message from the ingest stage.
   *
   * @param receivedAt the wall time at which that stage wrote it
   */
  public void accept(Ingested message, long receivedAt, long now) {
    live.lagging(now - receivedAt);
    if (message instanceof Ingested.Arrived arrived) {
      admit(arrived, receivedAt, now);
    } else if (message instanceof Ingested.CaughtUp caughtUp) {
      clock
          .partition(caughtUp.topic(), caughtUp.partition(), caughtUp.partitions())
          .caughtUp(caughtUp.watchedSince(), caughtUp.readUntil());
      closeIfQuiet(now);
    } else if (message instanceof Ingested.Retuned retuned) {
      long begun = Math.max(progress.closedThrough(), newestBelieved(now));
      Settings settings = schedule.change(begun, retuned.tuning());
      LOG.info("{} takes settings {} from its next window", name, settings.version());
    }
  }

  /** Stores applied settings for a field that is not configured, in case it returns. */
  public static void retuneAbsent(String field, Shelf shelf, Ingested.Retuned retuned) {
    Schedule.replace(shelf, field, retuned.tuning());
  }

  /** Publishes what has been worked out and starts what is due. Tells whether more is to come. */
  public boolean step(long now) {
    FieldClock.Backlog backlog = backlog(now);
    if (backlog != null) {
      closeThrough(clock.passedThrough(backlog, now));
    }
    long liveEnd = liveEnd(now);
    if (liveEnd > shownEnd) {
      // Readings from slightly ahead of the wall clock become due without any new one arriving.
      shownEnd = liveEnd;
      live.touch(now);
    }
    if (finals.collect(shownEnd)) {
      schedule.prune(windows.ledger().reportedThrough());
      live.touch(now);
    }
    finals.start(progress.closedThrough(), schedule, now);

    live.collect(progress.closedThrough(), now);
    if (liveEnd == NEVER) {
      live.rest();
    } else {
      live.start(liveEnd, schedule.at(liveEnd), windows.ledger(), now);
    }
    return finals.busy() || live.busy();
  }

  @Override
  public void close() {
    metrics.released();
  }

  private void admit(Ingested.Arrived arrived, long receivedAt, long now) {
    Partition source =
        clock.partition(
            arrived.origin().topic(), arrived.origin().partition(), arrived.partitions());
    List<Refused> refusals = new ArrayList<>(0);
    for (Reading reading : arrived.readings()) {
      long pane = window.firstEnd(reading.time());
      Refused refusal = refusal(reading, pane);
      if (refusal != null) {
        refusals.add(refusal);
        metrics.rejected(refusal);
        continue;
      }
      String sensor = Sensors.identity(reading);
      clock.onReading(source, sensor, reading.time());
      advanceFrontier(sensor, pane, now);
      Origin origin = null;
      if (pane > believedUpTo(now) || !progress.frontier().panes().corroborated()) {
        origin = arrived.origin().cutTo(Outbox.MAX_VALUE_BYTES / 2 / arrived.readings().size());
      }
      windows.add(new Entry(reading, arrived.sent(), origin));
      live.add(reading, receivedAt);
      metrics.accepted();
      if (whereabouts != null) {
        whereabouts.add(reading.x(), reading.y());
      }
    }
    if (!refusals.isEmpty()) {
      arrived.origin().reject(refusals, outbox);
    }
  }

  private @Nullable Refused refusal(Reading reading, long pane) {
    if (pane <= progress.closedThrough()) {
      return new Refused(
          name,
          Reason.LATE,
          "the time is %s, and the windows up to %s have closed; a longer window.grace or window.idle waits longer"
              .formatted(
                  Instant.ofEpochMilli(reading.time()),
                  Instant.ofEpochMilli(progress.closedThrough())));
    }
    if (panes.fill(pane - window.size(), pane, MAX_WINDOW_BYTES)) {
      return new Refused(
          name,
          Reason.WINDOW_FULL,
          "a window may hold %d MB of readings, an eighth of the heap; shorten window.size or raise -Xmx"
              .formatted(MAX_WINDOW_BYTES >> 20));
    }
    return null;
  }

  private void advanceFrontier(String sensor, long pane, long now) {
    Frontier before = progress.frontier();
    Frontier after = before.with(sensor, pane, window, now);
    if (!after.equals(before)) {
      save(new Progress(progress.closedThrough(), after));
      if (after.panes().corroborated()) {
        live.board().advanceTo(Math.min(after.panes().second(), window.firstEnd(now)));
      }
    }
  }

  private void closeIfQuiet(long now) {
    FieldClock.Backlog backlog = backlog(now);
    if (backlog != null) {
      FieldClock.Verdict verdict = clock.judgeQuiet(backlog, now);
      rejectStrays(verdict.settledThrough(), now);
      closeThrough(verdict.closeThrough());
    }
  }

  /** Rejects what one sensor sent far ahead of all others. Closing it would make them late. */
  private void rejectStrays(long settledThrough, long now) {
    long believed = believedUpTo(now);
    if (settledThrough <= believed) {
      return;
    }
    for (long pane : List.copyOf(panes.ends().subSet(believed, false, settledThrough, true))) {
      for (Entry entry : Panes.entries(panes.blocks(pane - 1, pane))) {
        String message =
            "the time is %s, but no other sensor has got beyond %s; check this sensor's clock"
                .formatted(
                    Instant.ofEpochMilli(entry.reading().time()),
                    Instant.ofEpochMilli(progress.frontier().panes().second()));
        Origin origin = entry.origin();
        if (origin != null) {
          Refused refusal = new Refused(name, Reason.FUTURE, message);
          origin.reject(List.of(refusal), outbox);
          metrics.rejected(refusal);
        }
      }
      panes.drop(pane);
      live.board().drop(pane);
    }
    // What has been rejected must not vouch for the next wrong clock.
    long newest = panes.ends().isEmpty() ? NEVER : panes.ends().last();
    clock.discredit(progress.frontier().panes().sensor());
    save(new Progress(progress.closedThrough(), progress.frontier().trimmedTo(newest)));
  }

  private void closeThrough(long end) {
    if (end > progress.closedThrough()) {
      save(new Progress(end, progress.frontier()));
      live.board().advanceTo(end + window.step());
      metrics.closedThrough(end);
      warnIfMisplaced();
    }
  }

  /** Looks once, when the first window closes, whether the readings lie where the targets do. */
  private void warnIfMisplaced() {
    String notice = whereabouts == null ? null : whereabouts.notice();
    if (notice != null) {
      LOG.warn("{}", notice);
    }
    whereabouts = null;
  }

  /** The open windows that hold readings, or null if there are none. */
  private FieldClock.@Nullable Backlog backlog(long now) {
    long oldest = windows.firstAfter(progress.closedThrough()).orElse(NEVER);
    if (oldest == NEVER) {
      return null;
    }
    long ripe = clock.lastEndBefore(now);
    Long pane = panes.ends().floor(Math.min(ripe, believedUpTo(now)));
    long closable = pane == null ? NEVER : Math.min(ripe, window.lastEnd(pane - 1));
    return new FieldClock.Backlog(oldest, panes.ends().last(), closable, progress.frontier());
  }

  /** The end of the window that live output shows, or {@code NEVER} if none is open. */
  private long liveEnd(long now) {
    long believed = newestBelieved(now);
    if (progress.frontier().panes().corroborated() && believed > progress.closedThrough()) {
      return believed;
    }
    // Live output never goes back to an earlier window, so one sensor alone is shown only if
    // nothing else is open and the wall clock bears it out.
    Long lone = panes.ends().floor(window.firstEnd(now));
    return lone != null && lone >= now - window.size() && lone > progress.closedThrough()
        ? lone
        : NEVER;
  }

  private long newestBelieved(long now) {
    Long pane = panes.ends().floor(Math.min(believedUpTo(now), window.firstEnd(now)));
    return pane == null ? NEVER : pane;
  }

  private long believedUpTo(long now) {
    return Math.max(progress.frontier().limit(window, now), progress.closedThrough());
  }

  private void restoreBoard(long now) {
    long second = progress.frontier().panes().second();
    long reached = Math.max(Math.min(second, window.firstEnd(now)), progress.closedThrough());
    long horizon = NEVER;
    if (reached != NEVER) {
      live.board().advanceTo(reached);
      horizon = live.board().horizon(reached);
    }
    for (long pane : panes.ends().tailSet(horizon, false)) {
      Panes.entries(panes.blocks(pane - 1, pane)).forEach(entry -> live.add(entry.reading(), now));
    }
  }

  private void save(Progress next) {
    progress = next;
    shelf.put(name + "/progress", StoredJson.writeVersioned(next));
  }
}
