package io.krigestream.tile;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.testing.Finals;
import io.krigestream.testing.Observations;
import io.krigestream.testing.Pipeline;
import io.krigestream.wire.FieldLayout;
import io.krigestream.wire.FieldMessage;
import io.krigestream.wire.TuningForms;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurfaceEncodingTest {
  private static final Instant PAST = Instant.parse("2005-01-01T00:00:00Z");

  @TempDir Path directory;

  @Test
  void batchWritesTheServicesBytesAndReplacesThemInTheNextRun() throws IOException {
    List<String> readings = Observations.network(1, 20, PAST, ofMinutes(1), 3);
    Pipeline pipeline = new Pipeline(config("binary"), 1);
    readings.forEach(json -> pipeline.send(0, json));
    pipeline.pass(ofSeconds(12));
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    for (byte[] record : pipeline.bytes(Topic.SURFACES_FINAL)) {
      saved.write(record);
      saved.write('\n');
    }
    Path file = directory.resolve("out/surfaces.bin");

    assertThat(pipeline.count(Topic.SURFACES_FINAL)).isEqualTo(3);
    assertThat(new Finals(config("binary"), readings, directory).of(Topic.SURFACES_FINAL))
        .isEmpty();
    assertThat(file).hasBinaryContent(saved.toByteArray());
    assertThat(new Finals(config("json"), readings, directory).of(Topic.SURFACES_FINAL)).hasSize(3);
    assertThat(file).isEmptyFile();
  }

  @Test
  void applyChangesItForLaterWindowsAndARevisionKeepsItsWindows() {
    assertThat(FieldLayout.of(config("binary").fields().get(0)))
        .isEqualTo(FieldLayout.of(config("json").fields().get(0)));
    Pipeline pipeline = new Pipeline(config("json"), 1);
    Observations.network(1, 20, PAST, ofMinutes(1), 1).forEach(json -> pipeline.send(0, json));
    pipeline.pass(ofSeconds(12));
    byte[] applied = TuningForms.TUNING.encode(config("binary").fields().get(0).tuning());
    pipeline.toField("f", new FieldMessage.Retuned(applied).encode());
    Instant next = PAST.plusSeconds(60);
    Observations.network(1, 20, next, ofMinutes(1), 1).forEach(json -> pipeline.send(0, json));
    pipeline.pass(ofSeconds(12));
    pipeline.restart();
    for (Instant late : List.of(PAST, next)) {
      pipeline.send(0, Observations.planar("late", late, 5, 5, 30));
      pipeline.pass(ofSeconds(12));
    }

    for (Topic topic : List.of(Topic.SURFACES_FINAL, Topic.SURFACES_REVISED)) {
      assertThat(pipeline.bytes(topic))
          .map(record -> BinarySurface.lengthOf(record) > 0)
          .containsExactly(false, true);
    }
    Surface revised = Json.read(pipeline.bytes(Topic.SURFACES_REVISED).get(1), Surface.class);
    assertThat(revised.revision()).isEqualTo(1);
    assertThat(revised.median()).hasSize(100).isEqualTo(revised.value());
  }

  private Config config(String encoding) {
    return Pipeline.config(
        directory,
        """
        fields:
          f:
            coordinates: planar
            window: {size: 1m, grace: 0s, revise: 1h}
            covariance: {family: exponential, nugget: 1, partialSill: 1, range: 10}
            targets: {grid: {bounds: [0, 0, 10, 10], cell: 1, layers: [median], encoding: %s}}
        """
            .formatted(encoding));
  }
}
