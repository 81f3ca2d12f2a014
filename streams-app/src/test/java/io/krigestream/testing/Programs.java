package io.krigestream.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds the outside programs that some tests need. */
public final class Programs {
  private Programs() {}

  /** The first of these names on the PATH. With none, the test is skipped, or fails under CI. */
  public static Path require(String... names) {
    List<String> folders = List.of(System.getenv("PATH").split(File.pathSeparator));
    Optional<Path> found =
        Arrays.stream(names)
            .flatMap(name -> folders.stream().map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = String.join(" or ", names) + " is not on the PATH";
    if ("true".equals(System.getenv("CI"))) {
      assertThat(found).withFailMessage(missing).isPresent();
    }
    assumeTrue(found.isPresent(), missing);
    return found.orElseThrow();
  }
}
