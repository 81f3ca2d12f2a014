package io.krigestream.demo;

import io.krigestream.config.ConfigFile;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.utils.Utils;

/**
 * The demo's files in a temporary directory, which also takes its state. Each start needs a fresh
 * one, since the readings of a second replay would all be late.
 */
public final class DemoFiles implements AutoCloseable {
  private static final String PM10 = "config.yaml";
  private static final String PM10_READINGS = "pm10-germany-2005.csv";
  private static final String BRITTANY = "brittany.yaml";
  private static final String BRITTANY_READINGS = "brittany-injected-faults.csv";
  private static final String EMPTY = "temperature.yaml";
  private static final List<String> FILES =
      List.of(
          PM10,
          PM10_READINGS,
          BRITTANY,
          BRITTANY_READINGS,
          EMPTY,
          "cities.csv",
          "towns.csv",
          "germany.geojson");

  private final Path directory;

  public DemoFiles() {
    try {
      directory = Files.createTempDirectory("krigestream-demo");
      for (String name : FILES) {
        try (InputStream resource = DemoFiles.class.getResourceAsStream("/demo/" + name)) {
          Files.copy(Objects.requireNonNull(resource, name), directory.resolve(name));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot unpack the demo into a temporary directory: " + e, e);
    }
  }

  /** The Docker image's configuration, with the fields that only the demo has. */
  public Config config(int httpPort, int kafkaPort) {
    Config image =
        ConfigFile.load(
            directory.resolve(PM10),
            Map.of(
                "HTTP_PORT", String.valueOf(httpPort), "EMBEDDED_PORT", String.valueOf(kafkaPort)));
    List<FieldConfig> fields = new ArrayList<>(image.fields());
    for (String file : List.of(BRITTANY, EMPTY)) {
      fields.addAll(ConfigFile.load(directory.resolve(file), Map.of()).fields());
    }
    return new Config(
        image.kafka(),
        image.dataDir(),
        image.embeddedPort(),
        image.topics(),
        image.http(),
        image.cacheBytes(),
        image.mqtt(),
        List.copyOf(fields));
  }

  public List<Recording> recordings() {
    return List.of(
        new Recording(
            directory.resolve(PM10),
            directory.resolve(PM10_READINGS),
            1,
            """
            pm10: daily means at 69 rural stations in 2005 (European Environment Agency, AirBase v6).
              The lines below give predictions in µg/m³, with their 95% intervals.\
            """,
            "All of 2005's PM10 has been sent."),
        new Recording(
            directory.resolve(BRITTANY),
            directory.resolve(BRITTANY_READINGS),
            1.0 / 24,
            """
            brittany-injected-faults: hourly temperatures at 42 stations in January 2014 (Météo-France).
              Two faults were injected: one sensor falls silent and another sticks. Both really worked.\
            """,
            "All of Brittany's temperatures have been sent."));
  }

  @Override
  public void close() {
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot remove " + directory + ": " + e, e);
    }
  }
}
