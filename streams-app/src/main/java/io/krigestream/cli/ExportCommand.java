package io.krigestream.cli;

import io.krigestream.export.Export;
import io.krigestream.export.WindowChoice;
import io.krigestream.settings.ConfigException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = "Turns one window of batch's output into a GeoTIFF, PNG, GeoJSON or CSV file.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ExportCommand implements Runnable {
  @Spec private CommandSpec command;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "FILE",
      description = "surfaces.jsonl, surfaces.bin, predictions.jsonl or rejected.jsonl.")
  private Path input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The file to write: .tif, .png, .geojson or .csv.")
  private Path output;

  @Option(names = "--field", paramLabel = "NAME", description = "By default, the only field.")
  private @Nullable String field;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "The window's start, or a time within it. By default, the last window.")
  private @Nullable String window;

  @Option(
      names = "--wgs84",
      description = "Writes a planar field's GeoJSON in longitude and latitude. It needs an epsg.")
  private boolean wgs84;

  @Override
  public void run() {
    try {
      String summary = Export.run(input, output, field, time(), wgs84);
      command.commandLine().getOut().println("Wrote " + output + ": " + summary + ".");
    } catch (FileSystemException problem) {
      throw new UncheckedIOException(
          "cannot export " + input + " to " + output + ": " + problem, problem);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem.getMessage(), problem);
    }
  }

  private @Nullable WindowChoice time() {
    try {
      return window == null ? null : WindowChoice.parse(window);
    } catch (IllegalArgumentException problem) {
      throw new ConfigException("--window: " + problem.getMessage(), problem);
    }
  }
}
