package io.krigestream.benchmarks.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A command that has run to its end, with its standard output and standard error. */
public record Finished(List<String> command, int status, String output, String errors) {
  private static final int MOST_MINUTES = 20;

  public static Finished run(String... command) throws IOException {
    return run(List.of(command));
  }

  public static Finished run(List<String> command) throws IOException {
    Path output = Files.createTempFile("krigestream", ".out");
    Path errors = Files.createTempFile("krigestream", ".err");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(output.toFile())
              .redirectError(errors.toFile())
              .start();
      process.onExit().completeOnTimeout(process, MOST_MINUTES, TimeUnit.MINUTES).join();
      if (process.isAlive()) {
        process.destroyForcibly();
        throw new IllegalStateException(String.join(" ", command) + " did not end");
      }
      return new Finished(
          command, process.exitValue(), Files.readString(output), Files.readString(errors));
    } finally {
      Files.delete(output);
      Files.delete(errors);
    }
  }

  public String outputOrThrow() {
    if (status != 0) {
      throw new IllegalStateException(
          "%s ended with status %d:\n%s".formatted(String.join(" ", command), status, errors));
    }
    return output;
  }
}
