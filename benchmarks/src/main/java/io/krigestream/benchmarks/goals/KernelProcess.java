package io.krigestream.benchmarks.goals;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.benchmarks.Benchmarks;
import io.krigestream.benchmarks.kernel.KernelRows;
import io.krigestream.benchmarks.kernel.Shape;
import io.krigestream.benchmarks.measure.Effort;
import io.krigestream.benchmarks.measure.Row;
import io.krigestream.benchmarks.measure.Table;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.text.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rows that time maps, in a JVM of their own, which prints them.
 *
 * @param headed whether they are a section of their own, with no goals
 */
record KernelProcess(Shape shape, boolean headed, Effort effort, Path directory, List<Goal> goals) {
  /** Has a Java with some options print the rows. Those of {@code JAVA_OPTS} come last. */
  void addTo(Table table, Path javaHome, List<String> options) {
    table.add(
        goals.stream().map(Words::of).collect(Collectors.joining(", ")),
        () -> {
          run(javaHome, options);
          return List.of();
        });
  }

  private void run(Path javaHome, List<String> options) throws IOException {
    List<String> command = new ArrayList<>(List.of(javaHome.resolve("bin/java").toString()));
    // A heap that is still growing would time the system's page faults along with the kernel.
    command.addAll(List.of("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"));
    command.addAll(options);
    Arrays.stream(System.getenv().getOrDefault("JAVA_OPTS", "").split("\\s+"))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    command.add("-Dkrigestream.home=" + Benchmarks.home());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), getClass().getName()));
    Stream.of(shape, headed, effort.turns(), effort.trial(), directory)
        .map(String::valueOf)
        .forEach(command::add);
    goals.forEach(goal -> command.add(goal.name()));
    int status = new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue();
    if (status != 0) {
      throw new IOException(
          "not all of these could be measured; their JVM ended with status " + status);
    }
  }

  /** Takes the components, as {@link #run} gives them. */
  public static void main(String[] arguments) {
    Shape shape = Shape.valueOf(arguments[0]);
    boolean headed = Boolean.parseBoolean(arguments[1]);
    Effort effort = new Effort(Integer.parseInt(arguments[2]), Boolean.parseBoolean(arguments[3]));
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    Table table = new Table(out, effort);
    if (headed) {
      out.printf("%n%s. Java %s, %s%n%n", shape.description(), Runtime.version(), Lanes.best());
      table.begin();
    }
    try (KernelRows rows = new KernelRows(shape, effort, !headed, Path.of(arguments[4]))) {
      Arrays.stream(arguments, 5, arguments.length)
          .map(Goal::valueOf)
          .forEach(goal -> table.add(Words.of(goal), () -> measure(goal, rows)));
    }
    System.exit(table.failed() ? 1 : 0);
  }

  private static List<Row> measure(Goal goal, KernelRows rows) throws IOException {
    return switch (goal) {
      case AUTOMATIC -> rows.automatic();
      case SILENT -> rows.silent();
      case GIVEN -> rows.given();
      case VALUES -> rows.values();
      case REPLACED -> rows.replaced();
      case PRASAD_RAO -> rows.prasadRao();
      case TEN_SENSORS -> rows.scaling("sensors", Shape.MORE_SENSORS);
      case TEN_CELLS -> rows.scaling("cells", Shape.MORE_CELLS);
      default -> throw new IllegalArgumentException(goal + " does not time maps");
    };
  }
}
