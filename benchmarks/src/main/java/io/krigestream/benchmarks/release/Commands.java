package io.krigestream.benchmarks.release;

import io.krigestream.benchmarks.cluster.Build;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The commands and flags that a build's help lists. */
final class Commands {
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z][\\w-]*)(?: |$)");

  /** Descriptions, which may name flags too, are indented further or follow on the line. */
  private static final Pattern FLAGS = Pattern.compile("(?m)^ {2,6}(-[\\w-]+(?:, -[\\w-]+)*)(=?)");

  private Commands() {}

  static void check(Build release, Build today, Report report) throws IOException {
    report.addNames("commands and flags", names(release), names(today));
  }

  static List<String> commands(String help) {
    String list = help.substring(help.indexOf("\nCommands:") + 1);
    return COMMAND.matcher(list).results().map(match -> match.group(1)).toList();
  }

  /** A flag that takes a value ends in {@code =}. */
  static Set<String> flags(String command, String help) {
    Set<String> names = new TreeSet<>(Set.of(command));
    for (MatchResult match : FLAGS.matcher(help).results().toList()) {
      for (String flag : match.group(1).split(", ", -1)) {
        names.add(command + " " + flag + match.group(2));
      }
    }
    return names;
  }

  private static Set<String> names(Build build) throws IOException {
    String help = build.run("--help");
    Set<String> names = new TreeSet<>(flags("krigestream", help));
    for (String command : commands(help)) {
      names.addAll(flags(command, build.run("help", command)));
    }
    return names;
  }
}
