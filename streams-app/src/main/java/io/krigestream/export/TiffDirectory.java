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

  static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  void shorts(int tag, int... values) {
    byte[] bytes = new byte[Short.BYTES * values.length];
    ByteBuffer view = view(bytes);
    Arrays.stream(values).forEach(value -> view.putShort((short) value));
    entries.put(tag, new Entry(SHORT, values.length, bytes));
  }

  void longs(int tag, int... values) {
    byte[] bytes = new byte[Integer.BYTES * values.length];
    view(bytes).asIntBuffer().put(values);
    entries.put(tag, new Entry(LONG, values.length, bytes));
  }

  void doubles(int tag, double... values) {
    byte[] bytes = new byte[Double.BYTES * values.length];
    view(bytes).asDoubleBuffer().put(values);
    entries.put(tag, new Entry(DOUBLE, values.length, bytes));
  }

  void text(int tag, String text) {
    byte[] bytes = (text + '\0').getBytes(US_ASCII);
    entries.put(tag, new Entry(ASCII, bytes.length, bytes));
  }

  /** Writes the entries, then the values too long for them, starting at an even file offset. */
  void write(int offset, OutputStream out) throws IOException {
    byte[] tableBytes = new byte[Short.BYTES + ENTRY_BYTES * entries.size() + Integer.BYTES];
    ByteBuffer table = view(tableBytes);
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    table.putShort((short) entries.size());
    entries.forEach(
        (tag, entry) -> {
          table.putShort(tag.shortValue()).putShort(entry.type()).putInt(entry.count());
          int length = entry.bytes().length;
          if (length <= INLINE_BYTES) {
            table.put(Arrays.copyOf(entry.bytes(), INLINE_BYTES));
          } else {
            table.putInt(offset + tableBytes.length + values.size());
            values.writeBytes(Arrays.copyOf(entry.bytes(), length + length % 2));
          }
        });
    out.write(tableBytes);
    values.writeTo(out);
  }
}
