package io.krigestream.benchmarks.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.cluster.Build;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** Checks that programs written against the last release, and the data it stored, still work. */
@Command(
    name = "release",
    description = "Holds today's build to the last release's data, results and public names.")
public final class ReleaseCommand implements Callable<Integer> {
  @Option(
      names = "--built",
      paramLabel = "DIR",
      description = "A checkout of the release, to use instead of building it from git history.")
  private @Nullable Path built;

  @Override
  public Integer call() throws IOException {
    Build release;
    Build today;
    try {
      release = LastRelease.build(built);
      today = Build.of("today", Benchmarks.home());
    } catch (IllegalStateException e) {
      System.err.println("benchmarks: " + e.getMessage());
      return ExitCode.SOFTWARE;
    }

    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    Report report = new Report(out);
    Path work = Files.createTempDirectory("krigestream-release");
    report.attempt("commands", () -> Commands.check(release, today, report));
    report.attempt("schemas", () -> SchemasJar.check(release, today, report));
    report.attempt(
        "configuration",
        () -> ConfigurationKeys.check(release, today, work.resolve("keys"), report));
    report.attempt("results", () -> Results.check(release, today, work.resolve("results"), report));
    report.attempt("upgrade", () -> Upgrade.check(release, today, work.resolve("upgrade"), report));

    if (report.failed()) {
      out.println("The configurations, outputs and logs are in " + work);
      return ExitCode.SOFTWARE;
    }
    Utils.delete(work.toFile());
    return ExitCode.OK;
  }
}
