package io.krigestream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.output.Outbox;
import io.krigestream.schemas.Topic;
import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Adapts a stage to Kafka Streams: it is the stage's outbox, and calls it while it has work. */
abstract class Stage extends ContextualProcessor<byte[], byte[], byte[], Outbound>
    implements Outbox {
  private static final Duration PULSE = Duration.ofMillis(5);

  private @Nullable Cancellable pulse;
  private long passed;

  /** Lets the stage publish finished work and start more. Tells whether to call again soon. */
  boolean step(long now) {
    return false;
  }

  /** Starts the calls to {@link #step}. They stop when idle, since each one forces a commit. */
  final void wake() {
    if (pulse == null) {
      pulse = context().schedule(PULSE, PunctuationType.WALL_CLOCK_TIME, this::beat);
    }
  }

  /** How many messages have been handed to the next stage. */
  final long passed() {
    return passed;
  }

  /** Forgets all. After an aborted transaction the same processor is started again. */
  abstract void release();

  @Override
  public final void close() {
    rest();
    release();
  }

  @Override
  public final void publish(Topic topic, byte @Nullable [] key, byte @Nullable [] value) {
    forward(key, new Outbound(topic, value));
  }

  @Override
  public final void pass(String key, byte[] message) {
    passed++;
    forward(key.getBytes(UTF_8), new Outbound(null, message));
  }

  private void beat(long now) {
    if (!step(now)) {
      rest();
    }
  }

  private void rest() {
    if (pulse != null) {
      pulse.cancel();
      pulse = null;
    }
  }

  /** Records carry wall time, since a broker deletes old timestamps and refuses future ones. */
  private void forward(byte @Nullable [] key, Outbound outbound) {
    context().forward(new Record<>(key, outbound, context().currentSystemTimeMs()));
  }
}
