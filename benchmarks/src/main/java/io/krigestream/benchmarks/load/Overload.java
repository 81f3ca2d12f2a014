package io.krigestream.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Cluster;
import io.krigestream.benchmarks.cluster.Instance;
import io.krigestream.benchmarks.cluster.Sensors;
import io.krigestream.benchmarks.cluster.Wait;
import io.krigestream.kafka.TopicReader;
import io.krigestream.schemas.Topic;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.Producer;

/**
 * More windows than can be mapped as they come: a million cells, and a tenth of the sensors absent
 * from each window so that no cached weight helps.
 */
final class Overload {
  static final int WINDOWS = 60;

  private static final int WARM_UP_WINDOWS = 6;

  /** What a trial took, with each process's processor time for a cell. */
  record Outcome(
      double seconds,
      double serviceMicros,
      double brokerMicros,
      double peakBacklog,
      double peakHeap) {
    double micros() {
      return serviceMicros + brokerMicros;
    }

    String summary() {
      return String.format(
          Locale.ROOT,
          "the broker has %.2f µs; done in %.0f s; up to %,.0f tiles waited; heap up to %.0f MB",
          brokerMicros,
          seconds,
          peakBacklog,
          peakHeap / (1 << 20));
    }
  }

  private final Cluster cluster;
  private final List<Instance> instances;
  private final Sensors sensors;
  private final int tiles;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, Instant> lastWindow = new HashMap<>();
  private int sent;
  private long finals;
  private double peakBacklog;
  private double peakHeap;

  private Overload(Cluster cluster, List<Instance> instances) {
    this.cluster = cluster;
    this.instances = instances;
    this.sensors = new Sensors(LoadCommand.FIELD, 10_000, 1);
    this.tiles = cluster.config().fields().get(0).targets().tiles().size();
  }

  /**
   * Sends a window each 150 ms. That must cost live updates and time, but no final result: each has
   * to come once and in order.
   */
  static Outcome pastCapacity(Build build, String gridKeys, int windows) throws IOException {
    return Cluster.with(
        build,
        settings(gridKeys),
        cluster -> {
          Instance instance = cluster.start("only", LoadCommand.HEAP).awaitReady();
          Overload trial = new Overload(cluster, List.of(instance));
          Duration service = instance.process().processorTime();
          Duration broker = cluster.broker().processorTime();
          double seconds = trial.push(windows, 150);
          // A window has a million cells, so its seconds are microseconds a cell.
          return new Outcome(
              seconds,
              instance.process().processorTime().minus(service).toMillis() / 1e3 / windows,
              cluster.broker().processorTime().minus(broker).toMillis() / 1e3 / windows,
              trial.peakBacklog,
              trial.peakHeap);
        });
  }

  /** Each instance is pinned to a core of its own, as if that were its machine. */
  static void scaleOut(PrintWriter out) throws IOException {
    double one = cellsPerSecond(1);
    double two = cellsPerSecond(2);
    out.printf(
        "Cells a second: one instance %,.0f, two instances %,.0f, ratio %.2f%n",
        one, two, two / one);
  }

  private static double cellsPerSecond(int count) throws IOException {
    return Cluster.with(
        settings("") + "    publishEvery: 1h\n",
        cluster -> {
          List<Instance> instances = new ArrayList<>();
          for (int core = 0; core < count; core++) {
            List<String> pinned = List.of("taskset", "-c", String.valueOf(core));
            instances.add(
                cluster.start("on" + core, pinned, List.of(LoadCommand.HEAP)).awaitReady());
          }
          instances.forEach(Instance::awaitReady);
          Overload trial = new Overload(cluster, instances);
          trial.push(WARM_UP_WINDOWS, 0);
          return 20 * 1e6 / trial.push(20, 0);
        });
  }

  private static String settings(String gridKeys) {
    return LoadCommand.settings(1_000_000, gridKeys)
        + "    window: {size: 5m, grace: 0s, idle: 2s}\n";
  }

  /** Sends windows at a pace, and returns the seconds until their last final tile is read. */
  private double push(int windows, long pauseMillis) {
    String topic = cluster.topic(Topic.OBSERVATIONS);
    try (TopicReader reader = cluster.reader(Topic.SURFACES_FINAL);
        Producer<byte[], byte[]> producer = cluster.clients().producer()) {
      reader.skipToEnd();
      long start = System.nanoTime();
      for (int window = 0; window < windows; window++) {
        Instant time = LoadCommand.PAST.plus(Duration.ofMinutes(5L * sent++));
        for (int sensor = 0; sensor < sensors.count(); sensor++) {
          if (random.nextInt(10) > 0) {
            var unused = producer.send(sensors.read(topic, sensor, time));
          }
        }
        Wait.millis(pauseMillis);
      }
      Wait.until("every final tile", () -> collect(reader));
      return (System.nanoTime() - start) / 1e9;
    }
  }

  private boolean collect(TopicReader reader) {
    Wait.millis(400);
    reader.readToEnd(record -> check(new String(record.key(), UTF_8), record.value()));
    for (Instance instance : instances) {
      peakBacklog = Math.max(peakBacklog, instance.metric("krigestream_tile_backlog"));
      peakHeap = Math.max(peakHeap, instance.heapBytes());
    }
    return finals >= (long) sent * tiles;
  }

  /** Reads only the window, since parsing the cells would take a core from the service. */
  private void check(String key, byte[] surface) {
    String head = new String(surface, 0, 200, UTF_8);
    int from = head.indexOf("\"windowEnd\":\"") + "\"windowEnd\":\"".length();
    Instant end = Instant.parse(head.substring(from, head.indexOf('"', from)));
    Instant before = lastWindow.getOrDefault(key, LoadCommand.PAST);
    if (!end.equals(before.plus(Duration.ofMinutes(5)))) {
      throw new IllegalStateException(key + " went from " + before + " to " + end);
    }
    lastWindow.put(key, end);
    finals++;
  }
}
