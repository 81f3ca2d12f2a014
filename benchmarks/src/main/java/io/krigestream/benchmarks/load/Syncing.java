package io.krigestream.benchmarks.load;

import io.krigestream.benchmarks.cluster.Cluster;
import io.krigestream.kafka.Clients;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;

/** What it costs the service that the embedded broker syncs each write to the disk. */
final class Syncing {
  private Syncing() {}

  static void run(PrintWriter out) throws IOException {
    String settings = LoadCommand.settings(100_000, "");
    Throughput backlog = new Throughput(Throughput.ROUNDS);
    double unsynced = Cluster.with(settings, cluster -> backlog.ofService(unsynced(cluster)));
    double synced = Cluster.with(settings, backlog::ofService);
    out.printf(
        "Readings a second: %,.0f with syncing, %,.0f without, ratio %.2f%n",
        synced, unsynced, synced / unsynced);

    double[] without =
        Cluster.with(
            Latency.SETTINGS, cluster -> Latency.ofService(unsynced(cluster), Latency.TICKS));
    double[] with =
        Cluster.with(Latency.SETTINGS, cluster -> Latency.ofService(cluster, Latency.TICKS));
    for (int percent : List.of(50, 99)) {
      double ours = Latency.percentile(with, percent);
      double peer = Latency.percentile(without, percent);
      out.printf(
          "Reading to live surface, p%d: %.0f ms with syncing, %.0f ms without, ratio %.2f%n",
          percent, ours, peer, ours / peer);
    }
  }

  /** Gives the running broker Kafka's default, which is never to sync. */
  private static Cluster unsynced(Cluster cluster) {
    ConfigEntry never =
        new ConfigEntry("log.flush.interval.messages", String.valueOf(Long.MAX_VALUE));
    ConfigResource brokers = new ConfigResource(ConfigResource.Type.BROKER, "");
    List<AlterConfigOp> change = List.of(new AlterConfigOp(never, AlterConfigOp.OpType.SET));
    try (Admin admin = cluster.clients().connect()) {
      Clients.await(admin.incrementalAlterConfigs(Map.of(brokers, change)).all());
    }
    return cluster;
  }
}
