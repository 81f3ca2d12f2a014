package io.krigestream.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Another program that a test has started. Closing it ends it. */
record Program(Process process, Path outFile, Path errFile) implements AutoCloseable {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  /** Starts a command in a directory, which also takes its output. */
  static Program start(Path directory, Map<String, String> environment, Object... command)
      throws IOException {
    Path out = Files.createTempFile(directory, "out", ".txt");
    Path err = Files.createTempFile(directory, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // The program runs as it does for a user, without the options of the tests' own Java.
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().putAll(environment);
    return new Program(builder.start(), out, err);
  }

  /** Runs a tool that must succeed. Where it is missing the test is skipped, except in CI. */
  static void passes(Path directory, Object... command) throws IOException, InterruptedException {
    Programs.require(command[0].toString());
    try (Program tool = start(directory, Map.of(), command)) {
      assertThat(tool.status()).as("%s%s", tool.out(), tool.err()).isZero();
    }
  }

  /** Waits for the end. */
  int status() throws InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the program ended").isTrue();
    return process.exitValue();
  }

  String out() throws IOException {
    return Files.readString(outFile);
  }

  String err() throws IOException {
    return Files.readString(errFile);
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
