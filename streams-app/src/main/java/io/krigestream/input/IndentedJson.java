package io.krigestream.input;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts JSON that runs over many lines into records, by counting brackets. It leaves all other
 * checks to the parser, so that a slip in one record costs only that record.
 */
final class IndentedJson {
  private final Lines lines;
  private final boolean splitsArrays;
  private @Nullable Line line;
  private int at;
  private boolean inArray;

  /** Takes each entry of an outermost array for a record if {@code splitsArrays}. */
  IndentedJson(Lines lines, boolean splitsArrays) {
    this.lines = lines;
    this.splitsArrays = splitsArrays;
  }

  /** The next record, with its lines joined by spaces, or null after the last. */
  @Nullable Line next() {
    int letter = read();
    while (letter >= 0 && liesBetweenRecords(letter)) {
      letter = read();
    }
    if (letter < 0 || line == null) {
      return null;
    }
    long number = line.number();
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    boolean cut = false;
    boolean inString = false;
    boolean escaped = false;
    for (int depth = 0; letter >= 0; letter = read()) {
      cut |= (line != null && line.cut()) || record.size() >= InputLimits.RECORD_BYTES;
      if (!cut || record.size() == 0) {
        record.write(letter == '\n' ? ' ' : letter);
      }
      if (inString) {
        inString = letter != '\n' && (escaped || letter != '"');
        escaped = !escaped && letter == '\\';
      } else if (letter == '"') {
        inString = true;
      } else if (letter == '{' || letter == '[') {
        depth++;
      } else if (letter == '}' || letter == ']') {
        depth--;
      }
      if (depth <= 0 && !inString && "}]\n".indexOf(letter) >= 0) {
        break;
      }
    }
    byte[] bytes = record.toByteArray();
    return new Line(number, cut ? Arrays.copyOf(bytes, Math.min(bytes.length, 1024)) : bytes, cut);
  }

  private boolean liesBetweenRecords(int letter) {
    if (letter == (inArray ? ']' : '[') && splitsArrays) {
      inArray = !inArray;
      return true;
    }
    return letter <= ' ' || letter == ',';
  }

  /** The next byte, with a line feed after each line, or -1 at the end. */
  private int read() {
    if (line == null || at > line.bytes().length) {
      line = lines.next();
      at = 0;
      if (line == null) {
        return -1;
      }
    }
    return at++ == line.bytes().length ? '\n' : line.bytes()[at - 1] & 0xFF;
  }
}
