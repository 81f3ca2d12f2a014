package io.krigestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Something that was not used, and why. It came from a {@code topic}, {@code partition} and {@code
 * offset}, or from a {@code file} and {@code line}, unless it stands for work that failed.
 *
 * @param reason a short stable code, such as {@code late}
 * @param message the cause, for a person
 * @param field the field it was meant for, if that is known
 * @param original the record's value or the file's row
 * @param encoding {@code text}, or {@code base64} where the original is not valid UTF-8
 * @param truncated whether the original was cut to fit
 */
public record Rejected(
    int format,
    String reason,
    String message,
    @Nullable String field,
    @Nullable String topic,
    @Nullable Integer partition,
    @Nullable Long offset,
    @Nullable String file,
    @Nullable Long line,
    String original,
    String encoding,
    boolean truncated) {

  /** The original's bytes. */
  public byte[] originalBytes() {
    return encoding.equals("base64")
        ? Base64.getDecoder().decode(original)
        : original.getBytes(UTF_8);
  }
}
