package io.krigestream.tile;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.output.Outbox;
import io.krigestream.output.Rejections;
import io.krigestream.output.RevisionStamp;
import io.krigestream.schemas.Alert;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.Tuning;
import io.krigestream.wire.TileBrief;
import io.krigestream.wire.TileWork;
import io.krigestream.wire.TileWork.Part;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Maps and serialises one piece of work off the stream thread, which then only publishes it. */
final class TileJob {
  private record Result(Topic current, Topic closed, byte[] key, byte[] value) {}

  private final FieldConfig field;
  private final Part first;
  private final Set<String> raised;
  private final List<Result> results = new ArrayList<>();
  private List<Alert> alerts = List.of();
  private boolean misfit;

  private TileJob(FieldConfig field, Part first, Set<String> raised) {
    this.field = field;
    this.first = first;
    this.raised = raised;
  }

  static TileJob run(FieldConfig field, TileMapper mapper, List<Part> parts, Set<String> raised) {
    TileJob job = new TileJob(field, parts.get(0), raised);
    TileWork work = TileWork.join(parts);
    job.misfit = work.brief().targets() != field.targets().fingerprint();
    if (!job.misfit) {
      job.keep(mapper.map(work), work.brief());
    }
    return job;
  }

  Part first() {
    return first;
  }

  void publish(TileQueue queue, boolean current, Outbox outbox) {
    if (misfit) {
      reportMisfit(field.name(), first, outbox);
    }
    for (Result result : results) {
      if (first.closed()) {
        outbox.publish(result.closed(), result.key(), result.value());
      }
      if (current) {
        outbox.publish(result.current(), result.key(), result.value());
      }
    }
    for (Alert alert : alerts) {
      outbox.publish(Topic.ALERTS, field.name().getBytes(UTF_8), Json.write(alert));
    }
    if (!alerts.isEmpty()) {
      queue.setRaised(raised);
    }
  }

  private void keep(TileMapper.Mapped mapped, TileBrief brief) {
    Surface surface = mapped.surface();
    if (surface != null) {
      keep(
          Topic.SURFACES,
          first.revision() > 0 ? Topic.SURFACES_REVISED : Topic.SURFACES_FINAL,
          surface.tile(),
          brief.encoding() == Tuning.Encoding.BINARY
              ? BinarySurface.write(surface)
              : Json.write(surface));
    }
    for (Prediction prediction : mapped.predictions()) {
      keep(
          Topic.PREDICTIONS,
          first.revision() > 0 ? Topic.PREDICTIONS_REVISED : Topic.PREDICTIONS_FINAL,
          prediction.target(),
          Json.write(prediction));
    }
    if (brief.closed() && first.revision() == 0) {
      alerts = Alerts.judge(mapped.predictions(), brief.alerts(), raised);
    }
  }

  private void keep(Topic current, Topic closed, String id, byte[] value) {
    byte[] key = TileWork.key(field.name(), id).getBytes(UTF_8);
    results.add(
        new Result(
            current,
            closed,
            key,
            first.revision() > 0 ? RevisionStamp.on(value, first.revision()) : value));
  }

  /** Reports a closed window's work that was cut for other targets than the configured ones. */
  static void reportMisfit(String field, Part first, Outbox outbox) {
    if (first.closed() && first.index() == 0) {
      String message =
          "a tile of the window that ends at %s was not mapped, because the targets changed while it waited"
              .formatted(Instant.ofEpochMilli(first.windowEnd()));
      Rejections.unprocessed(field, message, outbox);
    }
  }
}
