package io.krigestream.benchmarks.reml;

import static io.krigestream.benchmarks.reml.FitTimer.METHOD;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.fit.Fitter;
import io.krigestream.kriging.simulate.GaussianField;
import io.krigestream.kriging.simulate.Region;
import io.krigestream.kriging.simulate.SimulatedNetwork;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Fits one simulated window with the product and with fields, and scores both exactly. */
@Command(
    name = "reml",
    description = "Times a REML fit beside fields::spatialProcess, and scores both exactly.")
public final class RemlCommand implements Callable<Integer> {
  private static final Covariance TRUTH = Covariance.of(Family.EXPONENTIAL, 0.05, 0.95, 50);
  private static final int REPEATS = 5;

  /** The peer's time, and three exact log-likelihoods. */
  private record Scores(double seconds, double peer, double ours, double optimum) {}

  @Option(names = "--sensors", description = "On 1,000 km square (default: ${DEFAULT-VALUE}).")
  private int sensors = 2000;

  @Option(names = "--layout", description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private SimulatedNetwork.Layout layout = SimulatedNetwork.Layout.RANDOM;

  @Option(names = "--seed", description = "Of positions and values (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Sample> pool = List.of(simulate(layout, sensors, seed));

    double estimate = median(() -> Fitter.estimate(METHOD, pool));
    double whole = median(() -> Fitter.fit(METHOD, pool, null));
    Scores scores = runPeer(pool.get(0), Fitter.estimate(METHOD, pool).orElseThrow());

    System.out.printf(Locale.ROOT, "REML on %,d sensors, one thread%n%n", sensors);
    System.out.println("| Fit | Seconds | Times the peer's speed | Below the exact optimum |");
    System.out.println("|---|---|---|---|");
    print("fields::spatialProcess", scores.seconds, scores.peer, scores);
    print("Krigestream", estimate, scores.ours, scores);
    print("with errors, profile intervals and variogram", whole, scores.ours, scores);
    return 0;
  }

  static Sample simulate(SimulatedNetwork.Layout layout, int sensors, long seed) {
    SimulatedNetwork network =
        SimulatedNetwork.of(layout, new Region(0, 0, 1000, 1000), sensors, seed);
    GaussianField field = new GaussianField(Space.PLANE, TRUTH, network.x(), network.y());
    return network.reading(field.draw(new SplittableRandom(seed)));
  }

  private static void print(String name, double seconds, double logLikelihood, Scores scores) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.0f | %.3f |%n",
        name,
        seconds,
        scores.seconds / seconds,
        scores.optimum - logLikelihood);
  }

  /** The first run only warms the JIT. */
  private static double median(Runnable fit) {
    fit.run();
    return Effort.median(IntStream.range(0, REPEATS).mapToDouble(repeat -> seconds(fit)).toArray());
  }

  private static double seconds(Runnable fit) {
    long start = System.nanoTime();
    fit.run();
    return (System.nanoTime() - start) / 1e9;
  }

  private static Scores runPeer(Sample sample, Covariance ours)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile("krigestream-reml", ".csv");
    try {
      write(sample, file);
      Structure structure = ours.structures().get(0);
      ProcessBuilder script =
          new ProcessBuilder(
              "Rscript",
              Benchmarks.home().resolve("benchmarks/peers/fields-reml.R").toString(),
              file.toString(),
              String.valueOf(ours.nugget() / structure.partialSill()),
              String.valueOf(structure.range()));
      script.environment().put("OPENBLAS_NUM_THREADS", "1");
      Process process = script.redirectError(ProcessBuilder.Redirect.INHERIT).start();
      List<String> lines =
          new String(process.getInputStream().readAllBytes(), UTF_8).lines().toList();
      if (process.waitFor() != 0) {
        throw new IOException("fields-reml.R failed; it needs R with the package fields");
      }
      double[] numbers =
          Arrays.stream(lines.get(lines.size() - 1).split(" "))
              .mapToDouble(Double::parseDouble)
              .toArray();
      return new Scores(numbers[0], numbers[1], numbers[2], numbers[3]);
    } finally {
      Files.delete(file);
    }
  }

  static void write(Sample sample, Path file) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.println("x,y,value");
      for (int i = 0; i < sample.size(); i++) {
        out.println(sample.x()[i] + "," + sample.y()[i] + "," + sample.value()[i]);
      }
    }
  }
}
