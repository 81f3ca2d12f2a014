package io.krigestream.deployment;

import static io.krigestream.testing.Deployment.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Unpacks the archive outside the checkout, and runs it through a symbolic link. */
@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "builds no archive")
class ArchiveIT {
  private static final String JAVA = System.getProperty("java.home");

  @TempDir static Path directory;
  private static Path home;
  private static Path link;

  @BeforeAll
  static void unpack() throws Exception {
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("target").toAbsolutePath())) {
      archive = built.filter(file -> file.toString().endsWith(".tar.gz")).findAny().orElseThrow();
    }
    Program.passes(directory, "tar", "-xzf", archive);
    home = directory.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
    link = Files.createSymbolicLink(directory.resolve("ks"), home.resolve("krigestream"));
  }

  @Test
  void holdsAllThatItsManualLinksTo() throws IOException {
    assertThat(ManualLinks.broken(home)).isEmpty();
  }

  @Test
  void checksAnExampleAndRecordsItsClasses() throws Exception {
    Path example = home.resolve("ops/colorado/config.yaml");
    try (Program check =
        Program.start(directory, Map.of("JAVA_HOME", JAVA), link, "check", "--config", example)) {
      assertThat(check.status()).isZero();
      assertThat(check.err()).isEmpty();
    }
    assertThat(home.resolve("krigestream.jsa")).isNotEmptyFile();
  }

  @Test
  void theDemoNarratesDaysRefitsAndFaultsUntilItIsToldToStop(@TempDir Path temporary)
      throws Exception {
    Map<String, String> environment =
        Map.of("JAVA_HOME", JAVA, "JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
    Object[] command = {link, "demo", "--http-port=0", "--kafka-port=0", "--speed=200000"};
    try (Program demo = Program.start(directory, environment, command)) {
      for (String line : List.of("2005-01-01  Berlin", "2005-01-08  Berlin", " is stuck.")) {
        await(line)
            .atMost(PATIENCE)
            .until(() -> demo.out().contains(line) || !demo.process().isAlive());
      }
      assertThat(demo.process().isAlive()).as(demo.err()).isTrue();
      demo.process().destroy();

      assertThat(demo.status()).as(demo.err()).isZero();
      assertThat(demo.out() + demo.err())
          .contains(
              "Dashboard: http://127.0.0.1:",
              "2005-01-01  refit: exponential",
              "Munich",
              " cells, ",
              "Two faults were injected",
              "sensor M22219003 is silent.",
              "sensor M29278001 is stuck.")
          .doesNotContain("ERROR", "Exception", "incubator", "without vector instructions");
    }
    assertThat(temporary).isDirectoryNotContaining("glob:**/krigestream-demo*");
  }
}
