package io.krigestream.ingest;

import io.krigestream.input.Parsed.Refused;
import io.krigestream.output.Outbox;
import io.krigestream.output.Rejections;
import io.krigestream.schemas.Topic;
import io.krigestream.store.Decoder;
import io.krigestream.store.Encoder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An input record as it was sent. It travels with its readings until they can no longer be
 * rejected.
 *
 * @param truncated whether the value was cut
 */
public record Origin(
    String topic,
    int partition,
    long offset,
    byte @Nullable [] key,
    byte[] value,
    boolean truncated) {
  private static final int MAX_KEY_BYTES = 4096;

  /** The origin of a record, whose key is cut if it would crowd out the value. */
  public static Origin of(
      String topic, int partition, long offset, byte @Nullable [] key, byte @Nullable [] value) {
    byte[] kept =
        key == null || key.length <= MAX_KEY_BYTES ? key : Arrays.copyOf(key, MAX_KEY_BYTES);
    return new Origin(topic, partition, offset, kept, value == null ? new byte[0] : value, false);
  }

  /** The same with at most this much of the value. */
  public Origin cutTo(int bytes) {
    return value.length <= bytes
        ? this
        : new Origin(topic, partition, offset, key, Arrays.copyOf(value, bytes), true);
  }

  /** Publishes this record on {@code rejected}. */
  public void reject(List<Refused> refusals, Outbox outbox) {
    Rejections.Source source = Rejections.Source.ofRecord(topic, partition, offset);
    for (byte[] rejected : Rejections.encode(refusals, source, value, truncated)) {
      outbox.publish(Topic.REJECTED, key, rejected);
    }
  }

  public void write(Encoder out) {
    out.putText(topic).putInt(partition).putLong(offset);
    out.putNullableBytes(key).putBytes(value).putBoolean(truncated);
  }

  public static Origin read(Decoder in) {
    return new Origin(
        in.getText(),
        in.getInt(),
        in.getLong(),
        in.getNullableBytes(),
        in.getBytes(),
        in.getBoolean());
  }
}
