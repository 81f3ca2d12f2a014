package io.krigestream.window;

import static io.krigestream.settings.WindowSettings.NEVER;

import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.fit.Fit;
import io.krigestream.sensor.SensorLedger;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.WindowSettings;
import io.krigestream.store.Store;
import io.krigestream.time.Timeline;
import io.krigestream.wire.FitLedger;
import io.krigestream.wire.StoredReading;
import io.krigestream.wire.VersionedSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * A field's stored windows, and the order in which they are worked out. The service and {@code
 * batch} both go through here, and differ only in how they know that a window is complete.
 */
public final class WindowStore {
  private static final int MAX_POOLED = 120;

  /** Where windows overlap more than this, only those that tile the time line are kept to pool. */
  private static final int MAX_OVERLAP_KEPT = 8;

  private final FieldConfig field;
  private final Timeline timeline;
  private final Store store;
  private final Panes panes;
  private final SensorLedger sensors;
  private FitLedger ledger;
  private boolean keepsPanes;

  public WindowStore(FieldConfig field, Store store) {
    this.field = field;
    this.timeline = field.window().timeline();
    this.store = store;

    this.sensors = new SensorLedger(field.name(), store);
    byte[] stored = store.get(ledgerKey());
    this.ledger = stored == null ? FitLedger.EMPTY : FitLedger.FORM.decode(stored);
    this.panes = new Panes(store, field.name() + "/pane/", neededAfter());
  }

  public void add(StoredReading entry) {
    panes.add(timeline.firstEnd(entry.reading().time()), entry);
  }

  /** The end of the oldest window that holds readings and has not been worked out. */
  public OptionalLong next() {
    return firstAfter(ledger.reportedThrough());
  }

  /** The end of the oldest window that holds readings and ends after a window's end. */
  public OptionalLong firstAfter(long end) {
    if (end == NEVER) {
      return panes.ends().isEmpty() ? OptionalLong.empty() : OptionalLong.of(panes.ends().first());
    }
    long following = timeline.next(end);
    Long pane = panes.ends().higher(timeline.start(following));
    return pane == null ? OptionalLong.empty() : OptionalLong.of(Math.max(pane, following));
  }

  /** Gathers what the next window needs. The result may then be worked out on any thread. */
  public WindowClosing prepare(
      long end, VersionedSettings settings, WindowSettings.Combine combine) {
    FitState memory = ledger.memoryUnder(settings);
    Fit fit = memory.fit();
    long every = settings.tuning().fitEvery();
    boolean refit =
        fit == null
            || fit.status() == Fit.Status.ROUGH
            || ledger.fittedAt() == NEVER
            || Math.floorDiv(timeline.nominal(end), every)
                > Math.floorDiv(timeline.nominal(ledger.fittedAt()), every);
    List<byte[]> history = refit ? pool(end, settings.tuning().fitHistory()) : List.of();
    List<byte[]> blocks = panes.blocks(timeline.start(end), end);
    return new WindowClosing(
        field,
        settings,
        combine,
        end,
        blocks,
        memory,
        ledger.modelId(),
        refit,
        history,
        null,
        sensors.before(end),
        false);
  }

  /** Gathers the next window's withdrawals, which may then be looked through on any thread. */
  public Supplier<Withdrawn> withdrawn(long end) {
    List<byte[]> blocks = panes.blocks(timeline.start(end), end);
    if (!ReadingLog.mayWithdraw(blocks)) {
      return () -> Withdrawn.NONE;
    }
    return () -> {
      ReadingLog log = ReadingLog.of(blocks);
      return new Withdrawn(
          log.standing().isEmpty(),
          // Of the windows that hold a withdrawal, the first answers for it.
          log.unmatched(0).stream()
              .filter(entry -> timeline.firstEnd(entry.reading().time()) == end)
              .toList());
    };
  }

  /** Records that a window's results have gone out, and drops what no later window needs. */
  public void commit(ClosedWindow closed) {
    long end = closed.brief().windowEnd();
    List<Long> history = new ArrayList<>(ledger.history());
    if (timeline.steps() <= MAX_OVERLAP_KEPT || timeline.nominal(end) % timeline.size() == 0) {
      store.put(historyKey(end), closed.pooled());
      history.add(end);
    }
    long horizon = timeline.before(end, closed.settings().tuning().fitHistory());
    while (!history.isEmpty()
        && (history.get(0) <= horizon || history.size() > MAX_POOLED * MAX_OVERLAP_KEPT)) {
      store.delete(historyKey(history.remove(0)));
    }
    if (closed.sensors() != null) {
      sensors.hold(closed.sensors().after());
    }
    long fittedAt = closed.model() == null ? ledger.fittedAt() : end;
    save(
        new FitLedger(
            end,
            fittedAt,
            closed.brief().modelId(),
            closed.settings().basis(),
            closed.memory(),
            history));
  }

  /** Passes over a window that has no result, so that it does not block the later ones. */
  public void skip(long end) {
    sensors.abandon(end);
    save(
        new FitLedger(
            end,
            ledger.fittedAt(),
            ledger.modelId(),
            ledger.basis(),
            ledger.memory(),
            ledger.history()));
  }

  public Panes panes() {
    return panes;
  }

  public SensorLedger sensors() {
    return sensors;
  }

  public FitLedger ledger() {
    return ledger;
  }

  private void save(FitLedger next) {
    ledger = next;
    store.put(ledgerKey(), FitLedger.FORM.encode(next));
    if (!keepsPanes) {
      panes.dropThrough(neededAfter(), Integer.MAX_VALUE);
      sensors.dropThrough(next.reportedThrough(), Integer.MAX_VALUE);
    }
  }

  /**
   * Says whether a {@link RevisionStore} decides when the panes and sensor records of reported
   * windows go.
   */
  void keepPanes(boolean keep) {
    keepsPanes = keep;
  }

  /**
   * The last reported window stays, since live output falls back on it until the next one closes.
   */
  long neededAfter() {
    return ledger.reportedThrough() == NEVER ? NEVER : timeline.start(ledger.reportedThrough());
  }

  /** The earlier windows of the last {@code span} that do not overlap, newest first. */
  private List<byte[]> pool(long end, long span) {
    List<byte[]> pool = new ArrayList<>();
    long latest = timeline.start(end);
    for (int i = ledger.history().size() - 1; i >= 0 && pool.size() < MAX_POOLED; i--) {
      long earlier = ledger.history().get(i);
      if (earlier <= latest && timeline.between(earlier, end) + timeline.size() <= span) {
        pool.add(store.require(historyKey(earlier)));
        latest = timeline.start(earlier);
      }
    }
    return pool;
  }

  private String ledgerKey() {
    return field.name() + "/ledger";
  }

  private String historyKey(long end) {
    return field.name() + "/history/" + end;
  }
}
