package io.krigestream.benchmarks.load;

import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Cluster;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The rows that run the service and its broker through their launcher. Each run has a new broker.
 */
public final class ServiceRows {
  private final Build today;
  private final Effort effort;

  /** The release's runs under overload. Both encodings are compared with them. */
  private final List<Overload.Outcome> released = new ArrayList<>();

  public ServiceRows(Build today, Effort effort) {
    this.today = today;
    this.effort = effort;
  }

  /** Beside the forwarder. */
  public List<Row> throughput() throws IOException {
    String settings = LoadCommand.settings(100_000, "");
    Throughput backlog = new Throughput(effort.size(Throughput.ROUNDS));
    double[] rates =
        effort.medians(
            1,
            () -> Cluster.with(today, settings, backlog::ofForwarder),
            () -> Cluster.with(today, settings, backlog::ofService));
    return List.of(
        Row.of("Readings a second into one field", rates[1], "/s")
            .beside("forwarder", rates[0], "/s", rates[1] / rates[0])
            .goal("at least 1", rates[1] >= rates[0]));
  }

  /** The processor time of the service and its broker under overload, beside the release's. */
  public List<Row> coreTime(Build release, boolean binary) throws IOException {
    List<Overload.Outcome> ours = new ArrayList<>();
    boolean known = effort.turns(1) == 1 && !released.isEmpty();
    double[] micros =
        effort.medians(
            1,
            () -> known ? released.get(0).micros() : overload(release, "", released),
            () -> overload(today, binary ? ", encoding: binary" : "", ours));
    String measure = "Core time for each cell, broker included, " + (binary ? "binary" : "JSON");
    return List.of(
        Row.cost(measure, micros[1], "release", micros[0], "µs", binary ? 0.25 : 0.5)
            .note("%s", ours.get(0).summary()));
  }

  /** Beside the forwarder. */
  public List<Row> latency() throws IOException {
    int ticks = effort.size(Latency.TICKS);
    List<Double> theirs = new ArrayList<>();
    List<Double> ours = new ArrayList<>();
    double[] slowest =
        effort.medians(
            1,
            () -> latency(cluster -> Latency.ofForwarder(cluster, ticks), theirs),
            () -> latency(cluster -> Latency.ofService(cluster, ticks), ours));
    return List.of(
        Row.cost("Reading to live surface, p99", slowest[1], "forwarder", slowest[0], "ms", 1.5)
            .note("the median is %.0f ms, and the forwarder's %.0f", median(ours), median(theirs)));
  }

  private double overload(Build build, String grid, List<Overload.Outcome> outcomes)
      throws IOException {
    Overload.Outcome outcome = Overload.pastCapacity(build, grid, effort.size(Overload.WINDOWS));
    outcomes.add(outcome);
    return outcome.micros();
  }

  /** Returns a run's 99th percentile, and notes its median. */
  private double latency(Cluster.Trial<double[]> run, List<Double> medians) throws IOException {
    double[] millis = Cluster.with(today, Latency.SETTINGS, run);
    medians.add(Latency.percentile(millis, 50));
    return Latency.percentile(millis, 99);
  }

  private static double median(List<Double> figures) {
    return Effort.median(figures.stream().mapToDouble(figure -> figure).toArray());
  }
}
