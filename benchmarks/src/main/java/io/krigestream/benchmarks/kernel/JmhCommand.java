package io.krigestream.benchmarks.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Hands over to JMH. */
@Command(name = "jmh", description = "Runs the kernel's JMH benchmarks.")
public final class JmhCommand implements Callable<Integer> {
  @Parameters(
      description = "JMH's own arguments, after --, as in: -- uncached -p shape=MATERN -prof gc")
  private List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws CommandLineOptionException, RunnerException {
    new Runner(new CommandLineOptions(arguments.toArray(new String[0]))).run();
    return 0;
  }
}
