package io.krigestream.web;

import io.krigestream.schemas.Rejected;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The latest rejects that may concern a field, cut short. */
final class RejectLog {
  private static final int MOST = 50;
  private static final int MOST_CHARACTERS = 1000;

  /** A reject, and the wall time at which it was published. */
  record Entry(Instant time, Rejected rejected) {}

  private record Place(long timestamp, int partition, long offset) {}

  private final Recent<Place, Entry> recent =
      new Recent<>(
          Comparator.comparingLong(Place::timestamp)
              .thenComparingInt(Place::partition)
              .thenComparingLong(Place::offset),
          MOST);

  void add(Rejected reject, ConsumerRecord<?, ?> record) {
    Rejected brief =
        new Rejected(
            reject.format(),
            reject.reason(),
            cut(reject.message()),
            reject.field(),
            reject.topic(),
            reject.partition(),
            reject.offset(),
            reject.file(),
            reject.line(),
            cut(reject.original()),
            reject.encoding(),
            reject.truncated() || reject.original().length() > MOST_CHARACTERS);
    recent.add(
        new Place(record.timestamp(), record.partition(), record.offset()),
        new Entry(Instant.ofEpochMilli(record.timestamp()), brief));
  }

  /** Oldest first. */
  List<Entry> all() {
    return recent.all();
  }

  private static String cut(String text) {
    if (text.length() <= MOST_CHARACTERS) {
      return text;
    }
    boolean splitsPair = Character.isLowSurrogate(text.charAt(MOST_CHARACTERS));
    return text.substring(0, splitsPair ? MOST_CHARACTERS - 1 : MOST_CHARACTERS);
  }
}
