package io.krigestream.field;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.krigestream.schemas.Model;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.testing.Observations;
import io.krigestream.testing.Pipeline;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The site lies midway between two sensors, so its prediction is the mean of their values. */
class LiveOutputTest {
  private static final String FIXED =
      "covariance: {family: exponential, nugget: 0, partialSill: 1, range: 10}";

  @TempDir Path directory;
  private Pipeline pipeline;

  @Test
  void keepsASensorsLastValueUntilItReportsInTheNewWindow() {
    start("targets: {points: sites.csv}", FIXED);
    west(2);
    east(4);
    pipeline.pass(ofSeconds(61));
    west(10);
    pipeline.pass(ofSeconds(1));

    assertThat(current().windowStart()).isEqualTo(Pipeline.START.plusSeconds(60));
    assertThat(current().value()).isCloseTo(7, within(1e-9));
  }

  @Test
  void averagesASensorsReadingsAndReplacesAResend() {
    start("targets: {points: sites.csv}", FIXED);
    west(2);
    east(4);
    pipeline.pass(ofSeconds(1));
    west(100);
    west(6);
    pipeline.pass(ofSeconds(1));

    assertThat(current().value()).isCloseTo(4, within(1e-9));
  }

  @Test
  void countsAResendOfAnOlderReadingOnce() {
    start("targets: {points: sites.csv}", FIXED);
    Instant first = pipeline.now();
    west(2);
    east(4);
    pipeline.pass(ofSeconds(1));
    west(6);
    pipeline.send(0, Observations.planar("west", first, 0, 5, 2));
    pipeline.pass(ofSeconds(1));
    assertThat(current().value()).isCloseTo(4, within(1e-9));

    pipeline.send(0, Observations.planar("west", first, 0, 5, 10));
    pipeline.pass(ofSeconds(1));
    assertThat(current().value()).as("with another value").isCloseTo(6, within(1e-9));
  }

  @Test
  void showsASingleReadingOfThePresentAfterABackfill() {
    start("targets: {points: sites.csv}", FIXED);
    Observations.network(1, 10, Instant.EPOCH, Duration.ZERO, 1)
        .forEach(json -> pipeline.send(0, json));
    pipeline.pass(ofSeconds(12));
    west(2);
    pipeline.pass(ofSeconds(1));

    assertThat(current().windowStart()).isEqualTo(Pipeline.START);
    assertThat(current().value()).isCloseTo(2, within(1e-9));
  }

  @Test
  void carriesOnAfterARestart() {
    start("targets: {points: sites.csv}", FIXED);
    west(2);
    pipeline.pass(ofSeconds(1));
    pipeline.restart();
    east(4);
    pipeline.pass(ofSeconds(1));

    assertThat(current().value()).isCloseTo(3, within(1e-9));
  }

  @Test
  void neverGoesBackToAnEarlierWindow() {
    start("targets: {points: sites.csv}", FIXED);
    for (int round = 0; round < 30; round++) {
      west(round);
      east(round);
      pipeline.pass(ofSeconds(7));
    }
    List<Prediction> all = pipeline.read(Topic.PREDICTIONS, Prediction.class);
    assertThat(all.stream().map(Prediction::windowEnd).toList()).hasSizeGreaterThan(20).isSorted();
  }

  @Test
  void usesAProvisionalModelThatIsNotPublished() {
    start("targets: {points: sites.csv}", "covariance: {family: exponential}");
    Observations.network(1, 40, pipeline.now(), Duration.ZERO, 1)
        .forEach(json -> pipeline.send(0, json));
    pipeline.pass(ofSeconds(1));

    assertThat(current().model()).isEqualTo("provisional");
    assertThat(current().variance()).isPositive();
    assertThat(pipeline.read(Topic.MODELS, Model.class)).isEmpty();
  }

  @Test
  void resendsOnlyTheTilesThatAReadingCanAffect() {
    start(
        "targets: {grid: {bounds: [0, 0, 64, 16], cell: 1, tile: 16}}",
        FIXED + "\n    neighbourhood: {count: 2}");
    for (int x = 0; x < 64; x += 2) {
      pipeline.send(0, Observations.planar("s" + x, pipeline.now(), x, 8, x));
    }
    pipeline.pass(ofSeconds(2));
    pipeline.send(0, Observations.planar("s0", pipeline.now(), 0, 8, 50));
    pipeline.pass(ofSeconds(2));

    List<Surface> surfaces = pipeline.read(Topic.SURFACES, Surface.class);
    assertThat(surfaces).extracting(Surface::column).containsExactlyInAnyOrder(0, 16, 32, 48, 0);
  }

  @Test
  void skipsStaleUpdatesUnderOverloadAndLosesNoFinalResult() {
    start("targets: {points: sites.csv}", FIXED);
    pipeline.holdTiles(true);
    for (int round = 0; round < 60; round++) {
      west(round);
      east(round);
      pipeline.pass(ofSeconds(5));
    }
    pipeline.holdTiles(false);
    pipeline.pass(ofMillis(250));

    assertThat(pipeline.read(Topic.PREDICTIONS_FINAL, Prediction.class)).hasSize(4);
    assertThat(pipeline.read(Topic.PREDICTIONS, Prediction.class)).hasSizeLessThanOrEqualTo(3);
    assertThat(current().value()).isCloseTo(53.5, within(1e-9));
    assertThat(pipeline.metrics())
        .containsPattern("krigestream_live_skipped_total\\{field=\"f\"} [1-9]");
  }

  @Test
  void updatesLessOftenWhileItCatchesUp() {
    start("targets: {points: sites.csv}", FIXED);
    pipeline.hopDelay = ofSeconds(5);
    for (int round = 0; round < 40; round++) {
      west(round);
      east(round);
      pipeline.pass(ofMillis(250));
    }
    assertThat(pipeline.read(Topic.PREDICTIONS, Prediction.class)).hasSize(2);

    pipeline.hopDelay = Duration.ZERO;
    pipeline.pass(ofMillis(250));
    assertThat(current().value()).isCloseTo(19.5, within(1e-9));
  }

  @Test
  void updatesLessOftenWhileItsInputHasABacklog() {
    start("targets: {points: sites.csv}", FIXED);
    long readUntil = pipeline.now().toEpochMilli();
    for (int round = 0; round < 40; round++) {
      west(round);
      east(round);
      pipeline.advance(250);
      pipeline.report(0, readUntil);
      pipeline.step();
      pipeline.step();
    }
    assertThat(current().value()).as("of the first two seconds").isLessThan(5);

    pipeline.pass(ofMillis(250));
    assertThat(current().value()).isCloseTo(19.5, within(1e-9));
  }

  private void start(String targets, String covariance) {
    String yaml =
        "fields:\n  f:\n    coordinates: planar\n    window: {size: 1m}\n    %s\n    %s\n";
    pipeline = new Pipeline(Pipeline.config(directory, yaml.formatted(targets, covariance)), 1);
  }

  private void west(double value) {
    pipeline.send(0, Observations.planar("west", pipeline.now(), 0, 5, value));
  }

  private void east(double value) {
    pipeline.send(0, Observations.planar("east", pipeline.now(), 10, 5, value));
  }

  private Prediction current() {
    List<Prediction> all = pipeline.read(Topic.PREDICTIONS, Prediction.class);
    return all.get(all.size() - 1);
  }
}
