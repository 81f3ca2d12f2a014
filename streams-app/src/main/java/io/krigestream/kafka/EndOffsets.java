package io.krigestream.kafka;

import static io.krigestream.settings.WindowSettings.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.krigestream.concurrent.Threads;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out, off the stream threads, when this instance has read its input partitions to their end.
 * A processor can see neither its lag nor how many partitions there are.
 */
public final class EndOffsets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EndOffsets.class);
  private static final int TIMEOUT_MILLIS = 2000;

  /** A record that waits for a busy task is looked at again only in case it has been deleted. */
  private static final int LOOK_AGAIN_MILLIS = 5000;

  /**
   * All that a partition held at wall time {@code readUntil} has been processed.
   *
   * @param watchedSince since when its broker has answered every question in good time
   */
  public record Progress(long watchedSince, long readUntil) {}

  /** The progress that is made once a task has got to an offset. */
  private record Goal(long offset, Progress progress) {}

  /** One task's place in one partition. */
  public final class Cursor implements AutoCloseable {
    private final TopicPartition partition;
    private final AtomicLong position = new AtomicLong(-1);
    private volatile Progress reached = new Progress(Long.MAX_VALUE, NEVER);
    private volatile @Nullable Goal goal;

    // The rest belongs to the watching thread.
    private long watchedSince = Long.MAX_VALUE;
    private long lastAnswer;
    private long lastPosition = -1;

    /** An offset at which a record is known to wait for the task. */
    private long readable = -1;

    private long readableAt;

    private Cursor(TopicPartition partition) {
      this.partition = partition;
    }

    /** Notes that the record at an offset has been processed. */
    public void processed(long offset) {
      position.lazySet(offset + 1);
    }

    public Progress progress() {
      Goal next = goal;
      return next != null && position.get() >= next.offset() ? next.progress() : reached;
    }

    @Override
    public void close() {
      cursors.remove(this);
    }
  }

  private final Admin admin;
  private final Consumer<byte[], byte[]> probe;
  private final String group;
  private final Collection<String> topics;
  private final long interval;
  private final Set<Cursor> cursors = ConcurrentHashMap.newKeySet();
  private final Map<String, Integer> partitionCounts = new ConcurrentHashMap<>();
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("end-offsets"));
  private volatile long lastContact = System.currentTimeMillis();
  private boolean reachable = true;

  /** Starts to ask about some topics every {@code interval} milliseconds. */
  public EndOffsets(Clients clients, Collection<String> topics, long interval) {
    this.admin = clients.admin();
    this.probe =
        clients.consumer(
            Map.of(
                "max.poll.records",
                1,
                "max.partition.fetch.bytes",
                64 << 10,
                "fetch.max.wait.ms",
                50));
    this.group = clients.applicationId();
    this.topics = topics;
    this.interval = interval;
    Clients.await(admin.describeTopics(topics).allTopicNames())
        .forEach((topic, about) -> partitionCounts.put(topic, about.partitions().size()));
    watcher.execute(this::watchAndRepeat);
  }

  public long interval() {
    return interval;
  }

  public int partitions(String topic) {
    return partitionCounts.getOrDefault(topic, 0);
  }

  /** The wall time at which the cluster last answered. */
  public long lastContact() {
    return lastContact;
  }

  /** Starts to follow a partition for the task that has just been given it. */
  public Cursor follow(TopicPartition partition) {
    Cursor cursor = new Cursor(partition);
    cursors.add(cursor);
    return cursor;
  }

  /** Whether a task of this instance reads a partition now. */
  public boolean follows(TopicPartition partition) {
    return cursors.stream().anyMatch(cursor -> cursor.partition.equals(partition));
  }

  @Override
  public void close() {
    probe.wakeup();
    watcher.execute(probe::close);
    watcher.shutdown();
    admin.close(Duration.ZERO);
  }

  /** Asks just after each whole interval of the wall clock, since windows fall due at those. */
  private void watchAndRepeat() {
    if (watcher.isShutdown()) {
      return;
    }
    watch();
    long wait = interval - System.currentTimeMillis() % interval;
    var unused = watcher.schedule(this::watchAndRepeat, wait + 1, MILLISECONDS);
  }

  private void watch() {
    try {
      admin
          .describeTopics(topics, new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS))
          .allTopicNames()
          .get()
          .forEach((topic, about) -> partitionCounts.put(topic, about.partitions().size()));
      lastContact = System.currentTimeMillis();
      askForEnds();
      if (!reachable) {
        LOG.info("The input topics are reachable again");
      }
      reachable = true;
    } catch (ExecutionException | TimeoutException | RuntimeException e) {
      cursors.forEach(cursor -> cursor.watchedSince = Long.MAX_VALUE);
      if (reachable && !watcher.isShutdown()) {
        LOG.warn(
            "Cannot reach the input topics, so no partition counts as quiet: {}", e.toString());
      }
      reachable = false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void askForEnds() throws InterruptedException, ExecutionException, TimeoutException {
    List<Cursor> followed =
        cursors.stream()
            .filter(cursor -> cursor.partition.partition() < partitions(cursor.partition.topic()))
            .toList();
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    followed.forEach(cursor -> request.put(cursor.partition, OffsetSpec.latest()));
    long asked = System.currentTimeMillis();
    ListOffsetsResult ends =
        admin.listOffsets(request, new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS));
    for (Cursor cursor : followed) {
      long end = ends.partitionResult(cursor.partition).get().offset();
      // Producers keep their records while a broker is away, so silence then proves nothing.
      long answered = System.currentTimeMillis();
      boolean unbroken = answered - cursor.lastAnswer <= interval + TIMEOUT_MILLIS;
      cursor.watchedSince = unbroken ? Math.min(cursor.watchedSince, asked) : answered;
      cursor.lastAnswer = answered;
      advance(cursor, end, new Progress(cursor.watchedSince, asked));
    }
  }

  private void advance(Cursor cursor, long end, Progress now)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (cursor.position.get() < 0) {
      cursor.position.accumulateAndGet(committed(cursor.partition), Math::max);
    }
    long position = cursor.position.get();
    boolean looked =
        position == cursor.readable && cursor.lastAnswer - cursor.readableAt < LOOK_AGAIN_MILLIS;
    if (position < end && position == cursor.lastPosition && !looked) {
      position = cursor.position.accumulateAndGet(skipUnreadable(cursor, position), Math::max);
    }
    cursor.lastPosition = position;
    // A busy partition is never at its end, but it does reach where the end was a while ago.
    Goal goal = cursor.goal;
    if (goal == null || position >= Math.min(goal.offset(), end)) {
      cursor.reached = cursor.progress();
      cursor.goal = new Goal(end, now);
    }
    cursor.reached = new Progress(now.watchedSince(), cursor.reached.readUntil());
  }

  private long committed(TopicPartition partition)
      throws InterruptedException, ExecutionException, TimeoutException {
    OffsetAndMetadata offset =
        admin
            .listConsumerGroupOffsets(group)
            .partitionsToOffsetAndMetadata()
            .get(TIMEOUT_MILLIS, MILLISECONDS)
            .get(partition);
    return offset == null ? 0 : offset.offset();
  }

  /** Steps over what no task will see: transaction markers, aborted and deleted records. */
  private long skipUnreadable(Cursor cursor, long position) {
    TopicPartition partition = cursor.partition;
    try {
      probe.assign(List.of(partition));
      probe.seek(partition, position);
      var records = probe.poll(Duration.ofMillis(100)).records(partition);
      if (records.isEmpty()) {
        return probe.position(partition, Duration.ofMillis(100));
      }
      cursor.readable = records.get(0).offset();
      cursor.readableAt = System.currentTimeMillis();
      return cursor.readable;
    } catch (KafkaException e) {
      LOG.debug("Could not look ahead in {}; the next round tries again", partition, e);
      return position;
    }
  }
}
