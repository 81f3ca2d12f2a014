package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the board up to date. One thread follows the output topics from their ends, and for a short
 * while a second runs the {@link Backfill}. Neither joins a group, and both outlast any outage.
 */
final class BoardFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BoardFeed.class);
  private static final Duration POLL = Duration.ofSeconds(3);
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** Each seek first waits for the fetch in flight, which the broker holds while it has nothing. */
  static final Map<String, Object> FOR_SEEKING =
      Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);

  private final Board board;
  private final CountDownLatch backfilled = new CountDownLatch(1);
  private final Map<String, Object> settings;
  private final Map<String, Topic> topics = new LinkedHashMap<>();
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean closed;
  private volatile boolean connected;

  private interface Task {
    void run(Consumer<String, byte[]> consumer);
  }

  BoardFeed(Board board, Set<Topic> followed, String prefix, Map<String, Object> kafka) {
    this.board = board;
    followed.stream().filter(board::uses).forEach(topic -> topics.put(topic.name(prefix), topic));
    settings = consumerSettings(kafka);
  }

  /** Those of a consumer that joins no group and sees only what was committed. */
  static Map<String, Object> consumerSettings(Map<String, Object> kafka) {
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.keySet().removeIf(key -> key.startsWith("group."));
    settings.remove(ConsumerConfig.CLIENT_ID_CONFIG);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
    return settings;
  }

  void start() {
    spawn("dashboard-feed", this::follow, Map.of());
  }

  /** Whether the brokers answer. */
  boolean connected() {
    return connected;
  }

  /** Waits until what was published before the start has been read, or for so long at most. */
  void awaitBackfill(Duration patience) {
    try {
      if (!patience.isNegative() && !backfilled.await(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.debug("The dashboard answers before it has caught up");
      }
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(Consumer<String, byte[]> consumer) {
    Map<Topic, Map<TopicPartition, Long>> ends = new EnumMap<>(Topic.class);
    persist(() -> topics.forEach((name, topic) -> ends.put(topic, endsOf(name, consumer))));
    Map<TopicPartition, Long> all = new HashMap<>();
    ends.values().forEach(all::putAll);
    consumer.assign(all.keySet());
    all.forEach(consumer::seek);
    connected = true;

    spawn(
        "dashboard-backfill",
        past -> {
          persist(new Backfill(past, board, ends)::run);
          backfilled.countDown();
        },
        FOR_SEEKING);
    try {
      while (!closed) {
        persist(() -> poll(consumer));
      }
    } finally {
      connected = false;
    }
  }

  private static Map<TopicPartition, Long> endsOf(String topic, Consumer<String, byte[]> consumer) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic, TIMEOUT).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new UnknownTopicOrPartitionException(topic + " does not exist yet");
    }
    return consumer.endOffsets(partitions, TIMEOUT);
  }

  private void poll(Consumer<String, byte[]> consumer) {
    ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
    for (ConsumerRecord<String, byte[]> record : records) {
      board.acceptNew(requireNonNull(topics.get(record.topic())), record);
    }
    try {
      // A poll is just as silent when the brokers are gone.
      if (records.isEmpty()) {
        consumer.endOffsets(consumer.assignment(), TIMEOUT);
      }
      connected = true;
    } catch (TimeoutException problem) {
      connected = false;
    }
  }

  /** Tries until it works, and logs only the first failure. */
  private static void persist(Runnable attempt) {
    for (boolean first = true; ; first = false) {
      try {
        attempt.run();
        return;
      } catch (InterruptException stop) {
        throw stop;
      } catch (KafkaException problem) {
        if (first) {
          LOG.warn("The dashboard cannot read the output topics yet: {}", problem.getMessage());
        }
      }
      try {
        Thread.sleep(RETRY.toMillis());
      } catch (InterruptedException stop) {
        throw new InterruptException(stop);
      }
    }
  }

  private synchronized void spawn(String name, Task task, Map<String, Object> overrides) {
    if (closed) {
      return;
    }
    Map<String, Object> own = new HashMap<>(settings);
    own.putAll(overrides);
    Thread thread = new Thread(() -> persistWithConsumer(own, task), name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void persistWithConsumer(Map<String, Object> own, Task task) {
    try {
      persist(
          () -> {
            Consumer<String, byte[]> consumer =
                new KafkaConsumer<>(own, new StringDeserializer(), new ByteArrayDeserializer());
            try {
              task.run(consumer);
            } finally {
              // A consumer does not close on a thread that is marked as interrupted.
              Thread.interrupted();
              consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
          });
    } catch (InterruptException stop) {
      LOG.debug("Stopped", stop);
    }
  }

  @Override
  public void close() {
    List<Thread> running;
    synchronized (this) {
      closed = true;
      running = List.copyOf(threads);
    }
    running.forEach(Thread::interrupt);
    try {
      for (Thread thread : running) {
        thread.join(TIMEOUT.toMillis());
      }
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
    }
  }
}
