package io.krigestream.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import java.util.Arrays;

/** Makes a final record into a revision's, which differs from it by one key. */
public final class RevisionStamp {
  private RevisionStamp() {}

  /** The record with the number first, where a reader finds it without parsing the arrays. */
  public static byte[] on(byte[] record, int revision) {
    if (BinarySurface.lengthOf(record) == 0) {
      return onJson(record, revision);
    }
    // Both encodings hold the same numbers, so going by way of JSON changes none.
    byte[] json = onJson(Json.write(Json.read(record, Surface.class)), revision);
    return BinarySurface.write(Json.read(json, Surface.class));
  }

  private static byte[] onJson(byte[] json, int revision) {
    byte[] head = ("{\"revision\":" + revision + ",").getBytes(UTF_8);
    byte[] stamped = Arrays.copyOf(head, head.length + json.length - 1);
    System.arraycopy(json, 1, stamped, head.length, json.length - 1);
    return stamped;
  }
}
