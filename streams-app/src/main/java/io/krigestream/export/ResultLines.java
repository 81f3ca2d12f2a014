package io.krigestream.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.schemas.BinarySurface;
import io.krigestream.settings.ConfigException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file of messages: lines of JSON and binary surfaces, in any mix. A fault is an {@link
 * IOException} that gives the line, and a binary surface counts as one.
 */
final class ResultLines implements AutoCloseable {
  /** One message. */
  record Line(long number, Heading heading, byte[] json) {}

  private final Path file;
  private final InputStream in;
  private byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;
  private long number;

  ResultLines(Path file) throws IOException {
    this.file = file;
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new ConfigException(
          file + " is not a file; --input takes one that batch wrote, such as surfaces.jsonl");
    }
    in = Files.newInputStream(file);
  }

  /** The next message, or null at the end. */
  @Nullable Line next() throws IOException {
    try {
      while (has(1)) {
        number++;
        int length = BinarySurface.lengthOf(peek(BinarySurface.PREFIX_BYTES));
        byte[] message = length > 0 ? binarySurface(length) : line();
        if (length > 0
            || !UTF_8.newDecoder().decode(ByteBuffer.wrap(message)).toString().isBlank()) {
          return new Line(number, Heading.of(message), message);
        }
      }
      return null;
    } catch (CharacterCodingException problem) {
      throw new IOException(
          file + ": not UTF-8 text, nor a binary surface, at line " + number, problem);
    } catch (IllegalArgumentException problem) {
      throw new IOException(file + ":" + number + ": " + problem.getMessage(), problem);
    }
  }

  private byte[] binarySurface(int length) throws IOException {
    if (!has(length)) {
      throw new IllegalArgumentException(
          "a binary surface is cut off after %s of its %s bytes".formatted(end - start, length));
    }
    return take(length);
  }

  private byte[] line() throws IOException {
    int length = 0;
    while (has(length + 1) && buffer[start + length] != '\n' && buffer[start + length] != '\r') {
      length++;
    }
    return take(length);
  }

  /**
   * Takes a message and any line end after it. Kafka's console tools put one after every record.
   */
  private byte[] take(int length) throws IOException {
    byte[] message = peek(length);
    start += length;
    skip('\r');
    skip('\n');
    return message;
  }

  private void skip(char expected) throws IOException {
    if (has(1) && buffer[start] == expected) {
      start++;
    }
  }

  /** The next bytes, or as many as there are. */
  private byte[] peek(int length) throws IOException {
    int available = has(length) ? length : end - start;
    return Arrays.copyOfRange(buffer, start, start + available);
  }

  /** Whether so many bytes are left, which are then in the buffer. */
  private boolean has(int length) throws IOException {
    while (end - start < length) {
      if (end == buffer.length) {
        // It grows with what has been read, since a damaged length may be anything.
        end -= start;
        buffer = Arrays.copyOfRange(buffer, start, start + Math.max(buffer.length, 2 * end));
        start = 0;
      }
      int read = in.read(buffer, end, buffer.length - end);
      if (read < 0) {
        return false;
      }
      end += read;
    }
    return true;
  }

  /** Reads all of a message. */
  <T> T read(Line line, Function<byte[], T> reading) {
    try {
      return reading.apply(line.json());
    } catch (IllegalArgumentException problem) {
      throw new UncheckedIOException(
          file + ":" + line.number() + ": " + problem.getMessage(), new IOException(problem));
    }
  }

  Path file() {
    return file;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
