package io.krigestream.benchmarks.load;

import io.krigestream.benchmarks.cluster.Cluster;
import io.krigestream.benchmarks.cluster.Instance;
import io.krigestream.benchmarks.cluster.Sensors;
import io.krigestream.benchmarks.cluster.Wait;
import io.krigestream.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;

/** Readings a second into one field, from a backlog, while its windows close and are mapped. */
final class Throughput {
  private static final int SENSORS = 10_000;
  static final int ROUNDS = 300;

  private final int rounds;

  /** With a backlog of so many readings from each sensor. */
  Throughput(int rounds) {
    this.rounds = rounds;
  }

  double ofService(Cluster cluster) {
    fill(cluster);
    Instance instance = cluster.start("only", LoadCommand.HEAP);
    return rate(() -> instance.metric("krigestream_readings_total"));
  }

  double ofForwarder(Cluster cluster) {
    fill(cluster);
    Forwarder.start(cluster);
    try (Consumer<byte[], byte[]> consumer = cluster.clients().consumer(Map.of())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(cluster.topic(Forwarder.OUTPUT)).stream()
              .map(about -> new TopicPartition(about.topic(), about.partition()))
              .toList();
      return rate(
          () -> consumer.endOffsets(partitions).values().stream().mapToLong(end -> end).sum());
    }
  }

  /** Each sensor reports every ten seconds, which makes 300,000 readings to a window. */
  private void fill(Cluster cluster) {
    Sensors sensors = new Sensors(LoadCommand.FIELD, SENSORS, 1);
    String topic = cluster.topic(Topic.OBSERVATIONS);
    try (Producer<byte[], byte[]> producer = cluster.clients().producer()) {
      for (int round = 0; round < rounds; round++) {
        Instant time = LoadCommand.PAST.plusSeconds(10L * round);
        for (int sensor = 0; sensor < SENSORS; sensor++) {
          var unused = producer.send(sensors.read(topic, sensor, time));
        }
      }
    }
  }

  /**
   * From the first reading through to the last, warm-up included. A later start would flatter
   * whichever application lets its first stage run ahead.
   */
  private double rate(DoubleSupplier done) {
    int readings = SENSORS * rounds;
    Wait.until("the first readings", () -> done.getAsDouble() > 0);
    double before = done.getAsDouble();
    long start = System.nanoTime();
    Wait.until(
        "the last readings",
        () -> {
          Wait.millis(250);
          return done.getAsDouble() >= readings;
        });
    return (readings - before) * 1e9 / (System.nanoTime() - start);
  }
}
