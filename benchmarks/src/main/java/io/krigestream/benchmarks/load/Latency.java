package io.krigestream.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.benchmarks.cluster.Cluster;
import io.krigestream.benchmarks.cluster.Sensors;
import io.krigestream.benchmarks.cluster.Wait;
import io.krigestream.kafka.TopicReader;
import io.krigestream.kriging.space.Grid;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;

/**
 * The time from sending a reading until a {@code read_committed} consumer has it in a live surface.
 * A probe sensor stands on a cell's centre, where the prediction is its reading, and counts
 * upwards.
 */
final class Latency {
  /** A window closes during the run, and only the probe's latest reading counts. */
  static final String SETTINGS =
      LoadCommand.settings(100_000, "") + "    window: {size: 1m, grace: 5s, combine: latest}\n";

  static final int TICKS = 4500;

  private static final int TICK_MILLIS = 20;
  private static final int READINGS_PER_TICK = 20;
  private static final double BASE = 20;
  private static final double STEP = 1e-4;

  private final Cluster cluster;
  private final int ticks;
  private final AtomicLongArray sentAt;
  private final double[] millis;
  private int seen;

  private Latency(Cluster cluster, int ticks) {
    this.cluster = cluster;
    this.ticks = ticks;
    sentAt = new AtomicLongArray(ticks);
    millis = new double[ticks];
  }

  /** The sorted times in milliseconds, but for the first third of the ticks, which warms up. */
  static double[] ofService(Cluster cluster, int ticks) {
    cluster.start("only", LoadCommand.HEAP).awaitReady();
    return new Latency(cluster, ticks).measure(Topic.SURFACES, Latency::mappedProbe);
  }

  /** The same until the forwarder has passed the reading on. */
  static double[] ofForwarder(Cluster cluster, int ticks) {
    Forwarder.start(cluster);
    return new Latency(cluster, ticks).measure(Forwarder.OUTPUT, Latency::forwardedProbe);
  }

  private double[] measure(Topic output, ToDoubleFunction<ConsumerRecord<byte[], byte[]>> probe) {
    try (TopicReader reader = cluster.reader(output)) {
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(this::send, task -> new Thread(task).start());
      long deadline = System.nanoTime() + Duration.ofMillis(2L * TICKS * TICK_MILLIS).toNanos();
      while (seen < ticks) {
        reader.poll(Duration.ofMillis(100), record -> note(probe.applyAsDouble(record)));
        if (System.nanoTime() > deadline) {
          throw new IllegalStateException("only " + seen + " probes came through");
        }
      }
      sending.join();
    }
    double[] measured = Arrays.copyOfRange(millis, ticks / 3, ticks);
    Arrays.sort(measured);
    return measured;
  }

  /** A value answers its own probe and all earlier ones, which it has replaced. */
  private void note(double value) {
    long now = System.nanoTime();
    while (seen < ticks && sentAt.get(seen) != 0 && value > BASE + (seen - 0.5) * STEP) {
      millis[seen] = (now - sentAt.get(seen)) / 1e6;
      seen++;
    }
  }

  private void send() {
    Sensors sensors = new Sensors(LoadCommand.FIELD, 10_000, 1);
    Grid grid = Objects.requireNonNull(cluster.config().fields().get(0).targets().grid());
    String topic = cluster.topic(Topic.OBSERVATIONS);
    long start = System.currentTimeMillis();
    try (Producer<byte[], byte[]> producer = cluster.clients().producer()) {
      for (int tick = 0; tick < ticks; tick++) {
        Wait.millis(start + (long) tick * TICK_MILLIS - System.currentTimeMillis());
        Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
        sentAt.set(tick, System.nanoTime());
        var unused =
            producer.send(
                sensors.reading(topic, "probe", now, grid.x(0), grid.y(0), BASE + tick * STEP));
        for (int i = 0; i < READINGS_PER_TICK; i++) {
          unused =
              producer.send(
                  sensors.read(topic, (tick * READINGS_PER_TICK + i) % sensors.count(), now));
        }
      }
    }
  }

  private static double forwardedProbe(ConsumerRecord<byte[], byte[]> record) {
    JsonNode reading = Json.read(record.value(), JsonNode.class);
    return reading.path("sensor").asText().equals("probe")
        ? reading.path("value").asDouble()
        : Double.NaN;
  }

  private static double mappedProbe(ConsumerRecord<byte[], byte[]> record) {
    boolean corner = new String(record.key(), UTF_8).endsWith("/0-0");
    return corner ? Json.read(record.value(), Surface.class).value()[0] : Double.NaN;
  }

  static double percentile(double[] sorted, int percent) {
    return sorted[(sorted.length * percent + 99) / 100 - 1];
  }
}
