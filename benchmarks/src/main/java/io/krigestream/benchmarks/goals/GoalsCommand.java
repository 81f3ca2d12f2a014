package io.krigestream.benchmarks.goals;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.cluster.Build;
import io.krigestream.benchmarks.cluster.Child;
import io.krigestream.benchmarks.kernel.BatchRows;
import io.krigestream.benchmarks.kernel.Shape;
import io.krigestream.benchmarks.load.ServiceRows;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import io.krigestream.benchmarks.measure.Table;
import io.krigestream.benchmarks.release.LastRelease;
import io.krigestream.benchmarks.reml.RemlRows;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.text.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** Measures each goal beside its peer. It fails on wrong results, but not on a missed goal. */
@Command(
    name = "goals",
    description =
        "Prints the goals for speed and size, beside gstat, the last release and a forwarder.")
public final class GoalsCommand implements Callable<Integer> {
  private static final Path THIS_JAVA = Path.of(System.getProperty("java.home"));

  /** What {@code --only} takes. */
  static final class Choices implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(
              Stream.of(Goal.values()).flatMap(goal -> Stream.of(goal.group(), Words.of(goal))),
              Stream.of(Section.values()).map(Words::of))
          .distinct()
          .iterator();
    }
  }

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      completionCandidates = Choices.class,
      description = {
        "Groups, each followed here by its rows, and sections: ${COMPLETION-CANDIDATES}.",
        "By default, the groups before further."
      })
  private List<String> only = List.of();

  @Option(
      names = "--built",
      paramLabel = "DIR",
      description = "A checkout of the release, to use instead of building it from git history.")
  private @Nullable Path built;

  @Option(names = "--java", paramLabel = "HOME", description = "The other Java, for --only java.")
  private @Nullable Path otherJava;

  @Option(
      names = "--turns",
      description =
          "How often each contender runs (default: 3 to 7, but once for the service and history).")
  private int turns;

  /** Cuts the workloads down, to see quickly that every row runs. */
  @Option(names = "--trial", hidden = true)
  private boolean trial;

  private final PrintWriter out = new PrintWriter(System.out, true, UTF_8);

  @Override
  public Integer call() throws IOException {
    List<String> unknown = new ArrayList<>(only);
    new Choices().forEach(choice -> unknown.removeIf(choice::equals));
    if (!unknown.isEmpty()) {
      System.err.println(
          "--only takes " + String.join(", ", new Choices()) + ", but not " + unknown);
      return ExitCode.USAGE;
    }
    if (only.contains(Words.of(Section.JAVA)) != (otherJava != null)) {
      System.err.println("--only java and --java HOME go together");
      return ExitCode.USAGE;
    }
    long start = System.nanoTime();
    Effort effort = new Effort(turns, trial);
    Table table = new Table(out, effort);
    if (trial) {
      out.println("TRIAL RUN: THE WORKLOADS ARE CUT DOWN, AND NO FIGURE BELOW MEANS ANYTHING");
    }
    Path directory = Files.createTempDirectory("krigestream-goals");
    try {
      goals(table, effort, directory);
      for (Section section : Section.values()) {
        if (only.contains(Words.of(section))) {
          Path java = section == Section.JAVA ? Objects.requireNonNull(otherJava) : THIS_JAVA;
          new KernelProcess(section.shape(), true, effort, directory, section.rows())
              .addTo(table, java, section.options());
        }
      }
    } finally {
      Utils.delete(directory.toFile());
    }
    out.printf("%nThis took %d s.%n", (System.nanoTime() - start) / 1_000_000_000);
    return table.failed() ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private void goals(Table table, Effort effort, Path directory) throws IOException {
    List<Goal> left = Arrays.stream(Goal.values()).filter(this::chosen).toList();
    if (left.isEmpty()) {
      return;
    }
    out.printf(
        "Java %s, %d cores, %s%n%n",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), Lanes.best());
    table.begin();
    Build today = Build.of("today", Benchmarks.home());
    BatchRows batch = new BatchRows(today, effort, directory);
    ServiceRows service = new ServiceRows(today, effort);
    while (!left.isEmpty()) {
      List<Goal> maps = left.stream().takeWhile(Goal::timesMaps).toList();
      Goal goal = left.get(0);
      if (maps.isEmpty()) {
        table.add(Words.of(goal), () -> measure(goal, batch, service, effort, directory));
      } else {
        new KernelProcess(Shape.STANDARD, false, effort, directory, maps)
            .addTo(table, THIS_JAVA, List.of(Child.VECTORS));
      }
      left = left.subList(Math.max(1, maps.size()), left.size());
    }
  }

  private boolean chosen(Goal goal) {
    return only.isEmpty()
        ? !goal.group().equals(Goal.FURTHER)
        : only.contains(goal.group()) || only.contains(Words.of(goal));
  }

  private List<Row> measure(
      Goal goal, BatchRows batch, ServiceRows service, Effort effort, Path directory)
      throws IOException {
    return switch (goal) {
      case BATCH_GIVEN -> batch.given();
      case BATCH_AUTOMATIC -> batch.automatic();
      case DOZEN -> batch.dozen(LastRelease.build(built));
      case REML -> RemlRows.measure(LastRelease.build(built), effort, directory);
      case THROUGHPUT -> service.throughput();
      case CORE_JSON -> service.coreTime(LastRelease.build(built), false);
      case CORE_BINARY -> service.coreTime(LastRelease.build(built), true);
      case LATENCY -> service.latency();
      case BYTES -> batch.bytes();
      case MEMORY_STANDARD -> batch.memory();
      case MEMORY_LARGEST -> batch.largest(true);
      case LARGEST_AUTOMATIC -> batch.largest(false);
      case TEN_HISTORY -> batch.history();
      default -> throw new IllegalArgumentException(goal + " needs a JVM of its own");
    };
  }
}
