package io.krigestream.ingest;

import io.krigestream.input.Reading;
import io.krigestream.store.Decoder;
import io.krigestream.store.Encoder;

/** The stored form of a reading. */
public final class ReadingFormat {
  private ReadingFormat() {}

  public static void write(Reading reading, Encoder out) {
    out.putText(reading.sensor())
        .putLong(reading.time())
        .putDouble(reading.x())
        .putDouble(reading.y())
        .putDouble(reading.value())
        .putDouble(reading.error())
        .putDoubles(reading.covariates());
  }

  public static Reading read(Decoder in) {
    return new Reading(
        in.getText(),
        in.getLong(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDouble(),
        in.getDoubles());
  }
}
