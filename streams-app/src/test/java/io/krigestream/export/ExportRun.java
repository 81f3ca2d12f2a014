package io.krigestream.export;

import io.krigestream.testing.Command;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the {@code export} command. */
final class ExportRun {
  private ExportRun() {}

  static Command of(Path input, Path output, String... options) {
    List<Object> arguments = new ArrayList<>(List.of("export", "--input", input, "--out", output));
    arguments.addAll(List.of(options));
    return Command.run(arguments.toArray());
  }
}
