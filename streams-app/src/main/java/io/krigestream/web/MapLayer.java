package io.krigestream.web;

import io.krigestream.export.Palette;
import io.krigestream.export.TileLayers;
import io.krigestream.export.TiledRaster;
import io.krigestream.kriging.model.Method;
import io.krigestream.text.Words;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;

/** What a map can show. */
enum MapLayer {
  VALUE(Palette.VALUE),
  DEVIATION(Palette.DEVIATION),
  EXCEEDANCE(Palette.PROBABILITY);

  private final Palette palette;

  MapLayer(Palette palette) {
    this.palette = palette;
  }

  /** Its colours, on a light page or a dark one. */
  Palette palette(Method.Quantity quantity, boolean dark) {
    if (this == EXCEEDANCE && dark) {
      return Palette.PROBABILITY_ON_DARK;
    }
    return this == VALUE ? Palette.ofValues(Words.of(quantity)) : palette;
  }

  /** Its name in the API. */
  String code() {
    return Words.of(this);
  }

  TiledRaster.Band band(WindowResults results, double threshold) {
    return switch (this) {
      case VALUE -> TiledRaster.Band.VALUE;
      case DEVIATION -> tile -> derive(tile, (value, variance) -> Math.sqrt(variance));
      case EXCEEDANCE -> {
        DoubleBinaryOperator above = results.approximation().above(threshold);
        yield tile -> {
          float[] published = tile.exceedance().get(threshold);
          return published != null ? published : derive(tile, above);
        };
      }
    };
  }

  /** The same band, with empty diagonal stripes across some tiles of a grid so many cells wide. */
  static TiledRaster.Band hatched(TiledRaster.Band band, Set<TileLayers> marked, int columns) {
    int stripe = Math.max(1, columns / 250);
    return tile -> {
      if (!marked.contains(tile)) {
        return band.of(tile);
      }
      float[] cells = band.of(tile).clone();
      for (int i = 0; i < cells.length; i++) {
        int diagonal = tile.column() + i % tile.width() + tile.row() + i / tile.width();
        if (diagonal / stripe % 4 == 0) {
          cells[i] = Float.NaN;
        }
      }
      return cells;
    };
  }

  private static float[] derive(TileLayers tile, DoubleBinaryOperator formula) {
    float[] cells = new float[tile.value().length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = (float) formula.applyAsDouble(tile.value()[i], tile.variance()[i]);
    }
    return cells;
  }
}
