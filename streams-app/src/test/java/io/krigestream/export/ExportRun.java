package io.krigestream.export;

import io.krigestream.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What the {@code export} command did. */
record ExportRun(int status, String out, String err) {
  static ExportRun of(Path input, Path output, String... options) {
    List<String> arguments =
        new ArrayList<>(List.of("export", "--input", input.toString(), "--out", output.toString()));
    arguments.addAll(List.of(options));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(arguments.toArray(String[]::new));
    return new ExportRun(status, out.toString(), err.toString());
  }
}
