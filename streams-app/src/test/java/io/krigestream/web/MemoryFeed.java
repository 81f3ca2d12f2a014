package io.krigestream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;

/** Output topics in memory, each with three partitions, which also feed a board. */
final class MemoryFeed implements Feed, TopicLog {
  private static final int PARTITIONS = 3;

  private record Partition(Topic topic, int number) {}

  private final Board board;
  private final Map<Partition, NavigableMap<Long, ConsumerRecord<String, byte[]>>> records =
      new HashMap<>();
  private long recordsRead;

  MemoryFeed(Board board) {
    this.board = board;
  }

  synchronized void publish(Topic topic, String key, Object message) {
    int number = BuiltInPartitioner.partitionForKey(key.getBytes(UTF_8), PARTITIONS);
    NavigableMap<Long, ConsumerRecord<String, byte[]>> partition = partition(topic, number);
    // The markers of transactions leave gaps between offsets.
    long offset = partition.isEmpty() ? 5 : partition.lastKey() + 1 + partition.size() % 2;
    ConsumerRecord<String, byte[]> record = Boards.record(key, offset, message);
    partition.put(offset, record);
    board.acceptNew(topic, record);
  }

  /** Deletes the first records of a topic's partitions, as retention does. */
  synchronized void expire(Topic topic, int count) {
    for (int i = 0; i < PARTITIONS * count; i++) {
      partition(topic, i % PARTITIONS).pollFirstEntry();
    }
  }

  synchronized long recordsRead() {
    return recordsRead;
  }

  private NavigableMap<Long, ConsumerRecord<String, byte[]>> partition(Topic topic, int number) {
    return records.computeIfAbsent(new Partition(topic, number), unused -> new TreeMap<>());
  }

  @Override
  public synchronized List<Stretch> partitions(Topic topic) {
    List<Stretch> all = new ArrayList<>();
    for (int number = 0; number < PARTITIONS; number++) {
      NavigableMap<Long, ?> partition = partition(topic, number);
      all.add(
          partition.isEmpty()
              ? new Stretch(topic, number, 0, 0)
              : new Stretch(topic, number, partition.firstKey() - 1, partition.lastKey() + 2));
    }
    return all;
  }

  @Override
  public synchronized long offsetAt(Stretch stretch, long time) {
    return partition(stretch.topic(), stretch.partition()).values().stream()
        .filter(record -> record.timestamp() >= time)
        .mapToLong(ConsumerRecord::offset)
        .findFirst()
        .orElse(stretch.end());
  }

  @Override
  public synchronized void read(Stretch stretch, Predicate<ConsumerRecord<String, byte[]>> reader) {
    for (ConsumerRecord<String, byte[]> record :
        partition(stretch.topic(), stretch.partition()).tailMap(stretch.first()).values()) {
      recordsRead++;
      if (record.offset() >= stretch.end() || !reader.test(record)) {
        return;
      }
    }
  }

  @Override
  public boolean connected() {
    return true;
  }

  @Override
  public void attend() {}

  @Override
  public TopicLog log() {
    return this;
  }

  @Override
  public void close() {}
}
