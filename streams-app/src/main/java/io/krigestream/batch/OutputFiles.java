package io.krigestream.batch;

import io.krigestream.schemas.Alert;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Health;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Surface;
import io.krigestream.settings.Config;
import io.krigestream.settings.ConfigException;
import io.krigestream.settings.FieldConfig;
import io.krigestream.settings.Tuning;
import io.krigestream.text.Container;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A JSON Lines file for each kind of record, written even when it stays empty, and one more for the
 * surfaces of fields that ask for binary ones.
 */
final class OutputFiles implements Batch.Sink, AutoCloseable {
  static final Map<Class<?>, String> NAMES =
      Map.of(
          Prediction.class,
          "predictions.jsonl",
          Surface.class,
          "surfaces.jsonl",
          Readings.class,
          "readings.jsonl",
          Model.class,
          "models.jsonl",
          Quality.class,
          "quality.jsonl",
          Alert.class,
          "alerts.jsonl",
          Health.class,
          "health.jsonl",
          Rejected.class,
          "rejected.jsonl");

  private static final String BINARY_SURFACES = "surfaces.bin";

  private final Path directory;
  private final Set<String> binaryFields;
  private final Map<Class<?>, OutputStream> files = new HashMap<>();

  /** Replaces earlier results, unless one of them is the input. */
  OutputFiles(Path directory, Path input, Config config) {
    this.directory = directory;
    binaryFields =
        config.fields().stream()
            .filter(field -> field.tuning().encoding() == Tuning.Encoding.BINARY)
            .map(FieldConfig::name)
            .collect(Collectors.toSet());
    Map<Class<?>, String> names = new HashMap<>(NAMES);
    try {
      if (!binaryFields.isEmpty() || holdsSurfaces(directory.resolve(BINARY_SURFACES))) {
        names.put(BinarySurface.class, BINARY_SURFACES);
      }
      for (String name : names.values()) {
        Path file = directory.resolve(name);
        if (Files.exists(file) && Files.isSameFile(file, Container.fileOf(input))) {
          throw new ConfigException(
              "the results would overwrite the input " + input + "; choose another --out");
        }
      }
      Files.createDirectories(directory);
      for (Map.Entry<Class<?>, String> kind : names.entrySet()) {
        OutputStream file = Files.newOutputStream(directory.resolve(kind.getValue()));
        files.put(kind.getKey(), new BufferedOutputStream(file, 1 << 16));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** An earlier run's binary surfaces would pass for this one's, so they too are replaced. */
  private static boolean holdsSurfaces(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return BinarySurface.lengthOf(in.readNBytes(BinarySurface.PREFIX_BYTES)) > 0;
    } catch (IllegalArgumentException unreadable) {
      return false;
    }
  }

  @Override
  public Runnable prepare(Object record) {
    if (record instanceof Surface surface && binaryFields.contains(surface.field())) {
      byte[] binary = BinarySurface.write(surface);
      return () -> write(BinarySurface.class, binary);
    }
    byte[] json = Json.write(record);
    Class<?> kind = record.getClass();
    return () -> write(kind, json);
  }

  void write(Class<?> kind, byte[] record) {
    try {
      OutputStream file = Objects.requireNonNull(files.get(kind));
      file.write(record);
      file.write('\n');
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      for (OutputStream file : files.values()) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "cannot write the results to " + directory + ": " + cause, cause);
  }
}
