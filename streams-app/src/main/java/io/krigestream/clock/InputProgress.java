package io.krigestream.clock;

import static io.krigestream.settings.WindowSettings.NEVER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** How far, in wall time, all of a field's input partitions have been read. */
final class InputProgress {
  /** The milliseconds that a report may take to reach a field that is not overloaded. */
  private static final long HOP = 2500;

  /**
   * The milliseconds by which reports may trail the readings of a partition that has no backlog.
   */
  private static final long REPORT = 1000;

  private final Map<String, List<InputPartition>> byTopic = new TreeMap<>();

  private boolean countDeliveries;

  InputProgress(Set<String> topics) {
    for (String topic : topics) {
      byTopic.put(topic, new ArrayList<>(List.of(new InputPartition(topic + "-0"))));
    }
  }

  /** A partition of a topic that has {@code count} of them. */
  InputPartition partition(String topic, int number, int count) {
    List<InputPartition> known = byTopic.get(topic);
    if (known == null) {
      // The field read this topic before a restart, and nothing more will come from it.
      return new InputPartition(topic);
    }
    while (known.size() < Math.max(count, number + 1)) {
      known.add(new InputPartition(topic + "-" + known.size()));
    }
    return known.get(number);
  }

  /** The partition that has been read least far. */
  InputPartition slowest() {
    return all().min(Comparator.comparingLong(partition -> partition.readUntil)).orElseThrow();
  }

  /**
   * Sets whether a partition counts as read up to its last delivery. That lets windows close while
   * a long backlog is being read, and takes the backlog to be roughly in time order.
   */
  void countDeliveries(boolean count) {
    countDeliveries = count;
  }

  /** The wall time up to which all partitions count as read. */
  long readUntil() {
    return all()
        .mapToLong(
            partition ->
                Math.max(partition.readUntil, countDeliveries ? partition.deliveredAt : NEVER))
        .min()
        .orElseThrow();
  }

  /**
   * Whether every partition has been read to within a span of the present, allowing for the hop.
   */
  boolean keepingUp(long now, long span) {
    return slowest().readUntil >= now - span - HOP;
  }

  /**
   * For how long readings have been coming from a partition that is not read to its end, beyond the
   * time that a report of that may take. A partition that is silent has no backlog, whatever the
   * cause.
   */
  long backlog(long now) {
    return all()
        .filter(partition -> partition.deliveredAt > now - HOP && partition.watchedSince <= now)
        .mapToLong(
            partition ->
                partition.deliveredAt - Math.max(partition.readUntil, partition.watchedSince))
        .map(unread -> unread - REPORT)
        .reduce(0, Math::max);
  }

  /** The wall time since which every partition has been reachable without a break. */
  long watchedSince() {
    return all().mapToLong(partition -> partition.watchedSince).max().orElseThrow();
  }

  Stream<InputPartition> all() {
    return byTopic.values().stream().flatMap(List::stream);
  }
}
