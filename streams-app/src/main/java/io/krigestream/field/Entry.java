package io.krigestream.field;

import io.krigestream.ingest.Origin;
import io.krigestream.ingest.ReadingFormat;
import io.krigestream.input.Reading;
import io.krigestream.store.Decoder;
import io.krigestream.store.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A stored reading.
 *
 * @param sent orders a reading and its resends; among equals, the one stored last wins
 * @param origin kept only while the reading may yet be rejected
 */
record Entry(Reading reading, long sent, @Nullable Origin origin) {
  void write(Encoder out) {
    ReadingFormat.write(reading, out);
    out.putLong(sent).putBoolean(origin != null);
    if (origin != null) {
      origin.write(out);
    }
  }

  static Entry read(Decoder in) {
    Reading reading = ReadingFormat.read(in);
    long sent = in.getLong();
    return new Entry(reading, sent, in.getBoolean() ? Origin.read(in) : null);
  }
}
