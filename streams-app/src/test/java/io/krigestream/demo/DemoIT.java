package io.krigestream.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.krigestream.testing.Deployment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @TempDir Path directory;

  @Test
  void narratesDaysRefitsAndFaultsUntilItIsToldToStop() throws Exception {
    Process demo = launch("--http-port", "0", "--kafka-port", "0", "--speed", "400000");
    try {
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  !demo.isAlive()
                      || (log().contains("2005-01-08  Berlin") && log().contains(" is stuck.")));
      demo.destroy();

      assertThat(demo.waitFor()).as(log()).isZero();
      assertThat(log())
          .contains(
              "Dashboard: http://127.0.0.1:",
              "2005-01-01  refit: exponential",
              "Munich",
              " cells, ",
              "Two faults were injected",
              "sensor M22219003 is silent.",
              "sensor M29278001 is stuck.")
          .doesNotContain("ERROR", "Exception");
      try (Stream<Path> left = Files.list(directory)) {
        assertThat(left)
            .noneMatch(path -> path.getFileName().toString().contains("krigestream-demo"));
      }
    } finally {
      demo.destroyForcibly();
    }
  }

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
