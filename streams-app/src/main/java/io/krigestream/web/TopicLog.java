package io.krigestream.web;

import io.krigestream.schemas.Topic;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads the committed records of the output topics from any offset. One thread may use it. */
interface TopicLog extends AutoCloseable {
  /** One partition of a topic, and its offsets from {@code first} to just before {@code end}. */
  record Stretch(Topic topic, int partition, long first, long end) {
    Stretch from(long offset) {
      return new Stretch(topic, partition, Math.max(first, offset), end);
    }

    Stretch until(long offset) {
      return new Stretch(topic, partition, first, Math.min(end, offset));
    }
  }

  /** All that a topic holds, in the order of its partitions. */
  List<Stretch> partitions(Topic topic);

  /** The first offset that was published at or after a wall time, or else the stretch's end. */
  long offsetAt(Stretch stretch, long time);

  /** Gives a reader the records in order, for as long as it returns true. */
  void read(Stretch stretch, Predicate<ConsumerRecord<String, byte[]>> reader);

  @Override
  void close();
}
