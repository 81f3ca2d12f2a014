package io.krigestream.benchmarks;

import io.krigestream.benchmarks.goals.GoalsCommand;
import io.krigestream.benchmarks.health.HealthCommand;
import io.krigestream.benchmarks.kernel.JmhCommand;
import io.krigestream.benchmarks.kills.KillsCommand;
import io.krigestream.benchmarks.load.LoadCommand;
import io.krigestream.benchmarks.release.ReleaseCommand;
import io.krigestream.benchmarks.reml.RemlCommand;
import io.krigestream.benchmarks.soak.SoakCommand;
import io.krigestream.benchmarks.studies.SimulationCommand;
import io.krigestream.benchmarks.studies.StudiesCommand;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command behind {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    description = "Measures Krigestream beside its peers, published studies and its last release.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      GoalsCommand.class,
      HealthCommand.class,
      JmhCommand.class,
      KillsCommand.class,
      LoadCommand.class,
      ReleaseCommand.class,
      RemlCommand.class,
      SoakCommand.class,
      StudiesCommand.class,
      SimulationCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) {
    CommandLine commands = new CommandLine(new Benchmarks());
    System.exit(commands.setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  /** The checkout's root, which holds the launcher and, under {@code benchmarks}, the R scripts. */
  public static Path home() {
    return Path.of(System.getProperty("krigestream.home", ".")).toAbsolutePath();
  }
}
