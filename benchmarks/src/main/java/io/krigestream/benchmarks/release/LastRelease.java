package io.krigestream.benchmarks.release;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Finished;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The last release's source, taken from git history. */
public final class LastRelease {
  static final String COMMIT = "ac3661da3ffebb655f7d2656f718b69b383d5775";

  private LastRelease() {}

  /** The release, built: from a checkout of it, or if that is null from git history. */
  public static Build build(@Nullable Path checkout) throws IOException {
    return Build.of("release", checkout == null ? checkOut(Benchmarks.home()) : checkout);
  }

  /** Returns a directory with the source. It is kept, so its launcher builds it only once. */
  private static Path checkOut(Path home) throws IOException {
    Path source = home.resolve("benchmarks/target/release-" + COMMIT);
    if (Files.isDirectory(source)) {
      return source;
    }
    requireCommit(home);
    System.err.println("benchmarks: building the last release in " + source);
    // Renamed once it is whole, so that an interrupted run leaves nothing that looks usable.
    Path partial =
        Files.createTempDirectory(Files.createDirectories(source.getParent()), "partial");
    Path archive = partial.resolve("source.tar");
    Finished.run("git", "-C", home.toString(), "archive", "-o", archive.toString(), COMMIT)
        .outputOrThrow();
    Finished.run("tar", "-xf", archive.toString(), "-C", partial.toString()).outputOrThrow();
    Files.delete(archive);
    return Files.move(partial, source);
  }

  private static void requireCommit(Path home) throws IOException {
    if (Finished.run("git", "-C", home.toString(), "cat-file", "-e", COMMIT).status() == 0) {
      return;
    }
    Finished shallow =
        Finished.run("git", "-C", home.toString(), "rev-parse", "--is-shallow-repository");
    String cause =
        shallow.output().strip().equals("true")
            ? "this clone is shallow; run `git fetch --unshallow`"
            : home + " has no git history that holds it; use a full clone";
    throw new IllegalStateException(
        "cannot find the last release, commit %s: %s, or name a checkout of it with --built"
            .formatted(COMMIT, cause));
  }
}
