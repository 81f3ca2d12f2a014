package io.krigestream.export;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** The tags that describe a little-endian TIFF's one image (TIFF 6.0, section 2). */
final class TiffDirectory {
  private static final short ASCII = 2;
  private static final short SHORT = 3;
  private static final short LONG = 4;
  private static final short DOUBLE = 12;
  private static final int ENTRY_BYTES = 12;
  private static final int INLINE_BYTES = 4;

  private record Entry(short type, int count, byte[] bytes) {}

  private final SortedMap<Integer, Entry> entries = new TreeMap<>();

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  void shorts(int tag, int... values) {
    ByteBuffer bytes = buffer(Short.BYTES * values.length);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    entries.put(tag, new Entry(SHORT, values.length, bytes.array()));
  }

  void longs(int tag, int... values) {
    ByteBuffer bytes = buffer(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    entries.put(tag, new Entry(LONG, values.length, bytes.array()));
  }

  void doubles(int tag, double... values) {
    ByteBuffer bytes = buffer(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    entries.put(tag, new Entry(DOUBLE, values.length, bytes.array()));
  }

  void text(int tag, String text) {
    byte[] bytes = (text + '\0').getBytes(US_ASCII);
    entries.put(tag, new Entry(ASCII, bytes.length, bytes));
  }

  /** Writes the entries, then the values too long for them, starting at an even file offset. */
  void write(int offset, OutputStream out) throws IOException {
    ByteBuffer table = buffer(Short.BYTES + ENTRY_BYTES * entries.size() + Integer.BYTES);
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    table.putShort((short) entries.size());
    entries.forEach(
        (tag, entry) -> {
          table.putShort(tag.shortValue()).putShort(entry.type()).putInt(entry.count());
          int length = entry.bytes().length;
          if (length <= INLINE_BYTES) {
            table.put(Arrays.copyOf(entry.bytes(), INLINE_BYTES));
          } else {
            table.putInt(offset + table.capacity() + values.size());
            values.writeBytes(Arrays.copyOf(entry.bytes(), length + length % 2));
          }
        });
    out.write(table.array());
    values.writeTo(out);
  }
}
