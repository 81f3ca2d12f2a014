package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.space.Sample;
import io.krigestream.reading.Reading;
import io.krigestream.settings.FieldConfig;
import io.krigestream.window.ClosedWindow;
import io.krigestream.window.OrderedWindows;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * An automatic field's windows, closed as {@code batch} closes them. Every sensor reports in the
 * first two. Each later one has new values, and another 1% of the sensors is silent and filled in
 * from memory.
 */
final class AutomaticWindows {
  /** Only the first window is fitted, since a refit's map is the one with nothing cached. */
  private static final String SETTINGS = "fit: {every: 3000d}";

  /** Memory fills in no sensor that it has heard only once. */
  private static final int WHOLE_WINDOWS = 2;

  private final Workload workload;
  private final Deque<ClosedWindow> closed = new ArrayDeque<>();
  private final OrderedWindows windows;
  private final FieldConfig field;
  private int day;
  private double closingSeconds;

  AutomaticWindows(Shape shape) {
    workload = new Workload(shape);
    field = workload.config("", SETTINGS).fields().get(0);
    windows = new OrderedWindows(field, closed::add);
  }

  FieldConfig field() {
    return field;
  }

  /** Closes the next window. */
  ClosedWindow next() {
    Sample all = day == 0 ? workload.sample() : workload.changeValues();
    int[] present =
        day < WHOLE_WINDOWS ? IntStream.range(0, all.size()).toArray() : workload.present();
    long time = Duration.ofDays(day++).toMillis();
    for (int i : present) {
      windows.accept(
          new Reading("s" + i, time, all.x()[i], all.y()[i], all.value()[i], 0, new double[0]));
    }
    long start = System.nanoTime();
    windows.finish();
    closingSeconds = (System.nanoTime() - start) / 1e9;
    ClosedWindow window = closed.remove();
    Integer filled = window.quality().filled();
    if ((filled == null ? 0 : filled) < all.size() - present.length) {
      throw new IllegalStateException(
          "%s sensors were silent, but %s filled in"
              .formatted(all.size() - present.length, filled));
    }
    return window;
  }

  /** How long the last window took to close: any fit, the scale, validation, health and fills. */
  double closingSeconds() {
    return closingSeconds;
  }
}
