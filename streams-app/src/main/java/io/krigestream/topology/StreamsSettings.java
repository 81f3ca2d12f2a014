package io.krigestream.topology;

import io.krigestream.kafka.Clients;
import io.krigestream.kafka.Topics;
import io.krigestream.settings.Config;
import io.krigestream.settings.ConfigException;
import io.krigestream.wire.JsonForm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;

/** The settings of Kafka Streams. The {@code kafka} section overrides all but the guarantee. */
public final class StreamsSettings {
  private static final String INSTANCE_ID = "group.instance.id";

  private StreamsSettings() {}

  public static Properties of(Config config, Clients clients) {
    short replication;
    String cluster;
    try (Admin admin = clients.admin()) {
      replication = new Topics(config).replication(admin);
      cluster = Clients.await(admin.describeCluster().clusterId());
    }

    Map<String, String> settings = new HashMap<>();
    // State is a copy of one cluster's changelogs, and means nothing beside another's.
    settings.put("state.dir", config.dataDir().resolve("state").resolve(cluster).toString());
    settings.put("replication.factor", String.valueOf(replication));
    settings.put("topic.min.insync.replicas", replication >= 3 ? "2" : "1");
    settings.put("rocksdb.config.setter", BoundedRocksDb.class.getName());
    settings.put("enable.metrics.push", "false");

    // A restart rejoins as the same member at once, and a dead member is missed within seconds.
    settings.put("group.protocol", "classic");
    settings.put("session.timeout.ms", "6000");
    settings.put("heartbeat.interval.ms", "500");
    settings.put("probing.rebalance.interval.ms", "60000");
    settings.put("metadata.max.age.ms", "15000");

    // Each hop costs one commit, and finished work is collected between polls.
    settings.put("commit.interval.ms", "100");
    settings.put("poll.ms", "5");
    // A write that overtakes the end of the last transaction is refused and tried again. Others in
    // flight behind it would be refused too, each with an error in the broker's log.
    settings.put("producer.retry.backoff.ms", "20");
    settings.put("producer.max.in.flight.requests.per.connection", "1");
    // Fields keep their own clocks, so no task need wait to order its partitions.
    settings.put("max.task.idle.ms", "-1");
    settings.put("compression.type", "lz4");
    // A broker works, and the embedded one syncs, for each batch. This stays under half a region of
    // the collector, and leaves room under the broker's 1 MB if a batch compresses worse than
    // expected.
    settings.put("batch.size", String.valueOf(448 << 10));

    settings.putAll(clients.settings());
    settings.put("processing.guarantee", "exactly_once_v2");
    if (settings.keySet().stream().noneMatch(key -> key.endsWith(INSTANCE_ID))) {
      settings.put(INSTANCE_ID, instanceId(config.dataDir()));
    }
    // A member that returns with other topics is handed its old partitions, so it takes a new name.
    String inputs = JsonForm.TEXT.list().digest(List.copyOf(new Topics(config).inputs()));
    settings.replaceAll((key, value) -> key.endsWith(INSTANCE_ID) ? value + "-" + inputs : value);
    Properties properties = new Properties();
    properties.putAll(settings);
    return properties;
  }

  private static String instanceId(Path dataDir) {
    Path file = dataDir.resolve("instance-id");
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        Files.createDirectories(dataDir);
        Files.writeString(file, UUID.randomUUID().toString());
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw new ConfigException("dataDir: cannot write to " + dataDir + ": " + e, e);
    }
  }
}
