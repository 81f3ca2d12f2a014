package io.krigestream.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * A surface under {@code encoding: binary}: a prefix, the JSON message with its arrays taken out, a
 * line feed, and those arrays. It holds the very numbers of the JSON message. {@link Json#read} and
 * the serde read it.
 */
public final class BinarySurface {
  /** The bytes before the JSON: a mark, the record's length, and the CRC-32 of what follows. */
  public static final int PREFIX_BYTES = 12;

  /** No UTF-8 text starts with its first byte. The layout's version comes after it. */
  private static final byte[] MARK = {(byte) 0x89, 'K', 'S'};

  private static final byte VERSION = 1;
  private static final int LENGTH_AT = 4;
  private static final int CHECKSUM_AT = 8;

  private BinarySurface() {}

  /** A surface's record. */
  public static byte[] write(Surface surface) {
    BinaryLayers layers = new BinaryLayers();
    byte[] header;
    try {
      header =
          Json.MAPPER.writer().withAttribute(BinaryLayers.class, layers).writeValueAsBytes(surface);
    } catch (JsonProcessingException problem) {
      throw new IllegalArgumentException(problem.getOriginalMessage(), problem);
    }
    ByteBuffer body = layers.bytes();
    int length = PREFIX_BYTES + header.length + 1 + body.remaining();
    ByteBuffer record = ByteBuffer.allocate(length).put(MARK).put(VERSION).putInt(length);
    record.position(PREFIX_BYTES).put(header).put((byte) '\n').put(body);
    return record.putInt(CHECKSUM_AT, checksum(record.array())).array();
  }

  /**
   * The length of the record that starts with these bytes, or 0 if it is no binary surface.
   *
   * @param start the first {@link #PREFIX_BYTES} bytes, or more
   * @throws IllegalArgumentException if the prefix is cut off, damaged or of a later version
   */
  public static int lengthOf(byte[] start) {
    if (start.length < MARK.length || !Arrays.equals(start, 0, MARK.length, MARK, 0, MARK.length)) {
      return 0;
    }
    if (start.length < PREFIX_BYTES) {
      throw new IllegalArgumentException(
          "a binary surface is cut off after " + start.length + " bytes");
    }
    if (start[MARK.length] != VERSION) {
      throw new IllegalArgumentException(
          "a binary surface has layout %s, but this version reads layout %s"
              .formatted(Byte.toUnsignedInt(start[MARK.length]), VERSION));
    }
    int length = ByteBuffer.wrap(start).getInt(LENGTH_AT);
    if (length <= PREFIX_BYTES) {
      throw new IllegalArgumentException("a binary surface is damaged: its length is impossible");
    }
    return length;
  }

  static <T> T read(byte[] record, Class<T> type) throws IOException {
    if (!type.isAssignableFrom(Surface.class)) {
      throw new IllegalArgumentException(Json.notA(type) + "it is a binary surface");
    }
    int length = lengthOf(record);
    if (record.length != length) {
      throw new IllegalArgumentException(
          "a binary surface has %s bytes, but should have %s".formatted(record.length, length));
    }
    if (checksum(record) != ByteBuffer.wrap(record).getInt(CHECKSUM_AT)) {
      throw new IllegalArgumentException("a binary surface is damaged: its checksum is wrong");
    }
    int lineEnd = PREFIX_BYTES;
    while (lineEnd < length - 1 && record[lineEnd] != '\n') {
      lineEnd++;
    }
    Surface surface =
        Json.MAPPER
            .readerFor(Surface.class)
            .withAttribute(BinaryLayers.class, new BinaryLayers(record, lineEnd + 1))
            .readValue(record, PREFIX_BYTES, lineEnd - PREFIX_BYTES);
    return type.cast(surface);
  }

  private static int checksum(byte[] record) {
    CRC32 crc = new CRC32();
    crc.update(record, PREFIX_BYTES, record.length - PREFIX_BYTES);
    return (int) crc.getValue();
  }
}
