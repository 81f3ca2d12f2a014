package io.krigestream.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's decisions, in a checkout whose Maven only counts and whose Java only echoes. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String BUILD =
      "echo build >>builds; mkdir -p streams-app/target; touch streams-app/target/krigestream.jar";

  @TempDir Path directory;
  private Path checkout;
  private Path launcher;

  @BeforeEach
  void cloneAfresh() throws IOException {
    checkout = Files.createDirectory(directory.resolve("a checkout")).toRealPath();
    launcher = checkout.resolve("krigestream");
    Files.copy(Program.ROOT.resolve("krigestream"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    Files.createFile(checkout.resolve("pom.xml"));
    for (String module : List.of("kriging", "schemas", "streams-app")) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.createFile(checkout.resolve(module + "/pom.xml"));
    }
    standIn("java", "printf '%s\\n' \"$@\"; exit 7");
    standIn("mvn", "printf '\\033[0m'; " + BUILD);
  }

  @Test
  void buildsOnceAndPassesArgumentsAndStatusThroughLinks() throws Exception {
    Files.createSymbolicLink(directory.resolve("first"), Path.of("a checkout/krigestream"));
    Path link = Files.createSymbolicLink(directory.resolve("second"), directory.resolve("first"));
    String jar = checkout.resolve("streams-app/target/krigestream.jar").toString();

    try (Program first = start(link, "run", "two words", "*")) {
      assertThat(first.status()).isEqualTo(7);
      assertThat(first.out().lines()).endsWith("-Xmx1g", "*", "-jar", jar, "run", "two words", "*");

      assertThat(first.err()).isEqualTo("krigestream: building " + jar + "\n");
    }
    try (Program second = start(link, "check")) {
      assertThat(second.status()).isEqualTo(7);

      assertThat(second.err()).isEmpty();
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void rebuildsWhenASourceIsNewer() throws Exception {
    start(launcher).status();
    Files.setLastModifiedTime(
        Files.createFile(checkout.resolve("kriging/src/main/New.java")),
        FileTime.from(Instant.now().plusSeconds(60)));
    start(launcher).status();

    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void twoStartsAtOnceShareOneBuild() throws Exception {
    standIn("mvn", "sleep 1; " + BUILD);

    try (Program one = start(launcher);
        Program other = start(launcher)) {
      assertThat(List.of(one.status(), other.status())).containsOnly(7);
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void aKilledBuildDoesNotBlockTheNext() throws Exception {
    Program ended = Program.start(directory, Map.of(), "true");
    ended.status();
    Path holder = Path.of(Long.toString(ended.process().pid()));
    Files.createSymbolicLink(checkout.resolve(".build.lock"), holder);

    assertThat(start(launcher).status()).isEqualTo(7);
  }

  @Test
  void aFailedBuildShowsMavensWordsAndRunsNothing() throws Exception {
    standIn("mvn", "printf '\\033[1;31mERROR\\033[m broken'; exit 1");

    try (Program failed = start(launcher)) {
      assertThat(failed.status()).isEqualTo(1);
      assertThat(failed.out()).isEmpty();
      assertThat(failed.err()).endsWith("\nERROR broken\nkrigestream: the build failed\n");
    }
    assertThat(Files.isSymbolicLink(checkout.resolve(".build.lock"))).isFalse();
  }

  private Program start(Object... command) throws IOException {
    Map<String, String> environment =
        Map.of(
            "PATH",
            directory.resolve("bin") + ":" + System.getenv("PATH"),
            "JAVA_HOME",
            directory.toString(),
            "JAVA_OPTS",
            "-Xmx1g *");
    return Program.start(directory, environment, command);
  }

  private void standIn(String name, String script) throws IOException {
    Path file = Files.createDirectories(directory.resolve("bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds")).size();
  }
}
