package io.krigestream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.config.ConfigFile;
import io.krigestream.field.Field;
import io.krigestream.ingest.Ingest;
import io.krigestream.input.message.MessageParser;
import io.krigestream.kafka.Topics;
import io.krigestream.kriging.kernel.WeightCache;
import io.krigestream.metrics.ServiceMetrics;
import io.krigestream.output.Origin;
import io.krigestream.output.Outbox;
import io.krigestream.reading.SensorDirectory;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.store.MemoryStore;
import io.krigestream.store.Store;
import io.krigestream.tile.Tiles;
import io.krigestream.wire.FieldMessage;
import io.krigestream.wire.FieldPack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** The three stages joined directly, under a wall clock that the test moves. */
public final class Pipeline implements AutoCloseable {
  public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final long TICK = 250;

  /** What the stages store. */
  public final Store fieldStore = new MemoryStore();

  public final Store tileStore = new MemoryStore();

  /** Sees each message from one stage to the next. */
  public BiConsumer<String, byte[]> tap = (key, message) -> {};

  /** Whether messages between stages are delivered, or only tapped. */
  public boolean connected = true;

  /** Whether the tiles take their work. A test of the field alone is quicker without. */
  public boolean mapping = true;

  /** Topics of which no partition is read to its end. */
  public final List<String> behind = new ArrayList<>();

  /** How long messages seem to have waited on their way to a field. */
  public Duration hopDelay = Duration.ZERO;

  /** The keys that were deleted from compacted topics. */
  public final List<String> deleted = new ArrayList<>();

  /** Takes effect at the next restart. */
  public long maxWindowBytes = 1L << 28;

  private final int partitions;
  private final Map<Topic, List<byte[]>> published = new HashMap<>();
  private final Map<String, Field> fields = new HashMap<>();
  private Config config;
  private ServiceMetrics metrics;
  private Ingest ingest;
  private Tiles tiles;
  private long now = START.toEpochMilli();
  private long watchedSince = now;
  private long offset;
  private boolean tilesHeld;

  public Pipeline(Config config, int partitions) {
    this.partitions = partitions;
    restart(config);
  }

  /** Loads a configuration whose {@code sites.csv} has one planar point, at (5, 5). */
  public static Config config(Path directory, String yaml) {
    try {
      Files.writeString(directory.resolve("sites.csv"), "id,x,y\nsite,5,5\n");
      return ConfigFile.load(Files.writeString(directory.resolve("config.yaml"), yaml));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void restart() {
    restart(config);
  }

  /** Loses all but the stores, as a crash does. */
  public void restart(Config next) {
    if (next != config) {
      close();
      metrics = new ServiceMetrics(next.fields());
    }
    config = next;
    watchedSince = now;
    WeightCache cache = new WeightCache(1 << 24);
    tiles = new Tiles(config.fields(), tileStore, cache, Runnable::run, metrics, outbox(null));
    fields.clear();
    Outbox toTiles = outbox(this::toTile);
    config
        .fields()
        .forEach(
            field ->
                fields.put(
                    field.name(),
                    new Field(
                        field,
                        new Topics(config).inputs(field),
                        new Field.Host(
                            fieldStore,
                            Runnable::run,
                            metrics.field(field.name()),
                            toTiles,
                            maxWindowBytes),
                        now)));
    MessageParser parser =
        new MessageParser(config, SensorDirectory.NONE, field -> metrics.field(field).notices());
    ingest = new Ingest(parser, metrics, outbox(this::toField));
  }

  @Override
  public void close() {
    if (metrics != null) {
      metrics.close();
    }
  }

  public Instant now() {
    return Instant.ofEpochMilli(now);
  }

  public String metrics() {
    return metrics.scrape();
  }

  /** Stops or resumes the publishing of tiles, as an overloaded instance would. */
  public void holdTiles(boolean held) {
    tilesHeld = held;
  }

  public void send(int partition, String json) {
    send(Topic.OBSERVATIONS.name(config.topics().prefix()), partition, json);
  }

  public void send(String topic, int partition, String json) {
    ingest.accept(
        Origin.of(topic, partition, offset++, null, json.getBytes(UTF_8)),
        null,
        now,
        partitions,
        now);
  }

  public void toField(String field, byte[] message) {
    fields.get(field).accept(FieldPack.decode(message, now - hopDelay.toMillis()), now);
  }

  public void toTile(String key, byte[] message) {
    if (mapping) {
      tiles.accept(key, message);
    }
  }

  /** Lets time pass, with every partition read to its end. */
  public void pass(Duration span) {
    pass(span, IntStream.range(0, partitions).toArray());
  }

  /** Lets time pass, with only these partitions read to their end. */
  public void pass(Duration span, int... caughtUp) {
    for (long left = span.toMillis(); left > 0; left -= TICK) {
      tick(caughtUp);
      for (int pulse = 0; pulse < 50 && step(); pulse++) {
        // Each pulse finishes one window.
      }
    }
  }

  /** Lets time pass with one pulse at a time, so that a test can stop in the middle of a window. */
  public void stepUntil(BooleanSupplier done) {
    for (int pulse = 0; !done.getAsBoolean(); pulse++) {
      assertThat(pulse).as("pulses").isLessThan(1000);
      tick(IntStream.range(0, partitions).toArray());
      step();
    }
  }

  /** Says that a partition of {@code observations} has been read up to a wall time. */
  public void report(int partition, long readUntil) {
    String topic = Topic.OBSERVATIONS.name(config.topics().prefix());
    byte[] message =
        new FieldMessage.CaughtUp(topic, partition, partitions, watchedSince, readUntil).encode();
    fields.keySet().forEach(field -> toField(field, message));
  }

  /** Moves the wall clock and nothing else. */
  public void advance(long millis) {
    now += millis;
  }

  private void tick(int... caughtUp) {
    now += TICK;
    for (String topic : new Topics(config).inputs()) {
      for (int partition : behind.contains(topic) ? new int[0] : caughtUp) {
        byte[] message =
            new FieldMessage.CaughtUp(topic, partition, partitions, watchedSince, now).encode();
        fields.keySet().forEach(field -> toField(field, message));
      }
    }
  }

  /** Lets time pass with the broker away, when nothing runs. */
  public void outage(Duration span) {
    now += span.toMillis();
    watchedSince = now;
  }

  /** One pulse of each stage. */
  public boolean step() {
    boolean busy = false;
    for (Field field : fields.values()) {
      busy |= field.step(now);
    }
    return (!tilesHeld && tiles.step(now)) || busy;
  }

  public <T> List<T> read(Topic topic, Class<T> type) {
    return published.getOrDefault(topic, List.of()).stream()
        .map(json -> Json.read(json, type))
        .toList();
  }

  public List<byte[]> bytes(Topic topic) {
    return List.copyOf(published.getOrDefault(topic, List.of()));
  }

  public int count(Topic topic) {
    return published.getOrDefault(topic, List.of()).size();
  }

  public <T> Optional<T> last(Topic topic, Class<T> type) {
    int count = count(topic);
    return count == 0
        ? Optional.empty()
        : Optional.of(Json.read(published.get(topic).get(count - 1), type));
  }

  private Outbox outbox(BiConsumer<String, byte[]> next) {
    return new Outbox() {
      @Override
      public void publish(Topic topic, byte[] key, byte[] value) {
        if (value == null) {
          deleted.add(new String(key, UTF_8));
        } else {
          published.computeIfAbsent(topic, unused -> new ArrayList<>()).add(fitting(value));
        }
      }

      @Override
      public void pass(String key, byte[] message) {
        tap.accept(key, message);
        if (connected) {
          next.accept(key, fitting(message));
        }
      }
    };
  }

  private static byte[] fitting(byte[] value) {
    if (value.length > Outbox.MAX_VALUE_BYTES) {
      throw new AssertionError("a broker would refuse a record of " + value.length + " bytes");
    }
    return value;
  }
}
