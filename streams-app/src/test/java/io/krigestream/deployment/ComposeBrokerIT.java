package io.krigestream.deployment;

import static io.krigestream.testing.Deployment.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.cli.Main;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Compose file's broker, with free ports on loopback for the container's addresses. */
class ComposeBrokerIT {
  @TempDir Path directory;

  @Test
  void itServesTheOtherContainersAndTheHost() throws Exception {
    JsonNode compose = OpsFiles.yaml(OpsFiles.COMPOSE);
    JsonNode kafka = compose.at("/services/kafka");
    String inside = compose.at("/x-krigestream/environment/KAFKA_BOOTSTRAP_SERVERS").asText();
    String[] published = kafka.at("/ports/0").asText().split(":");
    String insidePort = freePort();
    String forwardedPort = freePort();
    // The test forwards no port, so the host's address is the container's under another name.
    UnaryOperator<String> here =
        text ->
            text.replace(published[0] + ":" + published[1], "localhost:" + forwardedPort)
                .replace("kafka:" + published[2], "127.0.0.1:" + forwardedPort)
                .replace(inside, "127.0.0.1:" + insidePort)
                .replace(inside.replace(':', '/'), "127.0.0.1/" + insidePort)
                .replace("/var/lib/kafka", directory.toString());
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    kafka.get("command").forEach(word -> command.add(here.apply(word.asText())));
    command.add("--port=0");
    List<String> check = new ArrayList<>();
    kafka.at("/healthcheck/test").forEach(word -> check.add(here.apply(word.asText())));
    assertThat(check.remove(0)).isEqualTo("CMD");
    assertThat(String.join(" ", command) + check).doesNotContain("=kafka:", "tcp/kafka");

    assertThat(Program.start(directory, Map.of(), check.toArray()).status()).isOne();
    try (Program broker = Program.start(directory, Map.of(), command.toArray())) {
      await().atMost(PATIENCE).until(broker::err, log -> log.contains("listening on"));

      assertThat(Program.start(directory, Map.of(), check.toArray()).status()).isZero();
      assertThat(advertisedAt(insidePort)).isEqualTo("127.0.0.1:" + insidePort);
      assertThat(advertisedAt(forwardedPort)).isEqualTo("localhost:" + forwardedPort);
      String volume = here.apply(kafka.at("/volumes/0").asText()).split(":")[1];
      assertThat(Path.of(volume, "meta.properties")).exists();
    }
  }

  private static String advertisedAt(String port) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + port))) {
      Node node = admin.describeCluster().nodes().get().iterator().next();
      return node.host() + ":" + node.port();
    }
  }

  private static String freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return String.valueOf(socket.getLocalPort());
    }
  }
}
