package io.krigestream.web;

import static io.krigestream.export.Results.day;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.export.TileLayers;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import io.krigestream.testing.Observations;
import io.krigestream.testing.Pipeline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page derives, beside what an automatic field publishes for the same cells. */
class PublishedAgreementTest {
  private static final String FIELD =
      """
      fields:
        f:
          coordinates: planar
          window: {size: 1m, grace: 0s, idle: 1s}
          alerts: {thresholds: [3]}
          targets: {grid: {bounds: [1, 1, 9, 9], cell: 1, layers: [lower, upper, exceedance]}}
      """;

  @Test
  void intervalsAndExceedanceAgreeInAWindowWithAnotherShiftThanItsModels(@TempDir Path folder) {
    Config config = Pipeline.config(folder, FIELD);
    Board board = new Board(config.fields(), 1 << 30);
    MemoryFeed feed = new MemoryFeed(board);
    try (Pipeline pipeline = new Pipeline(config, 1)) {
      Random random = new Random(4);
      for (int i = 0; i < 80; i++) {
        double x = 10 * random.nextDouble();
        double y = 10 * random.nextDouble();
        double value =
            Math.exp(1.2 * (Math.sin(x / 2) + Math.cos(y / 2)) + 0.2 * random.nextGaussian())
                - i / 40;
        pipeline.send(
            0, Observations.planar("s" + i, day(0).plusSeconds(60L * (i / 40)), x, y, value));
      }
      pipeline.pass(Duration.ofSeconds(12));
      feed.publish(Topic.MODELS, "f", pipeline.bytes(Topic.MODELS).get(0));
      pipeline
          .bytes(Topic.READINGS_FINAL)
          .forEach(json -> feed.publish(Topic.READINGS_FINAL, "f", json));
      pipeline
          .bytes(Topic.SURFACES_FINAL)
          .forEach(json -> feed.publish(Topic.SURFACES_FINAL, "f/0-0", json));
      assertThat(pipeline.count(Topic.MODELS)).isOne();
    }
    FieldBoard field = board.field("f").orElseThrow();
    WindowResults second = field.results(field.history().whole().lastEntry().getValue());
    assertThat(second.method().transform().shift())
        .isGreaterThan(second.model().transform().shift() + 0.5);

    Approximation derived = second.approximation();
    TileLayers tile = second.frame().tiles().all().get(0);
    for (int i = 0; i < tile.value().length; i++) {
      double value = tile.value()[i];
      double variance = tile.variance()[i];
      assertThat(derived.quantile(0.025, value, variance)).isCloseTo(tile.lower()[i], within(1e-4));
      assertThat(derived.quantile(0.975, value, variance)).isCloseTo(tile.upper()[i], within(1e-4));
      assertThat(derived.above(3).applyAsDouble(value, variance))
          .isCloseTo(tile.exceedance().get(3.0)[i], within(1e-4));
    }
  }
}
