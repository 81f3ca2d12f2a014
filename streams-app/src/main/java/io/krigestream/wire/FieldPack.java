package io.krigestream.wire;

import java.util.ArrayList;
import java.util.List;

/**
 * Messages to one field, in their order, that cross the first hop as one record. Kafka Streams and
 * the broker spend more on a record than the field does on a reading.
 */
public final class FieldPack {
  private static final int KIND = 'p';

  /**
   * One message.
   *
   * @param receivedAt the wall time at which the ingest stage wrote it
   */
  public record Entry(FieldMessage message, long receivedAt) {}

  private final Encoder out = Encoder.versioned(2).putByte(KIND);

  /** Appends an encoded {@link FieldMessage}. */
  public void add(byte[] message, long receivedAt) {
    out.putLong(receivedAt).putBytes(message);
  }

  public int size() {
    return out.size();
  }

  public byte[] encode() {
    return out.toBytes();
  }

  /**
   * The messages in a record of the first hop. In format 1, each is a record of its own.
   *
   * @param timestamp the record's
   */
  public static List<Entry> decode(byte[] record, long timestamp) {
    Decoder in = Decoder.versioned(record);
    if (in.getByte() != KIND) {
      return List.of(new Entry(FieldMessage.decode(record), timestamp));
    }
    List<Entry> entries = new ArrayList<>();
    while (in.hasMore()) {
      long receivedAt = in.getLong();
      entries.add(new Entry(FieldMessage.decode(in.getBytes()), receivedAt));
    }
    return entries;
  }
}
