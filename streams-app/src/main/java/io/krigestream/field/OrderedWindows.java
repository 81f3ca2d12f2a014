package io.krigestream.field;

import io.krigestream.config.FieldConfig;
import io.krigestream.input.Reading;
import io.krigestream.store.MemoryShelf;
import java.util.function.Consumer;

/** Closes the windows of readings that come in time order, which needs no clock. */
public final class OrderedWindows {
  private final Windows windows;
  private final Settings settings;
  private final Consumer<ClosedWindow> consumer;

  public OrderedWindows(FieldConfig field, Consumer<ClosedWindow> consumer) {
    this.windows = new Windows(field, new MemoryShelf());
    this.settings = Settings.of(field.tuning());
    this.consumer = consumer;
  }

  /** Takes a reading that is no older than the last, and closes the windows before it. */
  public void accept(Reading reading) {
    closeThrough(reading.time());
    windows.add(new Entry(reading, 0, null));
  }

  /** Closes the remaining windows. */
  public void finish() {
    closeThrough(Long.MAX_VALUE - 1);
  }

  private void closeThrough(long time) {
    for (long end = next(); end <= time; end = next()) {
      ClosedWindow closed = windows.prepare(end, settings).get();
      windows.commit(closed);
      consumer.accept(closed);
    }
  }

  private long next() {
    return windows.next().orElse(Long.MAX_VALUE);
  }
}
