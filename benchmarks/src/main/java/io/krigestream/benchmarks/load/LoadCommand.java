package io.krigestream.benchmarks.load;

import io.krigestream.benchmarks.cluster.Sensors;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** Measures the running service. Broker, service and load share this machine. */
@Command(
    name = "load",
    description =
        "What a second instance gains the service, and what the broker's syncing costs it.")
public final class LoadCommand implements Callable<Integer> {
  static final String FIELD = "load";
  static final String HEAP = "-Xmx1g";
  static final Instant PAST = Instant.parse("2020-01-01T00:00:00Z");

  enum Measure {
    INSTANCES,
    SYNC
  }

  @Parameters(
      paramLabel = "MEASURE",
      description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Measure> measures = List.of(Measure.values());

  /**
   * The standard workload with about so many cells. The field's further keys may be appended.
   *
   * @param gridKeys further keys of the grid, each after a comma
   */
  static String settings(int cells, String gridKeys) {
    return """
        fields:
          load:
            coordinates: planar
            targets: {grid: {bounds: [0, 0, 1000, 1000], cell: %s%s}}
            covariance: {family: exponential, nugget: 0.05, partialSill: 0.95, range: 50}
        """
        .formatted(Sensors.SIDE / Math.ceil(Math.sqrt(cells)), gridKeys);
  }

  @Override
  public Integer call() throws IOException {
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    for (Measure measure : measures) {
      switch (measure) {
        case INSTANCES -> Overload.scaleOut(out);
        case SYNC -> Syncing.run(out);
      }
    }
    return ExitCode.OK;
  }
}
