package io.krigestream.deployment;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.config.ConfigFile;
import io.krigestream.settings.Config;
import io.krigestream.settings.FieldConfig;
import io.krigestream.wire.FieldLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The image's configuration, under the Dockerfile's environment. */
class ImageSettingsTest {
  private static final Path DEMO = Path.of("src/main/resources/demo").toAbsolutePath();
  private static final Pattern VARIABLE = Pattern.compile("(?m)^(?:ENV| +) ([A-Z_0-9]+)=(\\S+)");

  /** The first image's field, but for its targets, which a restart may change. */
  private static final String FIRST_IMAGE =
      """
      fields:
        pm10:
          coordinates: lonlat
          limits: {min: 0, max: 2000}
          window: {size: 1d, grace: 0s}
          targets: {points: cities.csv}
          transform: sqrt
          fit: {every: 7d, history: 30d}
      """;

  @Test
  void readsTheWindowsInAVolumeOfTheFirstImage() throws IOException {
    Config before = ConfigFile.parse(DEMO.resolve("first.yaml"), FIRST_IMAGE, Map.of()).config();
    Config now = image();

    FieldConfig field = now.fields().get(0);
    assertThat(field.name()).isEqualTo("pm10");
    assertThat(FieldLayout.of(field).storedInFull())
        .isEqualTo(FieldLayout.of(before.fields().get(0)).storedInFull());
    assertThat(now.topics()).isEqualTo(before.topics());
    assertThat(now.kafka()).isEqualTo(before.kafka());
    assertThat(now.dataDir()).isEqualTo(Path.of("/var/lib/krigestream"));
  }

  @Test
  void hasOneFieldSinceTheFeedsFileNamesNone() throws IOException {
    assertThat(image().fields()).hasSize(1);
  }

  private static Config image() throws IOException {
    Map<String, String> environment =
        VARIABLE
            .matcher(OpsFiles.text("docker/Dockerfile"))
            .results()
            .collect(
                toMap(
                    match -> match.group(1),
                    match -> match.group(2).replace("/opt/krigestream/demo", DEMO.toString())));
    return ConfigFile.load(DEMO.resolve("config.yaml"), environment);
  }
}
