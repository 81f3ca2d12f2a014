package io.krigestream.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ArchiveIT} runs the demo to its first faults, as a user would. */
class DemoIT {
  @TempDir Path directory;

  @Test
  void saysWhatToChangeWhenAPortIsTaken() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Process demo = launch("--kafka-port", String.valueOf(taken.getLocalPort()));

      assertThat(demo.waitFor()).isEqualTo(2);
      assertThat(log()).contains("port " + taken.getLocalPort(), "change --kafka-port");
    }
  }

  private Process launch(String... flags) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(
                java, "-Djava.io.tmpdir=" + directory, "-jar", "target/krigestream.jar", "demo"));
    command.addAll(List.of(flags));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("log").toFile())
        .start();
  }

  private String log() throws IOException {
    return new String(Files.readAllBytes(directory.resolve("log")), StandardCharsets.UTF_8);
  }
}
