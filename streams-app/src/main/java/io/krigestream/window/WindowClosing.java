package io.krigestream.window;

import io.krigestream.kriging.analysis.Clustering;
import io.krigestream.kriging.analysis.FitState;
import io.krigestream.kriging.analysis.WindowAnalysis;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.fit.Fit;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import io.krigestream.output.Outbox;
import io.krigestream.schemas.Model;
import io.krigestream.sensor.AnalysedWindow;
import io.krigestream.sensor.FilledWindow;
import io.krigestream.sensor.Findings;
import io.krigestream.sensor.Roster;
import io.krigestream.sensor.SensorReview;
import io.krigestream.sensor.SensorUpdate;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.WindowSettings;
import io.krigestream.wire.Decoder;
import io.krigestream.wire.Encoder;
import io.krigestream.wire.SampleForm;
import io.krigestream.wire.StoredSensors;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.VersionedSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out one closed window. It is a function of these components alone, which is why a replay, a
 * restart and a batch all come to the same result.
 *
 * @param fitted in a revision of a window that was refitted, the memory that it left
 * @param records those of the sensors, as the windows before left them
 * @param revision whether it has closed before, and so leaves those records alone
 */
public record WindowClosing(
    FieldConfig field,
    VersionedSettings settings,
    WindowSettings.Combine combine,
    long end,
    List<byte[]> blocks,
    FitState memory,
    String modelId,
    boolean refit,
    List<byte[]> history,
    @Nullable FitState fitted,
    Supplier<StoredSensors> records,
    boolean revision)
    implements Supplier<ClosedWindow> {

  /**
   * The same work, which says in the log when a refit begins and ends. A batch goes without, since
   * starting the log would take a good part of a short run.
   */
  public Supplier<ClosedWindow> logged() {
    if (!refit) {
      return this;
    }
    return () -> {
      Logger log = LoggerFactory.getLogger(WindowClosing.class);
      log.debug("Refitting {}", field.name());
      ClosedWindow closed = get();
      log.debug("Refitted {} in {} ms", field.name(), closed.analysis().toMillis());
      return closed;
    };
  }

  /** Every step of closing a window, in order. */
  @Override
  public ClosedWindow get() {
    WindowReports reports = new WindowReports(field, settings, end);
    Method method = settings.method();

    Roster roster =
        new Roster(
            records.get(), WindowSensors.combine(Panes.entries(blocks), combine, method), method);
    WindowSensors sensors = WindowSensors.merge(roster.trusted(), method);
    List<Sample> earlier = earlierWindows();
    long started = System.nanoTime();
    WindowOutcome outcome =
        new WindowAnalysis(method, sensors.sample(), memory, reports.seed())
            .judge()
            .reuse(fitted)
            .transform(refit, earlier)
            .fit(refit, earlier)
            .scaleAndValidate();
    Duration took = Duration.ofNanos(System.nanoTime() - started);

    AnalysedWindow analysed =
        new AnalysedWindow(roster, method, outcome.method(), outcome.model(), outcome.used());
    Findings findings = Findings.of(analysed, sensors.readings(), outcome.diagnostics().outliers());
    FilledWindow filled = new FilledWindow(analysed, end);
    SensorUpdate update =
        revision
            ? null
            : SensorReview.of(analysed, findings, filled, reports.start().toEpochMilli(), end);
    return forTiles(reports, outcome, took, findings, filled, update);
  }

  private List<Sample> earlierWindows() {
    return history.stream().map(stored -> SampleForm.read(Decoder.versioned(stored))).toList();
  }

  private ClosedWindow forTiles(
      WindowReports reports,
      WindowOutcome outcome,
      Duration took,
      Findings findings,
      FilledWindow filled,
      @Nullable SensorUpdate update) {
    Fit fit = outcome.memory().fit();
    String id = refit ? field.name() + "@" + Instant.ofEpochMilli(end) : modelId;
    TileBrief brief = reports.brief(true, id, filled.method(), outcome.model());
    Model model = refit && fit != null ? ModelReport.of(brief, field.name(), fit) : null;
    return new ClosedWindow(
        settings,
        brief,
        filled.mapped(),
        model,
        reports.quality(id, findings, outcome, filled.mapped().size() - outcome.used().size()),
        reports.readings(true, findings, filled.fills()),
        outcome.memory(),
        stored(outcome.pooled()),
        took,
        LeftOut.of(findings),
        refit && Clustering.makesCliffs(settings.method(), outcome.used()),
        update);
  }

  /** Thins a sample further if it has so many covariates that it would not fit in one value. */
  private static byte[] stored(Sample pooled) {
    byte[] bytes = SampleForm.write(pooled, Encoder.versioned()).toBytes();
    return bytes.length <= Outbox.MAX_VALUE_BYTES
        ? bytes
        : stored(pooled.select(IntStream.range(0, pooled.size() / 2).map(i -> 2 * i).toArray()));
  }
}
