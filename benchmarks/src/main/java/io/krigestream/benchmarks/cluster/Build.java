package io.krigestream.benchmarks.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A checkout of Krigestream, which is run through its launcher. */
public record Build(String name, Path home) {
  /** Has the launcher build the jars, if they are missing or stale. */
  public static Build of(String name, Path home) throws IOException {
    Build build = new Build(name, home.toAbsolutePath());
    if (!Files.isExecutable(build.launcher())) {
      throw new IllegalStateException("there is no launcher at " + build.launcher());
    }
    build.run("--version");
    return build;
  }

  /** Runs a command that must succeed, and returns its standard output. */
  public String run(String... arguments) throws IOException {
    return Finished.run(command(arguments)).outputOrThrow();
  }

  public Child start(Path log, String... arguments) {
    return new Child(command(arguments), log);
  }

  /** Starts a command with further options for Java. */
  public Child start(Path log, List<String> options, String... arguments) {
    String all = System.getenv().getOrDefault("JAVA_OPTS", "") + " " + String.join(" ", options);
    return new Child(command(arguments), Map.of("JAVA_OPTS", all.strip()), log);
  }

  /** The jars that the launcher's own jar depends on. */
  public List<Path> libraries() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("streams-app/target/lib"))) {
      return files.sorted().toList();
    }
  }

  private Path launcher() {
    return home.resolve("krigestream");
  }

  private List<String> command(String... arguments) {
    return Stream.concat(Stream.of(launcher().toString()), Stream.of(arguments)).toList();
  }
}
