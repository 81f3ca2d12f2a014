package io.krigestream.field;

import static io.krigestream.settings.WindowSettings.NEVER;

import io.krigestream.clock.FieldClock;
import io.krigestream.input.message.PositionWatch;
import io.krigestream.input.message.ReadingWatch;
import io.krigestream.metrics.FieldMetrics;
import io.krigestream.output.Outbox;
import io.krigestream.reading.Parsed.Refused;
import io.krigestream.reading.Reading;
import io.krigestream.reading.Reason;
import io.krigestream.reading.Sensors;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.WindowSettings;
import io.krigestream.store.Store;
import io.krigestream.time.Timeline;
import io.krigestream.window.RevisionStore;
import io.krigestream.window.SettingsSchedule;
import io.krigestream.window.WindowStore;
import io.krigestream.wire.FieldMessage;
import io.krigestream.wire.FieldPack;
import io.krigestream.wire.StoredReading;
import io.krigestream.wire.VersionedSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One field of the running service: it admits readings, lets its clock close their windows, and
 * sets the live, final and revised output going. One thread calls it, and no call takes long.
 */
public final class Field implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Field.class);

  /**
   * What a field needs from the process that holds it.
   *
   * @param workers runs its fits and live analyses
   * @param maxWindowBytes the most that one window's stored readings may take
   */
  public record Host(
      Store store, Executor workers, FieldMetrics metrics, Outbox outbox, long maxWindowBytes) {}

  private final String name;
  private final WindowSettings window;
  private final Timeline timeline;
  private final Host host;
  private final WindowStore windows;
  private final SettingsSchedule schedule;
  private final FinalOutput finals;
  private final LiveOutput live;
  private final RevisionStore revisions;
  private final RevisedOutput revised;
  private final HealthOutput health;
  private final StoredReadings readings;
  private final FieldClock clock;
  private final ClockReport report;
  private final ReadingWatch watch;
  private long shownEnd = NEVER;
  private @Nullable PositionWatch positions;

  /** Takes up a field, whose readings come from some topics, where the store says it was left. */
  public Field(FieldConfig field, Set<String> topics, Host host, long now) {
    this.name = field.name();
    this.window = field.window();
    this.timeline = window.timeline();
    this.host = host;
    windows = new WindowStore(field, host.store());
    schedule = new SettingsSchedule(host.store(), field);
    revisions = new RevisionStore(field, host.store(), windows);
    live = new LiveOutput(field, revisions::log, host.workers(), host.outbox());
    readings =
        new StoredReadings(field, windows.panes(), live.board(), host.metrics(), host.outbox());

    revised = new RevisedOutput(field, revisions, readings, host, now);
    health = new HealthOutput(field, windows.sensors(), host);
    finals = new FinalOutput(field, windows, revisions, readings, health, host);
    clock =
        new FieldClock(
            name, field.window(), topics, host.store(), readings, host.maxWindowBytes(), now);
    report = new ClockReport(field, clock, host.metrics(), host.outbox());
    positions = new PositionWatch(field);
    watch = new ReadingWatch(field, host.metrics().notices());
    host.metrics().closedThrough(clock.closedThrough());
    restoreBoard(now);
  }

  /** Takes a record's messages from the ingest stage. */
  public void accept(List<FieldPack.Entry> pack, long now) {
    for (FieldPack.Entry entry : pack) {
      accept(entry.message(), entry.receivedAt(), now);
    }
    windows.panes().save();
    live.lagging(Math.max(now - pack.get(pack.size() - 1).receivedAt(), clock.backlog(now)));
  }

  private void accept(FieldMessage message, long receivedAt, long now) {
    if (message instanceof FieldMessage.Arrived arrived) {
      admit(arrived, receivedAt, now);
    } else if (message instanceof FieldMessage.CaughtUp caughtUp) {
      windows.panes().save();
      advanceClock(caughtUp, now);
    } else if (message instanceof FieldMessage.Retuned retuned) {
      VersionedSettings settings = schedule.change(clock.begun(now), retuned.tuning());
      LOG.info("{} takes settings {} from its next window", name, settings.version());
    }
  }

  /** Stores applied settings for a field that is not configured, in case it returns. */
  public static void retuneAbsent(String field, Store store, FieldMessage.Retuned retuned) {
    SettingsSchedule.replace(store, field, retuned.tuning());
  }

  /** Publishes what has been worked out and starts what is due. Tells whether more is to come. */
  public boolean step(long now) {
    long liveEnd = clock.present(now);
    if (liveEnd > shownEnd) {
      // Readings from slightly ahead of the wall clock become due without any new one arriving.
      shownEnd = liveEnd;
      live.board().advanceTo(liveEnd);
      live.requestUpdate(now);
    }
    if (finals.collect(shownEnd)) {
      schedule.prune(windows.ledger().reportedThrough());
      live.requestUpdate(now);
    }
    finals.start(clock.closedThrough(), schedule, now);
    live.collect(clock.closedThrough(), now);
    if (liveEnd == NEVER || liveEnd < shownEnd) {
      live.cancelRequests();
    } else {
      live.start(liveEnd, schedule.at(liveEnd), windows, now);
    }
    boolean revising = revisions.active() && revise(now);
    return finals.busy() || live.busy() || revising;
  }

  @Override
  public void close() {
    host.metrics().released();
  }

  private void admit(FieldMessage.Arrived arrived, long receivedAt, long now) {
    List<Refused> refusals = new ArrayList<>(0);
    for (Reading reading : arrived.readings()) {
      long pane = timeline.firstEnd(reading.time());
      boolean late = pane <= clock.closedThrough();
      boolean revises = late && pane > revisions.horizon(clock.closedThrough());
      boolean doubted = reading.withdraws() || (!late && clock.doubts(reading));
      if (!reading.withdraws()) {
        clock.hear(arrived, reading, receivedAt, revises);
      }
      Refused refusal = late && !revises ? tooLate(reading) : noRoom(pane, late);
      if (refusal != null) {
        refusals.add(refusal);
        host.metrics().rejected(refusal);
        continue;
      }
      int room = Outbox.MAX_VALUE_BYTES / 2 / arrived.readings().size();
      StoredReading entry =
          new StoredReading(reading, arrived.sent(), doubted ? arrived.origin().cutTo(room) : null);
      host.metrics().accepted();
      if (revises) {
        revised.add(entry, receivedAt, now);
        if (live.board().needs(reading)) {
          // Live output falls back on the window before, where a withdrawn reading must not linger.
          live.add(reading, receivedAt);
        }
        continue;
      }
      windows.panes().append(pane, entry);
      watch.see(reading);
      live.add(reading, receivedAt);
      if (positions != null && !reading.withdraws()) {
        positions.add(reading.x(), reading.y());
      }
    }
    if (!refusals.isEmpty()) {
      arrived.origin().reject(refusals, host.outbox());
    }
  }

  private Refused tooLate(Reading reading) {
    String sensor = Sensors.identity(reading);
    long offset = clock.offset(sensor);
    String revise =
        window.revise() == 0
            ? "with window.revise, a late reading revises its window"
            : "window.revise reaches back to "
                + Instant.ofEpochMilli(revisions.horizon(clock.closedThrough()));
    return new Refused(
        name,
        Reason.LATE,
        "the time is %s, and the windows up to %s have closed; %s"
            .formatted(
                Instant.ofEpochMilli(reading.time()),
                Instant.ofEpochMilli(clock.closedThrough()),
                offset < 0
                    ? revise + "; " + FieldClock.describe(sensor, offset)
                    : "a longer window.grace or window.idle waits longer; " + revise));
  }

  private @Nullable Refused noRoom(long pane, boolean late) {
    long limit = host.maxWindowBytes();
    if (late ? revisions.full(pane, limit) : windows.panes().full(pane, timeline, limit)) {
      return new Refused(
          name,
          Reason.WINDOW_FULL,
          "a window may hold %d MB of readings, an eighth of the heap; shorten window.size or raise -Xmx"
              .formatted(limit >> 20));
    }
    return null;
  }

  /**
   * Final results come first: a revision follows its window's, and waits for the others a while.
   */
  private boolean revise(long now) {
    long closedThrough = clock.closedThrough();
    revised.collect(Math.max(shownEnd, windows.ledger().reportedThrough()), now);
    long finishedThrough = Math.min(closedThrough, windows.next().orElse(Long.MAX_VALUE) - 1);
    boolean busy =
        revised.start(finishedThrough, finals.busy() ? NEVER : clock.readUntil(), schedule, now);
    return revisions.prune(closedThrough) || busy;
  }

  private void advanceClock(FieldMessage.CaughtUp caughtUp, long now) {
    long before = clock.closedThrough();
    readings.nextTurn();
    clock.advance(caughtUp, now);
    if (clock.closedThrough() > before) {
      live.board().advanceTo(timeline.next(clock.closedThrough()));
      host.metrics().closedThrough(clock.closedThrough());
      warnIfMisplaced();
    }
    report.update(windows.next(), now);
    health.followClocks(clock, schedule, now);
  }

  /** Looks once, when the first window closes, whether the readings lie where the targets do. */
  private void warnIfMisplaced() {
    String notice = positions == null ? null : positions.notice();
    if (notice != null) {
      LOG.warn("{}", notice);
    }
    positions = null;
  }

  private void restoreBoard(long now) {
    long begun = clock.begun(now);
    if (begun != NEVER) {
      // Live output may be a window behind the newest that has begun.
      live.board().advanceTo(timeline.start(begun));
      for (long pane :
          readings.panes().tailSet(live.board().horizon(timeline.start(begun)), false)) {
        windows.panes().entries(pane).forEach(entry -> live.add(entry.reading(), now));
      }
      revisions
          .lateAfter(live.board().horizon(timeline.start(begun)))
          .forEach(entry -> live.add(entry.reading(), now));
    } else {
      readings.panes().stream()
          .flatMap(windows.panes()::entries)
          .forEach(entry -> live.add(entry.reading(), now));
    }
  }
}
