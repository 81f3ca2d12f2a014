package io.krigestream.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of some topics from their beginning, without a consumer group. */
public final class TopicReader implements AutoCloseable {
  private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;

  public TopicReader(Clients clients, Collection<String> topics) {
    consumer = clients.consumer(Map.of("fetch.max.wait.ms", 100));
    partitions =
        topics.stream()
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(about -> new TopicPartition(about.topic(), about.partition()))
            .toList();
    consumer.assign(partitions);
  }

  /** Skips all that has been written so far. */
  public void skipToEnd() {
    consumer.endOffsets(partitions).forEach(consumer::seek);
  }

  /** Visits the next records, waiting a while if there are none. */
  public void poll(Duration wait, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    consumer.poll(wait).forEach(visitor);
  }

  /** Visits all that has been committed by now. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    consumer
        .endOffsets(partitions)
        .forEach(
            (partition, end) -> {
              while (consumer.position(partition) < end) {
                poll(Duration.ofMillis(100), visitor);
              }
            });
  }

  @Override
  public void close() {
    consumer.close();
  }
}
