package io.krigestream.targets;

import io.krigestream.kriging.space.Grid;
import io.krigestream.kriging.space.Targets;
import java.util.List;

/** A hash of tiles that is the same on every machine. It is stored, so it must never change. */
final class Fingerprint {
  private long hash;

  private Fingerprint() {}

  static long of(List<Tile> tiles) {
    Fingerprint fingerprint = new Fingerprint();
    for (Tile tile : tiles) {
      fingerprint.add(tile.id());
      tile.places().forEach(place -> fingerprint.add(place.id()));
      fingerprint.add(tile.targets());
    }
    return fingerprint.hash;
  }

  private void add(Targets targets) {
    if (targets instanceof Targets.Points points) {
      add(points.x(), points.y());
      add(points.covariates());
    } else if (targets instanceof Targets.Cells cells) {
      Grid grid = cells.grid();
      add(new double[] {grid.west(), grid.north(), grid.cell(), grid.columns(), grid.rows()});
      add(new double[] {cells.column(), cells.row(), cells.width(), cells.height()});
      mix(cells.block() ? 1 : 0);
      for (long word : cells.masked().toLongArray()) {
        mix(word);
      }
      add(cells.covariates());
    } else if (targets instanceof Targets.Areas areas) {
      // The weights follow from the same polygon as the points.
      areas.areas().forEach(area -> add(area.points()));
    }
  }

  private void add(String text) {
    mix(text.length());
    text.chars().forEach(this::mix);
  }

  private void add(double[]... arrays) {
    for (double[] numbers : arrays) {
      mix(numbers.length);
      for (double number : numbers) {
        mix(Double.doubleToLongBits(number));
      }
    }
  }

  private void mix(long bits) {
    long product = (hash + bits + 1) * 0x9E3779B97F4A7C15L;
    hash = product ^ (product >>> 29);
  }
}
