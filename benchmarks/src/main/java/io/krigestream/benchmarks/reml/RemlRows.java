package io.krigestream.benchmarks.reml;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Child;
import io.krigestream.benchmarks.cluster.Finished;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import io.krigestream.kriging.simulate.SimulatedNetwork;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The time of a REML fit beside the last release's, each in JVMs of its own. */
public final class RemlRows {
  private static final int FITS = 6;

  /** One build's JVMs, each with its fits' seconds, nugget and range. */
  private record Contender(String classPath, String main, Path sensors, List<double[][]> runs) {
    double firstSeconds() throws IOException {
      String output =
          Finished.run(
                  Child.tool("java"),
                  "--add-modules=jdk.incubator.vector",
                  "-cp",
                  classPath,
                  main,
                  sensors.toString(),
                  String.valueOf(FITS))
              .outputOrThrow();
      double[][] fits =
          output
              .lines()
              .map(
                  line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
              .toArray(double[][]::new);
      runs.add(fits);
      return fits[0][0];
    }

    double warmSeconds() {
      return Effort.median(
          runs.stream()
              .flatMap(fits -> Arrays.stream(fits, 1, FITS))
              .mapToDouble(fit -> fit[0])
              .toArray());
    }
  }

  private RemlRows() {}

  /** Both must find nearly the same covariance. */
  public static List<Row> measure(Build release, Effort effort, Path directory) throws IOException {
    Path sensors = directory.resolve("reml.csv");
    RemlCommand.write(RemlCommand.simulate(SimulatedNetwork.Layout.RANDOM, 2000, 1), sensors);
    String jars =
        release.libraries().stream()
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    Path source = Benchmarks.home().resolve("benchmarks/peers/ReleaseFitTimer.java");
    Finished.run(
            Child.tool("javac"),
            "-proc:none",
            "-cp",
            jars,
            "-d",
            directory.toString(),
            source.toString())
        .outputOrThrow();
    Contender theirs =
        new Contender(
            directory + File.pathSeparator + jars, "ReleaseFitTimer", sensors, new ArrayList<>());
    Contender ours =
        new Contender(
            System.getProperty("java.class.path"),
            FitTimer.class.getName(),
            sensors,
            new ArrayList<>());

    double[] first = effort.medians(5, theirs::firstSeconds, ours::firstSeconds);
    double[] theirFit = theirs.runs.get(0)[0];
    double[] ourFit = ours.runs.get(0)[0];
    double gap =
        Math.max(Math.abs(ourFit[1] / theirFit[1] - 1), Math.abs(ourFit[2] / theirFit[2] - 1));
    if (!(gap <= 0.05)) {
      throw new IllegalStateException("the nugget or range differs from the release's by " + gap);
    }
    return List.of(
        Row.cost(
                "REML on 2,000 sensors, warm",
                ours.warmSeconds(),
                "release",
                theirs.warmSeconds(),
                "s",
                0.5)
            .note("nugget and range within %.0e of the release's", gap),
        Row.cost("REML on 2,000 sensors, in a new JVM", first[1], "release", first[0], "s", 0.5));
  }
}
