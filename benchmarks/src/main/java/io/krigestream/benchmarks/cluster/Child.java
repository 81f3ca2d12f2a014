package io.krigestream.benchmarks.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A Java process whose output goes to a file. */
public final class Child implements AutoCloseable {
  /** Lets Krigestream load the vector module, as its jar's manifest does. */
  public static final String VECTORS = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

  private final Process process;
  private final Path log;

  /**
   * Starts a main class on this process's class path.
   *
   * @param prefix goes before {@code java}, as {@code taskset} does
   */
  Child(
      List<String> prefix, List<String> options, Class<?> main, List<String> arguments, Path log) {
    this(java(prefix, options, main, arguments), log);
  }

  /** Starts any command that ends up as Java, such as a launcher. */
  public Child(List<String> command, Path log) {
    this(command, Map.of(), log);
  }

  Child(List<String> command, Map<String, String> environment, Path log) {
    this.log = log;
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    try {
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public boolean alive() {
    return process.isAlive();
  }

  public String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for a text in the output, and returns the rest of its line. */
  public String awaitLine(String text) {
    Wait.until(
        text + " in " + log,
        () -> {
          if (!alive()) {
            throw new IllegalStateException("a process ended early:\n" + log());
          }
          String all = log();
          return all.contains(text) && all.indexOf('\n', all.indexOf(text)) > 0;
        });
    String all = log();
    int start = all.indexOf(text) + text.length();
    return all.substring(start, all.indexOf('\n', start));
  }

  /** Collects all garbage, so that the heap's use is what it holds. */
  public void collectGarbage() throws IOException {
    new ProcessBuilder(tool("jcmd"), String.valueOf(process.pid()), "GC.run")
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .onExit()
        .join();
  }

  /** The memory that Linux has given the process, heap included. */
  public long residentBytes() throws IOException {
    return memory("VmRSS");
  }

  /** The processor time that all its threads have used. */
  public Duration processorTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** Waits for its end, and returns its peak resident bytes, or 0 if the system does not tell. */
  public long awaitSuccess() {
    long peak = 0;
    CompletableFuture<Process> exit = process.onExit();
    while (exit.copy().completeOnTimeout(process, 50, TimeUnit.MILLISECONDS).join().isAlive()) {
      try {
        peak = Math.max(peak, memory("VmHWM"));
      } catch (IOException endedOrNotLinux) {
        // The last look stands.
      }
    }
    if (process.exitValue() != 0) {
      throw new IllegalStateException(
          "a process ended with status " + process.exitValue() + ": " + log());
    }
    return peak;
  }

  private long memory(String key) throws IOException {
    return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
        .filter(line -> line.startsWith(key))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  /** Holds the process still for a while, as a long pause or a swapping machine would. */
  public void freeze(long millis) throws IOException {
    signal("STOP");
    Wait.millis(millis);
    signal("CONT");
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int stop() {
    process.destroy();
    return process.onExit().orTimeout(2, TimeUnit.MINUTES).join().exitValue();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void signal(String name) throws IOException {
    Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
    if (kill.onExit().join().exitValue() != 0) {
      throw new IOException("could not send SIG" + name);
    }
  }

  private static List<String> java(
      List<String> prefix, List<String> options, Class<?> main, List<String> arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.add(tool("java"));
    command.addAll(List.of("--add-modules=jdk.incubator.vector", "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    return command;
  }

  /** A program of the JDK that this process runs on. */
  public static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }
}
