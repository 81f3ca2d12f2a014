package io.krigestream.cli;

import io.krigestream.kafka.ClusterException;
import io.krigestream.settings.ConfigException;
import io.krigestream.wire.UnknownFormatException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The command line. Exit status 0 is done, 1 failed, and 2 bad usage or configuration. */
@Command(
    name = "krigestream",
    description = "Kriges sensor readings into live maps, with their uncertainty.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main {
  private static final List<Map.Entry<String, Class<?>>> COMMANDS =
      List.of(
          Map.entry("demo", DemoCommand.class),
          Map.entry("init", InitCommand.class),
          Map.entry("run", RunCommand.class),
          Map.entry("broker", BrokerCommand.class),
          Map.entry("send", SendCommand.class),
          Map.entry("batch", BatchCommand.class),
          Map.entry("check", CheckCommand.class),
          Map.entry("export", ExportCommand.class),
          Map.entry("apply", ApplyCommand.class),
          Map.entry("validate", ValidateCommand.class),
          Map.entry("advise", AdviseCommand.class),
          Map.entry("simulate", SimulateCommand.class),
          Map.entry("help", CommandLine.HelpCommand.class));

  private Main() {}

  public static void main(String[] args) {
    // Otherwise picocli opens every jar to look for Groovy.
    System.setProperty("picocli.disable.closures", "true");
    System.exit(commandLine(args).execute(args));
  }

  /**
   * The command that some arguments name, ready to execute, or all commands if they name none.
   * Reading the options of all would take a good part of a short run.
   */
  public static CommandLine commandLine(String... args) {
    String first = args.length == 0 ? "help" : args[0];
    boolean named =
        !first.equals("help")
            && COMMANDS.stream().anyMatch(command -> command.getKey().equals(first));
    CommandLine line = new CommandLine(new Main());
    for (Map.Entry<String, Class<?>> command : COMMANDS) {
      if (!named || command.getKey().equals(first)) {
        line.addSubcommand(command.getValue());
      }
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(new Report());
  }

  /** Not a lambda, which would keep picocli's interface out of the shared classes. */
  private static final class Report implements CommandLine.IExecutionExceptionHandler {
    @Override
    public int handleExecutionException(
        Exception problem, CommandLine command, ParseResult parsed) {
      if (problem instanceof ConfigException) {
        command.getErr().println("krigestream: " + problem.getMessage());
        return ExitCode.USAGE;
      }
      if (problem instanceof UncheckedIOException
          || problem instanceof ClusterException
          || problem instanceof UnknownFormatException) {
        command.getErr().println("krigestream: " + problem.getMessage());
      } else {
        problem.printStackTrace(command.getErr());
      }
      return ExitCode.SOFTWARE;
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"krigestream " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
