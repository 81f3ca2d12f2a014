package io.krigestream.benchmarks.release;

import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Child;
import io.krigestream.benchmarks.cluster.Instance;
import io.krigestream.benchmarks.cluster.Wait;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.StringSerializer;

/** A build's {@code run} command on its embedded broker. Closing it sends SIGKILL. */
final class RunningService implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Child process;
  private final long startedAt = System.currentTimeMillis();

  /** Something to wait for. */
  interface Condition {
    boolean holds() throws IOException;
  }

  RunningService(Build build, Path config) {
    Path log = config.resolveSibling(build.name() + ".log");
    process = build.start(log, "run", "--config", config.toString());
  }

  long startedAt() {
    return startedAt;
  }

  /** The broker's address, once it is up. */
  String kafka() {
    return announced("Kafka: ");
  }

  URI http() {
    return URI.create(announced("Dashboard: "));
  }

  void awaitReady() {
    new Instance(process, http(), startedAt).awaitReady();
  }

  void awaitLog(String text) {
    process.awaitLine(text);
  }

  /** Returns whether a condition came to hold in time. Throws if the service ends. */
  boolean await(Condition condition) throws IOException {
    return await(PATIENCE, condition);
  }

  boolean await(Duration patience, Condition condition) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (System.nanoTime() < deadline) {
      if (!process.alive()) {
        throw new IllegalStateException("the service ended:\n" + process.log());
      }
      if (condition.holds()) {
        return true;
      }
      Wait.millis(100);
    }
    return false;
  }

  /** Returns once the broker has acknowledged all readings. */
  void send(List<Scene.Reading> readings) {
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka()), new StringSerializer(), new StringSerializer())) {
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (Scene.Reading reading : readings) {
        sent.add(
            producer.send(
                new ProducerRecord<>(OutputTopics.INPUT, reading.sensor(), reading.json())));
      }
      for (Future<RecordMetadata> each : sent) {
        each.get();
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException("could not send the readings", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }

  /** Sends SIGTERM, and waits for a clean end. */
  void stop() {
    int status = process.stop();
    if (status != 0) {
      throw new IllegalStateException("the service ended with " + status + ":\n" + process.log());
    }
  }

  @Override
  public void close() {
    process.close();
  }

  private String announced(String label) {
    String rest = process.awaitLine(label);
    return rest.substring(0, rest.indexOf(' '));
  }
}
