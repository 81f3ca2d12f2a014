package io.krigestream.window;

import io.krigestream.kriging.analysis.Diagnostics;
import io.krigestream.kriging.analysis.WindowOutcome;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.output.Outbox;
import io.krigestream.reading.Reading;
import io.krigestream.reading.Sensors;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Readings;
import io.krigestream.sensor.Fill;
import io.krigestream.sensor.Findings;
import io.krigestream.settings.FieldConfig;
import io.krigestream.text.Words;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.VersionedSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes what a field says about one window. Each record fits in Kafka, however many sensors. */
public record WindowReports(FieldConfig field, VersionedSettings settings, long end) {
  private static final int MAX_DRAWN = 5000;
  private static final int MAX_NAMED = 10_000;

  /** Seeds the window's random draws. */
  public long seed() {
    return field.name().hashCode() * 0x9E3779B97F4A7C15L + end;
  }

  /** The brief of a window, whose method holds what was chosen for it. */
  public TileBrief brief(boolean closed, String modelId, Method method, WindowModel model) {
    return new TileBrief(
        field.window().timeline().start(end),
        end,
        closed,
        settings.version(),
        modelId,
        field.targets().fingerprint(),
        method,
        settings.tuning().alerts(),
        model,
        settings.tuning().encoding());
  }

  Quality quality(String modelId, Findings sensors, WindowOutcome outcome, int filled) {
    Diagnostics found = outcome.diagnostics();
    List<Quality.Outlier> outliers = new ArrayList<>();
    for (Diagnostics.Outlier outlier : sensors.outliers()) {
      Reading reading = sensors.readings().get(outlier.index());
      Diagnostics.Cause cause = outlier.leftOut();
      outliers.add(
          new Quality.Outlier(
              Sensors.identity(reading),
              reading.value(),
              outlier.expected(),
              outlier.z(),
              cause == null ? null : Words.of(cause)));
    }
    return fitting(
        Math.min(outliers.size(), MAX_NAMED),
        named ->
            new Quality(
                Json.FORMAT,
                field.name(),
                start(),
                Instant.ofEpochMilli(end),
                settings.version(),
                modelId,
                outcome.used().size(),
                found.validated(),
                outcome.model().scale(),
                found.rmse(),
                found.cv1(),
                found.cv2(),
                found.coverage(),
                settings.tuning().method().interval().level(),
                new Quality.Mean(found.mean(), found.meanVariance()),
                outliers.subList(0, named),
                null,
                filled));
  }

  public Readings readings(boolean closed, Findings sensors, List<Fill> fills) {
    int total = Math.max(sensors.readings().size(), fills.size());
    return fitting(
        Math.min(total, MAX_DRAWN), most -> readings(closed, sensors, filled(fills, most), most));
  }

  /** At most so many sensors: the worst outliers, up to half, and the rest evenly spread. */
  private Readings readings(
      boolean closed, Findings sensors, Readings.@Nullable Filled filled, int most) {
    List<Diagnostics.Outlier> outliers = sensors.outliers();
    int total = sensors.readings().size();
    BitSet flagged = new BitSet();
    outliers.forEach(outlier -> flagged.set(outlier.index()));
    BitSet excluded = new BitSet();
    outliers.forEach(outlier -> excluded.set(outlier.index(), outlier.leftOut() != null));
    BitSet drawn = new BitSet();
    outliers.stream().limit(most / 2).forEach(outlier -> drawn.set(outlier.index()));
    int spread = total <= most ? total : most - drawn.cardinality();
    for (int i = 0; i < spread; i++) {
      drawn.set((int) ((long) i * total / spread));
    }
    int[] indices = drawn.stream().toArray();
    List<Reading> chosen = drawn.stream().mapToObj(sensors.readings()::get).toList();

    return new Readings(
        Json.FORMAT,
        field.name(),
        start(),
        Instant.ofEpochMilli(end),
        settings.version(),
        closed,
        total,
        chosen.stream().map(Sensors::identity).toList(),
        chosen.stream().mapToDouble(Reading::x).toArray(),
        chosen.stream().mapToDouble(Reading::y).toArray(),
        chosen.stream().mapToDouble(Reading::value).toArray(),
        marks(flagged, indices),
        excluded.isEmpty() ? null : marks(excluded, indices),
        null,
        filled);
  }

  /** At most so many filled values, evenly spread. */
  private static Readings.@Nullable Filled filled(List<Fill> fills, int most) {
    if (fills.isEmpty()) {
      return null;
    }
    List<Fill> chosen =
        Arrays.stream(Thinning.spread(fills.size(), most)).mapToObj(fills::get).toList();
    return new Readings.Filled(
        fills.size(),
        chosen.stream().map(Fill::sensor).toList(),
        chosen.stream().mapToDouble(Fill::x).toArray(),
        chosen.stream().mapToDouble(Fill::y).toArray(),
        chosen.stream().mapToDouble(Fill::value).toArray(),
        chosen.stream().mapToDouble(Fill::variance).toArray());
  }

  private static boolean[] marks(BitSet marked, int[] indices) {
    boolean[] marks = new boolean[indices.length];
    for (int i = 0; i < indices.length; i++) {
      marks[i] = marked.get(indices[i]);
    }
    return marks;
  }

  Instant start() {
    return Instant.ofEpochMilli(field.window().timeline().start(end));
  }

  /** The record with as many of its entries as fit. A few hundred always do. */
  private static <T> T fitting(int entries, IntFunction<T> withEntries) {
    T record = withEntries.apply(entries);
    return entries <= 200 || Json.write(record).length <= Outbox.MAX_VALUE_BYTES
        ? record
        : fitting(entries * 3 / 4, withEntries);
  }
}
