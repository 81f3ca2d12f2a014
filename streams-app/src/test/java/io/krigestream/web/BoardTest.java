package io.krigestream.web;

import static io.krigestream.export.Results.day;
import static io.krigestream.web.Boards.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.export.Results;
import io.krigestream.output.RevisionStamp;
import io.krigestream.schemas.Alert;
import io.krigestream.schemas.BinarySurface;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Rejected;
import io.krigestream.schemas.Surface;
import io.krigestream.schemas.Topic;
import io.krigestream.settings.Config;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoardTest {
  private Config config;
  private Board board;
  private FieldBoard field;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    config = Boards.config(folder, "");
    board = new Board(config.fields(), 1 << 30);
    field = board.field("pm10").orElseThrow();
  }

  private static List<Instant> windows(Board board) {
    return board.field("pm10").orElseThrow().history().whole().keySet().stream()
        .map(TimeSpan::windowStart)
        .toList();
  }

  @Test
  void listsAWindowOnlyOnceAllOfItHasArrived() {
    board.acceptNew(Topic.SURFACES_FINAL, record("k", 0, Boards.tiles(0).get(1)));
    board.acceptNew(
        Topic.PREDICTIONS_FINAL, record("k", 0, Results.prediction("pm10", 0, Boards.TARGET, 1)));
    Boards.publishDay(board, 1);
    assertThat(windows(board)).containsExactly(day(1));

    board.acceptNew(Topic.SURFACES_FINAL, record("k", 1, Boards.tiles(0).get(0)));
    assertThat(windows(board)).containsExactly(day(0), day(1));
  }

  @Test
  void showsTheNewestRevisionInWhateverOrderItsTopicsAreRead() {
    for (int revision : new int[] {2, 1}) {
      byte[] place = Json.write(Results.prediction("pm10", 0, Boards.TARGET, revision));
      board.acceptOld(
          Topic.PREDICTIONS_REVISED, record("k", revision, RevisionStamp.on(place, revision)));
      byte[] tile = Json.write(Boards.tiles(0).get(0));
      board.acceptOld(
          Topic.SURFACES_REVISED, record("k", revision, RevisionStamp.on(tile, revision)));
    }
    Boards.publishDay(board, 0);
    Boards.publishDay(board, 1);

    MapFrame revised = field.history().whole().firstEntry().getValue();
    assertThat(revised.prediction(Boards.TARGET).orElseThrow().value()).isEqualTo(2);
    assertThat(revised.tile("0-0").orElseThrow().revision()).isEqualTo(2);
    assertThat(revised.tile("1-0").orElseThrow().revision()).isNull();
    assertThat(FieldStatus.of(field, 0).windows())
        .extracting(FieldStatus.Closed::revision)
        .containsExactly(2, null);
  }

  @Test
  void aLiveUpdateKeepsTheTilesThatDidNotChange() {
    Boards.publishDay(board, 0);

    board.acceptNew(Topic.SURFACES, record("pm10/1-0", 1, Boards.tiles(1).get(1)));
    field.settle(Long.MAX_VALUE);

    assertThat(field.live().tiles(9))
        .extracting(tile -> tile.value()[1])
        .containsExactlyInAnyOrder(1f, 1009f);
    assertThat(field.live().window()).contains(new TimeSpan(day(1), day(2)));
  }

  @Test
  void showsBinaryTilesBesideJsonOnes() {
    Boards.publishDay(board, 0);

    byte[] binary = BinarySurface.write(Boards.tiles(1).get(1));
    board.acceptNew(Topic.SURFACES, record("pm10/1-0", 1, binary));
    field.settle(Long.MAX_VALUE);

    assertThat(field.live().tiles(9))
        .extracting(tile -> tile.value()[1])
        .containsExactlyInAnyOrder(1f, 1009f);
  }

  @Test
  void olderRecordsNeverReplaceNewerOnes() {
    board.acceptNew(Topic.SURFACES, record("pm10/0-0", 90, Boards.tiles(9).get(0)));
    board.acceptOld(Topic.SURFACES, record("pm10/0-0", 80, Boards.tiles(8).get(0)));
    assertThat(board.lacksKeys(Topic.SURFACES)).isTrue();
    board.acceptOld(Topic.SURFACES, record("pm10/1-0", 70, Boards.tiles(7).get(1)));
    board.acceptOld(Topic.SURFACES, record("pm10/1-0", 60, Boards.tiles(6).get(1)));
    field.settle(Long.MAX_VALUE);

    assertThat(field.live().tiles(9))
        .extracting(tile -> tile.value()[1])
        .containsExactlyInAnyOrder(9001f, 7009f);
    assertThat(board.lacksKeys(Topic.SURFACES)).isFalse();
  }

  @Test
  void historyIsBoundedInWindowsAndInBytes() {
    Board small = new Board(config.fields().subList(0, 1), 20_000);
    for (int day = 0; day < 200; day++) {
      Boards.publishDay(board, day);
      Boards.publishDay(small, day);
    }

    assertThat(windows(board)).hasSize(History.MOST_WINDOWS).endsWith(day(199));
    assertThat(windows(small)).hasSizeBetween(4, 10).endsWith(day(199));
    Collection<MapFrame> kept = small.field("pm10").orElseThrow().history().whole().values();
    assertThat(kept.stream().mapToLong(MapFrame::bytes).sum()).isLessThanOrEqualTo(20_000);
  }

  @Test
  void ignoresTilesOfAnEarlierGrid() {
    Surface.Grid earlier = new Surface.Grid(List.of(0.0, 0.0, 16.0, 8.0), 1, 16, 8, "lonlat", null);

    board.acceptNew(
        Topic.SURFACES, record("pm10/0-0", 0, Results.tiles("pm10", 0, earlier, 8).get(0)));
    field.settle(Long.MAX_VALUE);

    assertThat(field.live().window()).isEmpty();
  }

  @Test
  void outlastsGarbageOnEveryTopic() {
    for (Topic topic : Board.TOPICS) {
      for (String text : List.of("", "[", "{}", "{\"format\":1,\"field\":\"pm10\"}")) {
        board.acceptNew(topic, record("pm10", 0, text.getBytes(UTF_8)));
        board.acceptNew(topic, record("pm10/0-0", 0, text.getBytes(UTF_8)));
      }
    }
    Boards.publishDay(board, 0);

    assertThat(FieldStatus.of(field, System.currentTimeMillis()).windows()).hasSize(1);
    assertThat(field.quality().all()).isEmpty();
    assertThat(field.rejects().all()).isEmpty();
  }

  @Test
  void anAlertStaysRaisedUntilALaterWindowClearsIt() {
    board.acceptNew(Topic.ALERTS, record("pm10", 2, alert(2, "raised")));
    board.acceptOld(Topic.ALERTS, record("pm10", 1, alert(1, "cleared")));
    assertThat(field.alerts().summary(List.of(50.0)).raised()).containsExactly(alert(2, "raised"));
    assertThat(field.alerts().summary(List.of(60.0)).raised()).isEmpty();

    board.acceptNew(Topic.ALERTS, record("pm10", 3, alert(3, "cleared")));
    assertThat(field.alerts().summary(List.of(50.0)).raised()).isEmpty();
  }

  private static Alert alert(int day, String state) {
    return new Alert(1, "pm10", day(day), day(day + 1), "c", Boards.TARGET, state, 50, 0.9, 60);
  }

  @Test
  void keepsFewRejectsAndCutsThemShort() {
    for (int offset = 0; offset < 80; offset++) {
      board.acceptNew(Topic.REJECTED, record(null, offset, Results.rejected("quiet", "x")));
    }
    board.acceptNew(
        Topic.REJECTED, record(null, 80, Results.rejected(null, "a" + "🙂".repeat(9000))));

    assertThat(board.field("quiet").orElseThrow().rejects().all()).hasSize(50);
    assertThat(field.rejects().all()).hasSize(1);
    Rejected kept = field.rejects().all().get(0).rejected();
    assertThat(kept.original()).isEqualTo("a" + "🙂".repeat(499));
    assertThat(kept.truncated()).isTrue();
  }
}
