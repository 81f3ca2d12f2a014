package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.function.Supplier;

/** Times whole maps by the wall clock. */
final class Timing {
  private static final int FEWEST_RUNS = 3;
  private static final int MOST_RUNS = 25;
  private static final double ENOUGH_SECONDS = 2;

  private Timing() {}

  /**
   * The median seconds for a map, after a first run that is not counted. Making windows is free.
   */
  static double seconds(Supplier<TiledMap> maps, Supplier<Sample> windows) {
    maps.get().predict(windows.get(), (tile, estimates) -> {});
    double[] seconds = new double[MOST_RUNS];
    int runs = 0;
    while (runs < FEWEST_RUNS
        || (runs < MOST_RUNS && Arrays.stream(seconds).sum() < ENOUGH_SECONDS)) {
      TiledMap map = maps.get();
      Sample window = windows.get();
      long start = System.nanoTime();
      map.predict(window, (tile, estimates) -> {});
      seconds[runs++] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds, 0, runs);
    return seconds[runs / 2];
  }
}
