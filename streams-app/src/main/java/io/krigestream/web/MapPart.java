package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.export.Heading;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Topic;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A tile, a place or the sensors of one window, as read from a record. A tile's cells stay
 * undecoded.
 *
 * @param fits whether it belongs to a layout, and is not left over from an earlier configuration
 * @param put adds it to a frame
 */
record MapPart(
    String field, TimeSpan window, Predicate<TargetLayout> fits, Consumer<MapFrame> put) {
  /** The topics whose records are parts of maps. */
  static final Set<Topic> TOPICS =
      Set.of(
          Topic.SURFACES,
          Topic.SURFACES_FINAL,
          Topic.SURFACES_REVISED,
          Topic.PREDICTIONS,
          Topic.PREDICTIONS_FINAL,
          Topic.PREDICTIONS_REVISED,
          Topic.READINGS,
          Topic.READINGS_FINAL,
          Topic.READINGS_REVISED);

  /** Reads a record of one of those topics, and throws if it is damaged. */
  static MapPart of(Topic topic, ConsumerRecord<String, byte[]> record) {
    return switch (topic) {
      case SURFACES, SURFACES_FINAL, SURFACES_REVISED -> tile(record);
      case PREDICTIONS, PREDICTIONS_FINAL, PREDICTIONS_REVISED -> {
        Prediction place = Json.read(record.value(), Prediction.class);
        yield new MapPart(
            place.field(),
            TimeSpan.of(place),
            layout -> layout.places().contains(place.target()),
            frame -> frame.put(place));
      }
      default -> {
        Readings sensors = Json.read(record.value(), Readings.class);
        requireNonNull(sensors.x());
        yield new MapPart(
            sensors.field(), TimeSpan.of(sensors), layout -> true, frame -> frame.put(sensors));
      }
    };
  }

  private static MapPart tile(ConsumerRecord<String, byte[]> record) {
    Heading heading = Heading.of(record.value());
    Heading.Extent extent = requireNonNull(heading.extent());
    TimeSpan window = TimeSpan.of(heading);
    StoredTile tile =
        new StoredTile(window, heading.revision(), record.timestamp(), record.value());
    return new MapPart(
        heading.field(),
        window,
        layout -> layout.fits(heading.name(), extent),
        frame -> frame.put(heading.name(), tile));
  }
}
