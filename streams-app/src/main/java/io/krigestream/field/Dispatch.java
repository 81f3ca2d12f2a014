package io.krigestream.field;

import io.krigestream.config.FieldConfig;
import io.krigestream.kriging.space.Sample;
import io.krigestream.output.Outbox;
import io.krigestream.store.StoredJson;
import io.krigestream.targets.Tile;
import io.krigestream.tile.Brief;
import io.krigestream.tile.TileWork;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Sends a window to its tiles a slice at a time, so that neither the heap nor one transaction has
 * to hold the neighbourhoods of them all.
 */
final class Dispatch {
  static final int SLICE_BYTES = 4 << 20;

  private final String field;
  private final List<Tile> tiles;
  private final Brief brief;
  private final byte[] storedBrief;
  private final Function<Tile, Sample> sensors;
  private final long waitingSince;
  private int done;

  /** Does the searches, which the neighbourhoods remember. Call it off the stream thread. */
  Dispatch(
      FieldConfig field,
      Brief brief,
      Sample used,
      Neighbourhoods neighbourhoods,
      long waitingSince) {
    this.field = field.name();
    this.tiles = field.targets().tiles();
    this.brief = brief;
    this.storedBrief = StoredJson.write(brief);
    this.sensors = neighbourhoods.of(brief, used);
    this.waitingSince = waitingSince;
    for (Tile tile : tiles) {
      var unused = sensors.apply(tile);
    }
  }

  /** How many tiles have been dealt with. */
  int done() {
    return done;
  }

  void resumeAfter(int count) {
    done = count;
  }

  /**
   * Sends the next slice, and tells whether it was the last.
   *
   * @param wanted given a tile's key and its encoded work, whether to send it
   */
  boolean sendSlice(Outbox outbox, BiPredicate<String, byte[]> wanted) {
    for (long bytes = 0; done < tiles.size() && bytes < SLICE_BYTES; done++) {
      Tile tile = tiles.get(done);
      String key = TileWork.key(field, tile.id());
      byte[] work = TileWork.encode(storedBrief, sensors.apply(tile));
      bytes += work.length;
      if (wanted.test(key, work)) {
        TileWork.messages(brief, work, waitingSince).forEach(part -> outbox.pass(key, part));
      }
    }
    return done >= tiles.size();
  }
}
