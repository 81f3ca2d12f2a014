package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;

/** The output topics on the brokers. It connects when it is first used. */
final class BrokerLog implements TopicLog {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final String prefix;
  private final Map<String, Object> settings;
  private @Nullable KafkaConsumer<String, byte[]> consumer;

  BrokerLog(String prefix, Map<String, Object> kafka) {
    this.prefix = prefix;
    settings = BoardFeed.consumerSettings(kafka);
    settings.putAll(BoardFeed.FOR_SEEKING);
  }

  @Override
  public List<Stretch> partitions(Topic topic) {
    String name = topic.name(prefix);
    List<TopicPartition> all =
        IntStream.range(0, consumer().partitionsFor(name, PATIENCE).size())
            .mapToObj(partition -> new TopicPartition(name, partition))
            .toList();
    Map<TopicPartition, Long> firsts = consumer().beginningOffsets(all, PATIENCE);
    Map<TopicPartition, Long> ends = consumer().endOffsets(all, PATIENCE);
    return all.stream()
        .map(
            each ->
                new Stretch(
                    topic,
                    each.partition(),
                    requireNonNull(firsts.get(each)),
                    requireNonNull(ends.get(each))))
        .toList();
  }

  @Override
  public long offsetAt(Stretch stretch, long time) {
    TopicPartition partition = partitionOf(stretch);
    OffsetAndTimestamp found =
        consumer().offsetsForTimes(Map.of(partition, Math.max(0, time)), PATIENCE).get(partition);
    return found == null ? stretch.end() : found.offset();
  }

  @Override
  public void read(Stretch stretch, Predicate<ConsumerRecord<String, byte[]>> reader) {
    TopicPartition partition = partitionOf(stretch);
    KafkaConsumer<String, byte[]> source = consumer();
    source.assign(List.of(partition));
    source.seek(partition, stretch.first());
    Instant deadline = Instant.now().plus(PATIENCE);
    while (source.position(partition, PATIENCE) < stretch.end()) {
      ConsumerRecords<String, byte[]> records = source.poll(POLL);
      for (ConsumerRecord<String, byte[]> record : records) {
        if (record.offset() >= stretch.end() || !reader.test(record)) {
          return;
        }
      }
      if (!records.isEmpty()) {
        deadline = Instant.now().plus(PATIENCE);
      } else if (Instant.now().isAfter(deadline)) {
        throw new TimeoutException("no records came from " + partition);
      }
    }
  }

  private TopicPartition partitionOf(Stretch stretch) {
    return new TopicPartition(stretch.topic().name(prefix), stretch.partition());
  }

  private KafkaConsumer<String, byte[]> consumer() {
    if (consumer == null) {
      consumer =
          new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }
    return consumer;
  }

  @Override
  public void close() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      consumer = null;
    }
  }
}
