package io.krigestream.schemas;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * Writes and reads messages as UTF-8 JSON. A missing number is NaN in Java and {@code null} in
 * JSON, a null component is left out, and keys that this version does not know are ignored.
 */
public final class Json {
  /** The layout that this version writes. Adding a key or a code does not change it. */
  public static final int FORMAT = 1;

  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModule(new JavaTimeModule())
          .addModule(MissingNumbers.module())
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  /** Surfaces are large and many, so each thread grows one buffer for all of them. */
  private static final ThreadLocal<ByteArrayOutputStream> SURFACE_BYTES =
      ThreadLocal.withInitial(ByteArrayOutputStream::new);

  private Json() {}

  /** A message as one line of JSON, with no line end. */
  public static byte[] write(Object message) {
    try {
      if (message instanceof Surface) {
        ByteArrayOutputStream out = SURFACE_BYTES.get();
        out.reset();
        MAPPER.writeValue(out, message);
        return out.toByteArray();
      }
      return MAPPER.writeValueAsBytes(message);
    } catch (IOException problem) {
      throw new IllegalArgumentException(causeOf(problem), problem);
    }
  }

  /**
   * Reads a message, which may also be a {@link BinarySurface}.
   *
   * @throws IllegalArgumentException if it is not one of that type, or is of a later format
   */
  public static <T> T read(byte[] json, Class<T> type) {
    T message;
    try {
      message =
          BinarySurface.lengthOf(json) > 0
              ? BinarySurface.read(json, type)
              : MAPPER.readValue(json, type);
    } catch (IOException problem) {
      throw new IllegalArgumentException(notA(type) + causeOf(problem), problem);
    }
    if (message == null) {
      throw new IllegalArgumentException(notA(type) + "it is null");
    }
    int format = formatOf(message);
    if (format < 1) {
      throw new IllegalArgumentException(notA(type) + "it has no format");
    }
    if (format > FORMAT) {
      throw new IllegalArgumentException(
          "the message has format " + format + ", but this version reads up to format " + FORMAT);
    }
    return message;
  }

  static String notA(Class<?> type) {
    return "not a valid " + type.getSimpleName() + ": ";
  }

  private static String causeOf(IOException problem) {
    return problem instanceof JsonProcessingException parsing
        ? parsing.getOriginalMessage()
        : problem.toString();
  }

  private static int formatOf(Object message) {
    if (message instanceof Output output) {
      return output.format();
    }
    if (message instanceof Rejected rejected) {
      return rejected.format();
    }
    if (message instanceof Clock clock) {
      return clock.format();
    }
    return message instanceof Observation observation ? observation.format() : FORMAT;
  }
}
