package io.krigestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.testing.Command;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MainTest {
  private static final Set<String> NAMES = Main.commandLine().getSubcommands().keySet();

  @Test
  void aNamedCommandIsSetUpAloneAndKeepsItsHelp() {
    assertThat(NAMES).contains("batch", "run", "help");
    for (String name : NAMES) {
      if (!name.equals("help")) {
        assertThat(Main.commandLine(name).getSubcommands()).containsOnlyKeys(name);
        assertThat(Command.run(name, "--help").out())
            .startsWith("Usage: krigestream " + name)
            .isEqualTo(Command.run("help", name).out());
      }
    }
  }

  @Test
  void theOverviewAndAMisspeltNameKnowEveryCommand() {
    assertThat(Command.run("--help").out()).contains(NAMES);
    assertThat(Command.run("bacth").err()).contains("krigestream batch");
  }
}
