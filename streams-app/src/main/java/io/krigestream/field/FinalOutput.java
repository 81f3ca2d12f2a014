package io.krigestream.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.config.FieldConfig;
import io.krigestream.input.Parsed.Refused;
import io.krigestream.input.Reason;
import io.krigestream.metrics.FieldMetrics;
import io.krigestream.output.Outbox;
import io.krigestream.output.Rejections;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works through a field's closed windows in order, each off the stream thread, where a fit cannot
 * outlast a transaction. A window stays stored until the step that publishes it, so one that a
 * crash interrupts is simply worked out again.
 */
final class FinalOutput {
  private static final Logger LOG = LoggerFactory.getLogger(FinalOutput.class);

  private record Ready(ClosedWindow window, Dispatch dispatch) {}

  private record Running(long end, CompletableFuture<Ready> job) {}

  private final FieldConfig field;
  private final Windows windows;
  private final Executor workers;
  private final FieldMetrics metrics;
  private final Outbox outbox;
  private final byte[] key;
  private final Neighbourhoods neighbourhoods = new Neighbourhoods();
  private @Nullable Running running;

  FinalOutput(
      FieldConfig field, Windows windows, Executor workers, FieldMetrics metrics, Outbox outbox) {
    this.field = field;
    this.windows = windows;
    this.workers = workers;
    this.metrics = metrics;
    this.outbox = outbox;
    this.key = field.name().getBytes(UTF_8);
  }

  boolean busy() {
    return running != null;
  }

  /** Starts the next window if it has closed and none is running. */
  void start(long closedThrough, Schedule schedule, long now) {
    long end = windows.next().orElse(Long.MAX_VALUE);
    if (running == null && end <= closedThrough) {
      CompletableFuture<Ready> job =
          CompletableFuture.supplyAsync(windows.prepare(end, schedule.at(end)), workers)
              .thenApplyAsync(window -> new Ready(window, dispatch(window, now)), workers);
      running = new Running(end, job);
    }
  }

  /**
   * Publishes the running window if it is ready, and tells whether it was.
   *
   * @param drawnEnd the latest window whose sensors are on the compacted topic
   */
  boolean collect(long drawnEnd) {
    Running done = running;
    if (done == null || !done.job().isDone()) {
      return false;
    }
    running = null;
    Ready ready;
    try {
      ready = done.job().join();
    } catch (CompletionException e) {
      giveUp(done.end(), e);
      return true;
    }
    ClosedWindow window = ready.window();
    Model model = window.model();
    if (model != null) {
      outbox.publish(Topic.MODELS, key, Json.write(model));
      metrics.fitted(model, window.analysis());
    }
    outbox.publish(Topic.QUALITY, key, Json.write(window.quality()));
    byte[] readings = Json.write(window.readings());
    outbox.publish(Topic.READINGS_FINAL, key, readings);
    if (done.end() >= drawnEnd) {
      outbox.publish(Topic.READINGS, key, readings);
    }
    ready.dispatch().send(outbox);
    windows.commit(window);
    metrics.closed(window.quality());
    return true;
  }

  private Dispatch dispatch(ClosedWindow window, long now) {
    return Dispatch.of(
        field,
        window.brief(),
        neighbourhoods.of(window.brief(), window.used()),
        now,
        (tile, work) -> true);
  }

  /** The same window would fail again after a restart, and block every later one. */
  private void giveUp(long end, CompletionException problem) {
    if (problem.getCause() instanceof Error error) {
      throw error;
    }
    LOG.error("Could not work out a window of {}", field.name(), problem.getCause());
    String message =
        "the window that ends at %s could not be worked out: %s"
            .formatted(Instant.ofEpochMilli(end), problem.getCause());
    Refused refusal = new Refused(field.name(), Reason.UNPROCESSED, message);
    Rejections.encode(List.of(refusal), Rejections.Source.NOWHERE, new byte[0], false)
        .forEach(rejected -> outbox.publish(Topic.REJECTED, key, rejected));
    metrics.rejected(refusal);
    windows.skip(end);
  }
}
