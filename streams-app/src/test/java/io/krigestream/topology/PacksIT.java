package io.krigestream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.cli.Main;
import io.krigestream.kafka.Clients;
import io.krigestream.kafka.Topics;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.Deployment;
import io.krigestream.testing.Observations;
import io.krigestream.testing.TestKafka;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A reading that came twice would replace itself unseen. These are all late, so the field answers
 * each one that reaches it with a reject.
 */
class PacksIT {
  private static final Instant PAST = Instant.parse("2005-01-01T00:00:00Z");
  private static final String FIELD =
      """
      fields:
        f:
          coordinates: planar
          window: {size: 1m, idle: 1s}
          targets: {grid: {bounds: [0, 0, 10, 10], cell: 5}}
      """;

  @TempDir Path directory;

  @Test
  void aKillAmidReadingsLosesAndDoublesNoneAndKeepsTheirOrderAndOriginals() throws IOException {
    try (Deployment deployment = new Deployment(directory, TestKafka.bootstrapServers(), 1, FIELD);
        Admin admin = Clients.of(deployment.config()).admin()) {
      new Topics(deployment.config()).ensure(admin);
      deployment.send("west", Observations.planar("west", PAST, 0, 5, 2));
      deployment.send("east", Observations.planar("east", PAST, 10, 5, 4));
      List<String> sent = new ArrayList<>();

      Process process = launch(deployment);
      try {
        deployment.await(Topic.QUALITY, Quality.class, all -> !all.isEmpty());
        CompletableFuture<?> killed =
            CompletableFuture.runAsync(
                () -> {
                  deployment.await(Topic.REJECTED, Rejected.class, all -> all.size() > 500);
                  process.destroyForcibly().onExit().join();
                });
        while (!killed.isDone()) {
          sendLate(deployment, sent);
        }
        killed.join();
      } finally {
        process.destroyForcibly();
      }
      sendLate(deployment, sent);

      String last = sent.get(sent.size() - 1);
      try (Service restarted = new Service(deployment.config())) {
        List<Rejected> rejected =
            deployment.await(
                Topic.REJECTED,
                Rejected.class,
                all -> all.get(all.size() - 1).original().equals(last));
        assertThat(rejected).map(Rejected::original).isEqualTo(sent);
        assertThat(rejected).map(Rejected::reason).containsOnly("late");
        assertThat(restarted.live()).isTrue();
      }
    }
  }

  private static void sendLate(Deployment deployment, List<String> sent) {
    String topic = deployment.topic(Topic.OBSERVATIONS);
    for (int i = 0; i < 10; i++) {
      String json = Observations.planar("west", PAST, 0, 5, sent.size());
      var unused = deployment.producer().send(new ProducerRecord<>(topic, json.getBytes(UTF_8)));
      sent.add(json);
    }
    deployment.producer().flush();
  }

  private Process launch(Deployment deployment) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "run",
            "--config",
            deployment.configFile().toString())
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("killed.log").toFile())
        .start();
  }
}
