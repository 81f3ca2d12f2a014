package io.krigestream.web;

import io.krigestream.export.TileLayers;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.KrigestreamSerdes;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A surface that is parsed when it is first looked at. Most never are, so a dashboard that nobody
 * watches costs the service next to nothing.
 */
final class StoredTile {
  private static final Logger LOG = LoggerFactory.getLogger(StoredTile.class);

  private final TimeSpan window;
  private final int revision;
  private final long published;
  private final long bytes;
  private byte @Nullable [] json;
  private @Nullable TileLayers layers;

  StoredTile(TimeSpan window, int revision, long published, byte[] json) {
    this.published = published;
    this.revision = revision;
    this.window = window;
    this.json = json;
    // At worst, "0," turns into the four bytes of a float; nearly always, parsing shrinks it.
    // A binary surface has a number in as little as one byte, so it counts twice.
    bytes = BinarySurface.lengthOf(json) > 0 ? 2L * json.length : json.length;
  }

  TimeSpan window() {
    return window;
  }

  /** Null unless it is a revision. */
  @Nullable Integer revision() {
    return revision == 0 ? null : revision;
  }

  /** The wall time of its record. */
  long published() {
    return published;
  }

  long bytes() {
    return bytes;
  }

  /** Empty if the message turns out to be damaged. */
  synchronized Optional<TileLayers> layers() {
    if (json != null) {
      try {
        layers =
            TileLayers.of(KrigestreamSerdes.surface().deserializer().deserialize("surfaces", json));
      } catch (IllegalArgumentException | SerializationException problem) {
        LOG.debug("Left a damaged surface off the map", problem);
      }
      json = null;
    }
    return Optional.ofNullable(layers);
  }
}
