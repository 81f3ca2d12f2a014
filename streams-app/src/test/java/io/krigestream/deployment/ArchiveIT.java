package io.krigestream.deployment;

import static io.krigestream.testing.Deployment.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "builds no archive")
class ArchiveIT {
  private static final Map<String, String> JAVA =
      Map.of("JAVA_HOME", System.getProperty("java.home"));

  @TempDir Path directory;

  @Test
  void runsOutsideTheCheckoutAndHoldsAllThatItsManualLinksTo() throws Exception {
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("target").toAbsolutePath())) {
      archive = built.filter(file -> file.toString().endsWith(".tar.gz")).findAny().orElseThrow();
    }
    Program.passes(directory, "tar", "-xzf", archive);
    Path home = directory.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
    assertThat(ManualLinks.broken(home)).isEmpty();
    Path link = Files.createSymbolicLink(directory.resolve("ks"), home.resolve("krigestream"));

    Path example = home.resolve("ops/colorado/config.yaml");
    try (Program check = Program.start(directory, JAVA, link, "check", "--config", example)) {
      assertThat(check.status()).isZero();
      assertThat(check.err()).isEmpty();
    }
    assertThat(home.resolve("krigestream.jsa")).isNotEmptyFile();

    List<Object> command = List.of(link, "demo", "--http-port=0", "--kafka-port=0");
    try (Program demo = Program.start(directory, JAVA, command.toArray())) {
      await()
          .atMost(PATIENCE)
          .until(() -> demo.out().contains("Berlin") || !demo.process().isAlive());
      assertThat(demo.process().isAlive()).as(demo.err()).isTrue();
      demo.process().destroy();
      assertThat(demo.status()).as(demo.err()).isZero();
      assertThat(demo.err()).doesNotContain("incubator", "without vector instructions");
    }
  }
}
