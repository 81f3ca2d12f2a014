package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Fills the board with what was published before the start. It reads each topic backwards, in
 * blocks that double, and stops when it has enough, so the time to the first map does not depend on
 * how long the topics are.
 */
final class Backfill {
  private static final long FIRST_BLOCK = 16;
  private static final long LONGEST_BLOCK = 8192;
  private static final long SMALL_TOPIC_BYTES = 4 << 20;
  private static final long REJECTED_BYTES = 64 << 10;
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Set<Topic> FINALS =
      Set.of(Topic.SURFACES_FINAL, Topic.PREDICTIONS_FINAL, Topic.READINGS_FINAL);

  /** How far apart the parts of one window may have been published. */
  static final Duration SPREAD = Duration.ofHours(1);

  private final Consumer<String, byte[]> consumer;
  private final Board board;
  private final List<Unread> topics = new ArrayList<>();

  /** The part of a topic that lies before all that has been read. */
  private static final class Unread {
    final Topic topic;
    final Map<TopicPartition, Long> ends;
    long block = FIRST_BLOCK;
    long recordsRead;
    long bytesRead;

    /** The latest timestamp in the block that was read last. */
    long blockTime;

    Unread(Topic topic, Map<TopicPartition, Long> ends) {
      this.topic = topic;
      this.ends = new HashMap<>(ends);
    }
  }

  /** Prepares to read what lies before the given offsets. */
  Backfill(
      Consumer<String, byte[]> consumer, Board board, Map<Topic, Map<TopicPartition, Long>> ends) {
    this.consumer = consumer;
    this.board = board;
    ends.forEach((topic, offsets) -> topics.add(new Unread(topic, offsets)));
  }

  /** Reads until it has enough. After a failure, another call carries on where this one stopped. */
  void run() {
    while (!topics.isEmpty()) {
      for (Unread unread : topics) {
        readBlock(unread);
      }
      topics.removeIf(unread -> unread.ends.isEmpty() || hasEnough(unread));
    }
  }

  private boolean hasEnough(Unread unread) {
    return switch (unread.topic) {
      case SURFACES, PREDICTIONS, READINGS, CLOCK -> !board.lacksKeys(unread.topic);
      case SURFACES_FINAL -> fillsHistory(unread, layout -> layout.tiles().size());
      case PREDICTIONS_FINAL -> fillsHistory(unread, layout -> layout.places().size());
      case READINGS_FINAL -> fillsHistory(unread, layout -> 1);
      case SURFACES_REVISED, PREDICTIONS_REVISED, READINGS_REVISED, QUALITY_REVISED ->
          predatesHistory(unread);
      // A sensor's last record may be as old as the topic, which compaction keeps short.
      case HEALTH -> false;
      case REJECTED -> unread.bytesRead > REJECTED_BYTES;
      default -> unread.bytesRead > SMALL_TOPIC_BYTES;
    };
  }

  /**
   * Revisions of old windows may lie among those of the kept ones, so no count of them is enough.
   */
  private boolean predatesHistory(Unread unread) {
    return topics.stream().noneMatch(other -> FINALS.contains(other.topic))
        && board.fields().stream()
            .allMatch(
                field -> unread.blockTime + SPREAD.toMillis() < field.history().firstPublished());
  }

  /** It reads twice what the history holds, since partitions and fields are never quite even. */
  private boolean fillsHistory(Unread unread, ToLongFunction<TargetLayout> recordsPerWindow) {
    long perWindow =
        board.fields().stream().map(FieldBoard::layout).mapToLong(recordsPerWindow).sum();
    return unread.recordsRead >= 2 * History.MOST_WINDOWS * perWindow
        || unread.bytesRead > 2 * board.historyBytes();
  }

  private void readBlock(Unread unread) {
    unread.blockTime = 0;
    Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(unread.ends.keySet());
    Map<TopicPartition, Long> starts = new HashMap<>();
    beginnings.forEach(
        (partition, beginning) -> {
          long end = requireNonNull(unread.ends.get(partition));
          if (end > beginning) {
            starts.put(partition, Math.max(beginning, end - unread.block));
          }
        });
    if (!starts.isEmpty()) {
      consumer.assign(starts.keySet());
      starts.forEach(consumer::seek);
      readToEnds(unread, new HashSet<>(starts.keySet()));
    }
    unread.ends.clear();
    unread.ends.putAll(starts);
    unread.block = Math.min(2 * unread.block, LONGEST_BLOCK);
  }

  private void readToEnds(Unread unread, Set<TopicPartition> reading) {
    consumer.resume(reading);
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!reading.isEmpty()) {
      ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
      for (TopicPartition partition : List.copyOf(reading)) {
        long end = requireNonNull(unread.ends.get(partition));
        for (ConsumerRecord<String, byte[]> record : records.records(partition)) {
          if (record.offset() < end) {
            board.acceptOld(unread.topic, record);
            unread.recordsRead++;
            unread.blockTime = Math.max(unread.blockTime, record.timestamp());
            unread.bytesRead += record.value() == null ? 0 : record.value().length;
          }
        }
        if (consumer.position(partition) >= end) {
          reading.remove(partition);
          consumer.pause(List.of(partition));
        }
      }
      if (!records.isEmpty()) {
        deadline = Instant.now().plus(PATIENCE);
      } else if (Instant.now().isAfter(deadline)) {
        throw new TimeoutException("no records came from " + reading);
      }
    }
  }
}
