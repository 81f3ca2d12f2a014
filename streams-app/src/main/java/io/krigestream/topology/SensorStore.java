package io.krigestream.topology;

import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** Keeps a copy of a compacted topic of sensors on every instance. */
final class SensorStore extends ContextualProcessor<String, byte[], Void, Void> {
  private final String store;

  private SensorStore(String store) {
    this.store = store;
  }

  static String name(String topic) {
    return "sensors-" + topic;
  }

  static void add(Topology topology, String topic) {
    String store = name(topic);
    topology.addGlobalStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(store), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled(),
        store + "-source",
        new WallclockTimestampExtractor(),
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        topic,
        store + "-update",
        () -> new SensorStore(store));
  }

  @Override
  public void process(Record<String, byte[]> record) {
    if (record.key() != null) {
      KeyValueStore<String, byte[]> sensors = context().getStateStore(store);
      sensors.put(record.key(), record.value());
    }
  }
}
