package io.krigestream.web;

import io.krigestream.export.ColourScale;
import io.krigestream.export.Palette;
import io.krigestream.schemas.Clock;
import io.krigestream.text.Words;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a field has to show at the moment.
 *
 * @param silentSeconds the wall time since it last published
 * @param windows the closed windows that are kept, or those around an older one, oldest first
 * @param shown of those, the nearest to the window that was asked about
 * @param surfaceThresholds the thresholds whose maps are published, and not approximated
 * @param legends by layer
 * @param clock what an overdue final result waits for, and the wrong clocks
 */
record FieldStatus(
    String state,
    double silentSeconds,
    @Nullable TimeSpan live,
    List<Closed> windows,
    @Nullable Closed shown,
    double level,
    List<Double> thresholds,
    List<Double> surfaceThresholds,
    Map<String, Legend> legends,
    @Nullable Clock clock) {

  /** A closed window, with the number of its newest revision if it has had one. */
  record Closed(Instant windowStart, Instant windowEnd, @Nullable Integer revision) {}

  /** Colours at even steps from {@code min} to {@code max}, and that of an amount of 0. */
  record Legend(double min, double max, List<String> colours, @Nullable String dry) {}

  /** The status, with the kept windows and the legends for a light page. */
  static FieldStatus of(FieldBoard field, long now) {
    return of(field, now, kept(field), null, null, false);
  }

  /** The status as a request asks for it. */
  static FieldStatus of(Query query, long now) {
    List<Closed> windows =
        query
            .page()
            .map(
                page ->
                    page.windows().values().stream()
                        .map(
                            entry ->
                                new Closed(
                                    entry.window().windowStart(),
                                    entry.window().windowEnd(),
                                    entry.revision()))
                        .toList())
            .orElseGet(() -> kept(query.field()));
    Closed shown = query.time().flatMap(time -> nearest(windows, time)).orElse(null);
    MapFrame old =
        shown == null
            ? null
            : query.old(shown.windowStart()).map(WindowResults::frame).orElse(null);
    return of(query.field(), now, windows, shown, old, query.dark());
  }

  private static Optional<Closed> nearest(List<Closed> windows, Instant time) {
    return windows.stream()
        .reduce((earlier, later) -> later.windowStart().isAfter(time) ? earlier : later);
  }

  private static List<Closed> kept(FieldBoard field) {
    return field.history().whole().entrySet().stream()
        .map(
            kept ->
                new Closed(
                    kept.getKey().windowStart(),
                    kept.getKey().windowEnd(),
                    kept.getValue().revision()))
        .toList();
  }

  private static FieldStatus of(
      FieldBoard field,
      long now,
      List<Closed> windows,
      @Nullable Closed shown,
      @Nullable MapFrame old,
      boolean dark) {
    TimeSpan live = field.live().window().orElse(null);
    long silence = Math.max(0, now - field.lastPublished());
    Freshness state =
        live == null
            ? Freshness.EMPTY
            : Freshness.of(
                field.config().window(),
                now - live.windowEnd().toEpochMilli(),
                silence,
                field.history().pace());
    Map<String, Legend> legends = new LinkedHashMap<>();
    for (MapLayer layer : MapLayer.values()) {
      ColourScale scale = field.scale(layer, old);
      Palette palette = layer.palette(field.quantity(), dark);
      legends.put(
          layer.code(), new Legend(scale.min(), scale.max(), palette.colours(), palette.dry()));
    }
    return new FieldStatus(
        Words.of(state),
        live == null ? Double.NaN : silence / 1000.0,
        live,
        windows,
        shown,
        field.level(),
        field.thresholds(),
        field.surfaceThresholds(),
        legends,
        field.clock());
  }
}
