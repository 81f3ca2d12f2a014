package io.krigestream.topology;

import io.krigestream.kafka.Topics;
import io.krigestream.schemas.Topic;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/**
 * The topology: records flow down through three stages and never back.
 *
 * <pre>
 * observations
 *     ▼
 *   ingest ──► rejected
 *     ▼  keyed by field
 *   field  ──► models, quality, readings, clock, rejected
 *     ▼  keyed by tile
 *   tile   ──► predictions, surfaces, alerts
 * </pre>
 *
 * <p>The names given here are those of internal topics and stores, and so part of the stored
 * format.
 */
final class ServiceTopology {
  /** Keys and values are bytes throughout, since a failing deserializer would stop the thread. */
  private static final Serde<byte[]> BYTES = Serdes.ByteArray();

  private final Resources resources;
  private final StablePartitioner partitioner;
  private final Topics topics;
  private final EarlyCommits fieldCommits = new EarlyCommits();
  private final EarlyCommits tileCommits = new EarlyCommits();
  private final Map<Topic, String> names = new EnumMap<>(Topic.class);

  ServiceTopology(Resources resources, StablePartitioner partitioner) {
    this.partitioner = partitioner;
    this.resources = resources;
    this.topics = new Topics(resources.config());
    for (Topic topic : Topic.values()) {
      names.put(topic, topics.name(topic));
    }
  }

  Topology build() {
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(BeforeCommit.builder());
    builder.addStateStore(ChangeloggedStore.builder(FieldProcessor.STORE));
    builder.addStateStore(ChangeloggedStore.builder(TileProcessor.STORE));

    KStream<byte[], Outbound> ingest =
        observations(builder)
            .process(() -> new IngestProcessor(resources), Named.as("ingest"), BeforeCommit.STORE);
    KStream<byte[], Outbound> field =
        hop(ingest, Topics.BY_FIELD)
            .process(
                () -> new FieldProcessor(resources, fieldCommits),
                Named.as("field"),
                FieldProcessor.STORE);
    KStream<byte[], Outbound> tile =
        hop(field, Topics.BY_TILE)
            .process(
                () -> new TileProcessor(resources, tileCommits),
                Named.as("tile"),
                TileProcessor.STORE);
    publish(ingest);
    publish(field);
    publish(tile);

    Topology topology = builder.build();
    topics.sensors().forEach(topic -> SensorStore.add(topology, topic));
    return topology;
  }

  /** Applied settings come in with the readings, so that a field sees both in one order. */
  private KStream<byte[], byte[]> observations(StreamsBuilder builder) {
    Set<String> sources = new TreeSet<>(topics.inputs());
    sources.add(topics.settings());
    return builder.stream(
        sources, Consumed.with(BYTES, BYTES).withTimestampExtractor(ServiceTopology::timestamp));
  }

  private KStream<byte[], byte[]> hop(KStream<byte[], Outbound> stage, String name) {
    return stage
        .filter((key, outbound) -> outbound.topic() == null)
        .mapValues(Outbound::value)
        .repartition(
            Repartitioned.with(BYTES, BYTES)
                .withName(name)
                .withNumberOfPartitions(resources.config().topics().partitions()));
  }

  private void publish(KStream<byte[], Outbound> stage) {
    Serde<Outbound> value =
        Serdes.serdeFrom(
            (topic, outbound) -> outbound.value(), (topic, bytes) -> new Outbound(null, bytes));
    stage
        .filter((key, outbound) -> outbound.topic() != null)
        .to(
            (key, outbound, context) -> names.get(outbound.topic()),
            Produced.with(BYTES, value, partitioner));
  }

  /** The default extractor throws on a record that has no timestamp. */
  private static long timestamp(ConsumerRecord<Object, Object> record, long partitionTime) {
    return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
  }
}
