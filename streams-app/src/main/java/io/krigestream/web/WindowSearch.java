package io.krigestream.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.javalin.http.ServiceUnavailableResponse;
import io.krigestream.export.Heading;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * Finds closed windows in the topics, for one request. Each key's records are in the order of their
 * windows, so it bisects the offsets, and the time that it takes hardly grows with the topic.
 */
final class WindowSearch {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** Reading this many offsets costs no more than another seek. */
  private static final long NEAR = 32;

  /** Takes a record and the start of its window. */
  interface Reader {
    void accept(ConsumerRecord<String, byte[]> record, Instant window);
  }

  /** What is known of where a key's records reach the window that is sought. */
  private static final class Bracket {
    /** Those before this offset are of earlier windows, and the last such lies just before it. */
    long low;

    /** The search goes on below this offset. */
    long high;

    /** The first offset at which one was seen that is not earlier. */
    long found;

    Bracket(TopicLog.Stretch partition) {
      low = partition.first();
      high = partition.end();
      found = partition.end();
    }
  }

  private final TopicLog log;
  private final Instant deadline = Instant.now().plus(PATIENCE);
  private final Map<Topic, List<TopicLog.Stretch>> partitions = new EnumMap<>(Topic.class);

  WindowSearch(TopicLog log) {
    this.log = log;
  }

  /**
   * Reads the keys' records of the windows that start from {@code from} to {@code to}.
   *
   * @param published a wall time at which to look first
   */
  void scan(
      Topic topic,
      Collection<String> keys,
      Instant from,
      Instant to,
      long published,
      Reader reader) {
    byPartition(topic, keys)
        .forEach(
            (partition, own) -> {
              long start =
                  locate(partition, own, from, log.offsetAt(partition, published)).stream()
                      .mapToLong(bracket -> bracket.found)
                      .min()
                      .orElseThrow();
              Set<String> open = new HashSet<>(own);
              read(
                  partition.from(start),
                  own,
                  (record, window) -> {
                    if (!window.isBefore(from) && !window.isAfter(to)) {
                      reader.accept(record, window);
                    }
                    if (!window.isBefore(to)) {
                      open.remove(record.key());
                    }
                    return !open.isEmpty();
                  });
            });
  }

  /** Reads one key's records of such a span, with the last before it and the first after it. */
  void scanAround(Topic topic, String key, Instant from, Instant to, Reader reader) {
    byPartition(topic, List.of(key))
        .forEach(
            (partition, own) -> {
              // No window starts at this time, so the search goes on to the last one before it.
              Instant between = from.minusNanos(1);
              Bracket bracket = locate(partition, own, between, partition.end()).get(0);
              read(
                  partition.from(bracket.low > partition.first() ? bracket.low - 1 : bracket.found),
                  own,
                  (record, window) -> {
                    reader.accept(record, window);
                    return !window.isAfter(to);
                  });
            });
  }

  /**
   * Reads the keys' records that were published between two wall times, in any order of windows.
   */
  void scanPublished(Topic topic, Collection<String> keys, long from, long to, Reader reader) {
    byPartition(topic, keys)
        .forEach(
            (partition, own) ->
                read(
                    partition
                        .from(log.offsetAt(partition, from))
                        .until(log.offsetAt(partition, to)),
                    own,
                    (record, window) -> {
                      reader.accept(record, window);
                      return true;
                    }));
  }

  /** The start of the first window for which retention has taken no key's record. */
  Instant oldest(Topic topic, Collection<String> keys) {
    Map<String, Instant> firsts = new HashMap<>();
    byPartition(topic, keys)
        .forEach(
            (partition, own) -> {
              int wanted = firsts.size() + own.size();
              read(
                  partition,
                  own,
                  (record, window) -> {
                    firsts.putIfAbsent(record.key(), window);
                    return firsts.size() < wanted;
                  });
            });
    return firsts.values().stream().max(Comparator.naturalOrder()).orElse(Instant.MIN);
  }

  private List<Bracket> locate(
      TopicLog.Stretch partition, Set<String> keys, Instant sought, long guess) {
    Map<String, Bracket> brackets = new HashMap<>();
    keys.forEach(key -> brackets.put(key, new Bracket(partition)));
    List<Bracket> all = List.copyOf(brackets.values());
    if (guess < partition.end()) {
      probe(partition.from(guess), brackets, all.get(0), sought);
    }
    for (Bracket bracket : all) {
      while (bracket.low < bracket.high) {
        long width = bracket.high - bracket.low;
        long middle = width <= NEAR ? bracket.low : bracket.low + width / 2;
        probe(partition.from(middle).until(bracket.high), brackets, bracket, sought);
      }
    }
    return all;
  }

  /** Reads as far as the next record of one key. Each record on the way narrows its own bracket. */
  private void probe(
      TopicLog.Stretch stretch, Map<String, Bracket> brackets, Bracket wanted, Instant sought) {
    long low = wanted.low;
    Set<Bracket> seen = new HashSet<>();
    read(
        stretch,
        brackets.keySet(),
        (record, window) -> {
          Bracket bracket = requireNonNull(brackets.get(record.key()));
          seen.add(bracket);
          if (window.isBefore(sought)) {
            bracket.low = Math.max(bracket.low, record.offset() + 1);
          } else {
            bracket.found = Math.min(bracket.found, record.offset());
            bracket.high =
                window.equals(sought)
                    ? bracket.low
                    : Math.min(bracket.high, Math.max(stretch.first(), bracket.low));
          }
          return !seen.contains(wanted) || (window.equals(sought) && seen.size() < brackets.size());
        });
    if (wanted.low == low) {
      wanted.high = Math.min(wanted.high, stretch.first());
    }
  }

  private void read(
      TopicLog.Stretch stretch,
      Set<String> keys,
      BiPredicate<ConsumerRecord<String, byte[]>, Instant> reader) {
    log.read(
        stretch,
        record -> {
          if (Instant.now().isAfter(deadline)) {
            throw new ServiceUnavailableResponse(
                "reading that from the topics takes over %d s; try a shorter span"
                    .formatted(PATIENCE.toSeconds()));
          }
          Instant window = keys.contains(record.key()) ? windowOf(stretch.topic(), record) : null;
          return window == null || reader.test(record, window);
        });
  }

  /** Null for a damaged record. */
  private static @Nullable Instant windowOf(Topic topic, ConsumerRecord<String, byte[]> record) {
    if (record.value() == null) {
      return null;
    }
    try {
      return topic == Topic.SURFACES_FINAL || topic == Topic.SURFACES_REVISED
          ? Heading.of(record.value()).windowStart()
          : Json.read(record.value(), TimeSpan.class).windowStart();
    } catch (IllegalArgumentException damaged) {
      return null;
    }
  }

  private Map<TopicLog.Stretch, Set<String>> byPartition(Topic topic, Collection<String> keys) {
    Map<TopicLog.Stretch, Set<String>> grouped = new HashMap<>();
    for (String key : keys) {
      List<TopicLog.Stretch> all = partitions.computeIfAbsent(topic, log::partitions);
      if (!all.isEmpty()) {
        int partition = BuiltInPartitioner.partitionForKey(key.getBytes(UTF_8), all.size());
        grouped.computeIfAbsent(all.get(partition), unused -> new HashSet<>()).add(key);
      }
    }
    return grouped;
  }
}
