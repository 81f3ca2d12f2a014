package io.krigestream.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.export.TileLayers;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Surface;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveUpdatesTest {
  private MapFrame live;
  private LiveUpdates updates;
  private int shown;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    live = new MapFrame(new TargetLayout(Town.config(folder, "").fields().get(0)), false);
    updates = new LiveUpdates(live, 4, () -> shown++);
    IntStream.range(0, 4).forEach(tile -> arrive(tile, 0, 0, 10_000));
  }

  private void arrive(int tile, int day, double level, long time) {
    Surface surface = Town.tiles(day, level).get(tile);
    StoredTile stored = new StoredTile(TimeSpan.of(surface), 0, time, Json.write(surface));
    updates.add(
        surface.tile(),
        new MapPart(
            "town", stored.window(), layout -> true, frame -> frame.put(surface.tile(), stored)),
        time);
  }

  private static List<Float> levels(Collection<TileLayers> tiles) {
    return tiles.stream().map(tile -> tile.value()[0] - tile.column() - 0.5f).sorted().toList();
  }

  @Test
  void showsAnUpdateOnlyOnceAllItsTilesHaveCome() {
    IntStream.range(0, 3).forEach(tile -> arrive(tile, 0, 7, 20_000 + 900 * tile));
    assertThat(levels(live.tiles().all())).containsOnly(0f);

    arrive(3, 0, 7, 22_700);
    assertThat(levels(live.tiles().all())).containsOnly(7f);
    assertThat(live.tiles().behind()).isEmpty();
    assertThat(shown).isEqualTo(2);
  }

  @Test
  void anUpdateOfSomeTilesEndsWithAPauseOrWithTheNext() {
    arrive(0, 0, 7, 20_000);
    arrive(1, 0, 7, 20_000);
    arrive(0, 0, 8, 20_200);
    updates.settle(20_300);
    assertThat(levels(live.tiles().all())).containsExactly(0f, 0f, 7f, 7f);

    updates.settle(20_200 + LiveUpdates.PAUSE);
    assertThat(levels(live.tiles().all())).containsExactly(0f, 0f, 7f, 8f);
    assertThat(live.tiles().behind()).isEmpty();
  }

  @Test
  void tilesOfAnEarlierWindowAreBehind() {
    arrive(0, 1, 7, 20_000);
    updates.settle(30_000);

    assertThat(levels(live.tiles().behind())).containsExactly(0f, 0f, 0f);
  }

  @Test
  void underOverloadTilesThatCameLongBeforeTheNewestAreBehind() {
    Surface surface = Town.tiles(0, 0).get(0);
    updates = new LiveUpdates(live, 6, () -> {});
    MapPart nothing = new MapPart("town", TimeSpan.of(surface), layout -> true, frame -> {});
    IntStream.range(0, 6).forEach(tile -> updates.add("first " + tile, nothing, 10_000));

    updates.add("one", nothing, 10_100);
    updates.add("two", nothing, 10_200);
    IntStream.range(0, 4).forEach(tile -> arrive(tile, 0, tile + 1, 11_000 + 900 * tile));

    assertThat(levels(live.tiles().behind())).containsExactly(1f);
  }
}
