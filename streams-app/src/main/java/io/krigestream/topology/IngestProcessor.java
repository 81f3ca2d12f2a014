package io.krigestream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.ingest.Ingest;
import io.krigestream.ingest.PackingOutbox;
import io.krigestream.input.message.MessageParser;
import io.krigestream.input.message.MqttOrigin;
import io.krigestream.kafka.EndOffsets;
import io.krigestream.kafka.Topics;
import io.krigestream.mqtt.MqttFeed;
import io.krigestream.output.Origin;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import io.krigestream.tuning.SettingsTopic;
import io.krigestream.wire.FieldMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Runs the ingest stage on the partitions of one number, one from each input topic. */
final class IngestProcessor extends Stage {
  private final Resources resources;
  private final Topics topics;
  private final String settingsTopic;
  private final PackingOutbox packs =
      new PackingOutbox(this, () -> context().currentSystemTimeMs());
  private final Ingest ingest;
  private final Map<String, EndOffsets.Cursor> cursors = new HashMap<>();
  private @Nullable Cancellable reports;

  IngestProcessor(Resources resources) {
    this.resources = resources;
    this.topics = new Topics(resources.config());
    this.settingsTopic = topics.settings();
    this.ingest =
        new Ingest(
            new MessageParser(
                resources.config(),
                this::findSensor,
                field -> resources.metrics().field(field).notices()),
            resources.metrics(),
            packs);
  }

  @Override
  public void init(ProcessorContext<byte[], Outbound> context) {
    super.init(context);
    // After an aborted transaction this processor is started again, and its input read again.
    packs.discard();
    BeforeCommit.run(context, packs::flush);
    EndOffsets endOffsets = resources.endOffsets();
    for (String topic : topics.inputs()) {
      cursors.put(
          topic, endOffsets.follow(new TopicPartition(topic, context.taskId().partition())));
    }
    // Each report is due shortly after the ends have been asked for, at whole intervals.
    reports =
        context.schedule(
            Instant.ofEpochMilli(endOffsets.interval() / 5),
            Duration.ofMillis(endOffsets.interval()),
            PunctuationType.WALL_CLOCK_TIME,
            this::reportProgress);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    String topic = source.topic();
    if (topic.equals(settingsTopic)) {
      SettingsTopic.tunedField(context().applicationId(), record.key())
          .ifPresent(field -> packs.pass(field, new FieldMessage.Retuned(record.value()).encode()));
      return;
    }
    MqttOrigin mqtt = mqttOrigin(record.headers());
    Origin whole =
        Origin.of(topic, source.partition(), source.offset(), record.key(), record.value());
    ingest.accept(
        mqtt != null && mqtt.cut() ? whole.markedAsCut() : whole,
        mqtt,
        record.timestamp(),
        resources.endOffsets().partitions(topic),
        context().currentSystemTimeMs());
    cursor(topic).processed(source.offset());
    wake();
  }

  /**
   * Most packs leave here. Those left for a commit cost a request for each task, since the producer
   * is flushed after each.
   */
  @Override
  boolean step(long now) {
    packs.flush();
    return false;
  }

  @Override
  void release() {

    if (reports != null) {
      reports.cancel();
    }
    cursors.values().forEach(EndOffsets.Cursor::close);
    resources.supervisor().retire(this);
  }

  private void reportProgress(long now) {
    resources.supervisor().heartbeat(this, now);
    for (FieldConfig field : resources.config().fields()) {
      for (String topic : topics.inputs(field)) {
        EndOffsets.Progress progress = cursor(topic).progress();
        FieldMessage caughtUp =
            new FieldMessage.CaughtUp(
                topic,
                context().taskId().partition(),
                resources.endOffsets().partitions(topic),
                Math.max(progress.watchedSince(), fedSince(field, topic)),
                progress.readUntil());
        packs.pass(field.name(), caughtUp.encode());
      }
    }
    packs.flush();
  }

  /**
   * Silence proves nothing while MQTT messages cannot come, so the task that has the subscription
   * reports its partition as watched only since then.
   */
  private long fedSince(FieldConfig field, String topic) {
    MqttFeed feed = resources.mqtt();
    boolean fed =
        context().taskId().partition() == Service.MQTT_PARTITION
            && topic.equals(topics.name(Topic.OBSERVATIONS))
            && Objects.requireNonNullElse(field.input().topic(), topic).equals(topic);
    return feed != null && fed ? feed.subscribedSince() : Long.MIN_VALUE;
  }

  private static @Nullable MqttOrigin mqttOrigin(Headers headers) {
    Header topic = headers.lastHeader(MqttOrigin.TOPIC_HEADER);
    if (topic == null || topic.value() == null) {
      return null;
    }
    return new MqttOrigin(
        new String(topic.value(), UTF_8), headers.lastHeader(MqttOrigin.CUT_HEADER) != null);
  }

  private EndOffsets.Cursor cursor(String topic) {
    return Objects.requireNonNull(cursors.get(topic), topic);
  }

  private byte @Nullable [] findSensor(String topic, String sensor) {
    KeyValueStore<String, byte[]> sensors = context().getStateStore(SensorStore.name(topic));
    return sensors.get(sensor);
  }
}
