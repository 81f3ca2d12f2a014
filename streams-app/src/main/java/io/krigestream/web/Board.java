package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.krigestream.schemas.Alert;
import io.krigestream.schemas.Clock;
import io.krigestream.schemas.Health;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.FieldConfig;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What has lately been published about every field, in bounded memory. It is fed from the output
 * topics alone, so every instance shows the whole of each field.
 */
final class Board {
  /** The topics that it can be fed from. */
  static final Set<Topic> TOPICS = EnumSet.complementOf(EnumSet.of(Topic.OBSERVATIONS));

  /** Those of them on which only a key's last record counts. */
  static final Set<Topic> CURRENT =
      EnumSet.of(Topic.SURFACES, Topic.PREDICTIONS, Topic.READINGS, Topic.CLOCK);

  private static final Logger LOG = LoggerFactory.getLogger(Board.class);
  private static final long UNSEEN = -1;
  private static final long NEWEST = Long.MAX_VALUE;
  private static final double PLACE_WEIGHT = 70;
  private static final double SENSORS_WEIGHT = 10_000;

  private record Key(Topic topic, @Nullable String key) {}

  private final long historyBytes;
  private final Map<String, FieldBoard> fields = new LinkedHashMap<>();
  private final Map<Key, Long> currentOffsets = new HashMap<>();
  private final Set<Topic> warned = EnumSet.noneOf(Topic.class);

  Board(List<FieldConfig> configs, long historyBytes) {
    this.historyBytes = historyBytes;
    double total = configs.stream().mapToDouble(Board::weightOf).sum();
    for (FieldConfig config : configs) {
      FieldBoard field = new FieldBoard(config, (long) (historyBytes * weightOf(config) / total));
      String name = config.name();
      fields.put(name, field);
      expect(Topic.READINGS, name);
      expect(Topic.CLOCK, name);
      field.layout().tiles().forEach(tile -> expect(Topic.SURFACES, name + "/" + tile));
      field.layout().places().forEach(place -> expect(Topic.PREDICTIONS, name + "/" + place));
    }
  }

  /** About how many numbers a window holds. Shares by it give all fields as long a history. */
  private static double weightOf(FieldConfig field) {
    int layers = 2 + field.targets().layers().size();
    return SENSORS_WEIGHT
        + field.targets().tiles().stream()
            .mapToDouble(
                tile -> tile.targets().size() * (tile.places().isEmpty() ? layers : PLACE_WEIGHT))
            .sum();
  }

  /** About how many numbers one window of every field holds. */
  double weight() {
    return fields.values().stream().mapToDouble(field -> weightOf(field.config())).sum();
  }

  /** Prepares for the maps' topics to be read again from their ends, after a time without them. */
  synchronized void expectGap() {
    fields.values().forEach(field -> field.settle(Long.MAX_VALUE));
    currentOffsets.replaceAll((key, rank) -> MapPart.TOPICS.contains(key.topic()) ? UNSEEN : rank);
  }

  private void expect(Topic topic, String key) {
    currentOffsets.put(new Key(topic, key), UNSEEN);
  }

  /** Whether some field writes a topic, which otherwise need not exist. */
  boolean uses(Topic topic) {
    return fields.values().stream().anyMatch(field -> field.config().topics().contains(topic));
  }

  Collection<FieldBoard> fields() {
    return fields.values();
  }

  Optional<FieldBoard> field(String name) {
    return Optional.ofNullable(fields.get(name));
  }

  long historyBytes() {
    return historyBytes;
  }

  /** Takes a record that has just been published. */
  void acceptNew(Topic topic, ConsumerRecord<String, byte[]> record) {
    accept(topic, record, NEWEST);
  }

  /** Takes a record from before the start. These may come in any order, and among new ones. */
  void acceptOld(Topic topic, ConsumerRecord<String, byte[]> record) {
    accept(topic, record, record.offset());
  }

  /** Whether some key of a {@link #CURRENT} topic has had no record yet. */
  synchronized boolean lacksKeys(Topic topic) {
    return currentOffsets.entrySet().stream()
        .anyMatch(entry -> entry.getKey().topic() == topic && entry.getValue() == UNSEEN);
  }

  private synchronized void accept(Topic topic, ConsumerRecord<String, byte[]> record, long rank) {
    if (CURRENT.contains(topic)) {
      Key key = new Key(topic, record.key());
      Long known = currentOffsets.get(key);
      if (known == null || known > rank) {
        return;
      }
      currentOffsets.put(key, rank);
    }
    try {
      if (record.value() != null || topic == Topic.HEALTH) {
        file(topic, record, rank == NEWEST)
            .forEach(field -> field.changes(topic).incrementAndGet());
      }
    } catch (RuntimeException problem) {
      // Anyone can write anything to a topic, and none of it may stop the dashboard.
      if (warned.add(topic)) {
        LOG.warn(
            "The dashboard skips records on {} that it cannot read, first at {}/{}",
            record.topic(),
            record.partition(),
            record.offset());
      }
      LOG.debug("Unreadable record", problem);
    }
  }

  /** Files a record, and returns the fields that it has changed. */
  private Collection<FieldBoard> file(
      Topic topic, ConsumerRecord<String, byte[]> record, boolean isNew) {
    byte[] json = record.value();
    return switch (topic) {
      case SURFACES,
          SURFACES_FINAL,
          SURFACES_REVISED,
          PREDICTIONS,
          PREDICTIONS_FINAL,
          PREDICTIONS_REVISED,
          READINGS,
          READINGS_FINAL,
          READINGS_REVISED ->
          mapPart(topic, record, isNew);
      case MODELS -> {
        Model model = Json.read(json, Model.class);
        yield update(model.field(), field -> field.models().add(TimeSpan.of(model), model));
      }
      case QUALITY, QUALITY_REVISED -> {
        Quality quality = Json.read(json, Quality.class);
        yield update(
            quality.field(),
            field ->
                field
                    .quality()
                    .merge(TimeSpan.of(quality), quality, MapFrame.newest(Quality::revision)));
      }
      case ALERTS -> {
        Alert alert = Json.read(json, Alert.class);
        yield update(
            alert.field(),
            field -> {
              if (field.layout().places().contains(alert.target())) {
                field.alerts().add(alert);
              }
            });
      }
      case CLOCK -> {
        Clock clock = Json.read(json, Clock.class);
        requireNonNull(clock.offsets());
        yield update(clock.field(), field -> field.setClock(clock));
      }
      case HEALTH -> health(record);
      case REJECTED -> reject(Json.read(json, Rejected.class), record);
      case OBSERVATIONS -> List.of();
    };
  }

  private List<FieldBoard> update(String name, Consumer<FieldBoard> change) {
    List<FieldBoard> named = field(name).stream().toList();
    named.forEach(change);
    return named;
  }

  private List<FieldBoard> mapPart(
      Topic topic, ConsumerRecord<String, byte[]> record, boolean isNew) {
    MapPart part = MapPart.of(topic, record);
    FieldBoard field = fields.get(part.field());
    if (field == null || !part.fits().test(field.layout())) {
      return List.of();
    }
    if (isNew && topic == Topic.SURFACES) {
      field.addLiveTile(record.key(), record.timestamp(), part);
      return List.of();
    }
    field.add(topic, record.timestamp(), part);
    return List.of(field);
  }

  /** The key names the sensor, since a deletion has no value. */
  private List<FieldBoard> health(ConsumerRecord<String, byte[]> record) {
    Health health = record.value() == null ? null : Json.read(record.value(), Health.class);
    if (health != null) {
      requireNonNull(health.sensor());
    }
    String[] key = record.key().split("/", 2);
    return update(key[0], field -> field.sensors().put(key[1], record.offset(), health));
  }

  /** A reject that names no known field may have been meant for any. */
  private Collection<FieldBoard> reject(Rejected reject, ConsumerRecord<String, byte[]> record) {
    FieldBoard named = fields.get(reject.field());
    Collection<FieldBoard> concerned = named == null ? fields.values() : List.of(named);
    concerned.forEach(field -> field.rejects().add(reject, record));
    return concerned;
  }
}
