package io.krigestream.schemas;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The body of a binary surface. A cell is its {@link SevenDigits#code code} less the code of the
 * cell before, as a zigzag varint. Neighbours are alike, so that mostly takes three bytes.
 */
final class BinaryLayers {
  /** What stands for a layer in the header: its first byte in the body, and the one after it. */
  record Span(int from, int to) {}

  /** Two codes differ by less than 2^34. */
  private static final int MOST_BYTES = 5;

  private final int start;
  private byte[] bytes;
  private int end;

  /** An empty body, to add to. */
  BinaryLayers() {
    this(new byte[0], 0);
  }

  /** The body that fills a record from {@code start} on. */
  BinaryLayers(byte[] record, int start) {
    this.bytes = record;
    this.start = start;
    this.end = record.length;
  }

  Span add(double[] layer) {
    int from = end;
    byte[] into = Arrays.copyOf(bytes, from + MOST_BYTES * layer.length);
    int at = from;
    long previous = 0;
    for (double number : layer) {
      long code = SevenDigits.code(number);
      long change = code - previous;
      previous = code;
      long zigzag = (change << 1) ^ (change >> 63);
      for (; zigzag >= 0x80; zigzag >>>= 7) {
        into[at++] = (byte) (zigzag | 0x80);
      }
      into[at++] = (byte) zigzag;
    }
    bytes = into;
    end = at;
    return new Span(from - start, end - start);
  }

  double[] get(Span span) {
    int from = start + span.from();
    int to = start + span.to();
    if (from < start || to < from || to > end || (to > from && bytes[to - 1] < 0)) {
      throw new IllegalArgumentException("a layer does not lie within the body");
    }
    int cells = 0;
    for (int at = from; at < to; at++) {
      cells += 1 + (bytes[at] >> 7);
    }
    double[] layer = new double[cells];
    long code = 0;
    for (int cell = 0, at = from; cell < cells; cell++) {
      long zigzag = 0;
      byte next = -1;
      for (int shift = 0; next < 0; shift += 7) {
        next = bytes[at++];
        zigzag |= (next & 0x7fL) << shift;
      }
      code += (zigzag >>> 1) ^ -(zigzag & 1);
      layer[cell] = SevenDigits.number(code);
    }
    return layer;
  }

  ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes, start, end - start);
  }
}
