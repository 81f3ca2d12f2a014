package io.krigestream.web;

import java.util.HashMap;
import java.util.Map;

/**
 * Holds live tiles back until their update is whole, and then shows them at once.
 *
 * <p>A tile does not name its update, and one that has not changed is not sent. So an update is
 * taken to be over when every tile has come, when one comes a second time, or after a pause.
 */
final class LiveUpdates {
  /** Milliseconds without a tile that count as a pause. */
  static final long PAUSE = 1000;

  /** Tiles that take longer than this, straight after the last ones, are skipping updates. */
  private static final long LONGEST_ROUND = 3000;

  private final MapFrame live;
  private final int tiles;
  private final Runnable shown;
  private final Map<String, MapPart> waiting = new HashMap<>();
  private long firstArrival;
  private long lastArrival;
  private boolean afterPause;

  /** It runs {@code shown} whenever it has changed the live frame. */
  LiveUpdates(MapFrame live, int tiles, Runnable shown) {
    this.live = live;
    this.tiles = tiles;
    this.shown = shown;
  }

  /** Takes the tile with a key, which has arrived at a wall time. */
  synchronized void add(String key, MapPart tile, long now) {
    settle(now);
    if (waiting.containsKey(key)) {
      show();
    }
    if (waiting.isEmpty()) {
      firstArrival = now;
      afterPause = now - lastArrival >= PAUSE;
    }
    lastArrival = now;
    waiting.put(key, tile);
    if (waiting.size() == tiles) {
      show();
    }
  }

  /** Shows the waiting tiles, if there has been a pause by this wall time. */
  synchronized void settle(long now) {
    if (!waiting.isEmpty() && now - lastArrival >= PAUSE) {
      show();
    }
  }

  private void show() {
    live.update(waiting.values(), !afterPause && lastArrival - firstArrival > LONGEST_ROUND);
    waiting.clear();
    shown.run();
  }
}
