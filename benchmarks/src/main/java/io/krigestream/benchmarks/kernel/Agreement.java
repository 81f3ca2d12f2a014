package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.space.Grid;
import io.krigestream.schemas.Surface;
import java.util.Arrays;
import java.util.function.Consumer;

/** Compares a map's values and variances with a reference, in each row that the reference has. */
final class Agreement {
  /**
   * Whole rows of a map, one after another.
   *
   * @param rowStep it has each row that this divides
   */
  record Reference(int rowStep, int columns, double[] value, double[] variance) {
    /** Every row of a map, which hands over its tiles. */
    static Reference of(Grid grid, Consumer<Consumer<Surface>> map) {
      int cells = grid.columns() * grid.rows();
      Reference whole = new Reference(1, grid.columns(), new double[cells], new double[cells]);
      map.accept(
          tile -> {
            for (int i = 0; i < tile.value().length; i++) {
              whole.value[whole.indexOf(tile, i)] = tile.value()[i];
              whole.variance[whole.indexOf(tile, i)] = tile.variance()[i];
            }
          });
      return whole;
    }

    /** Where a tile's cell is in {@code value} and {@code variance}, or −1 if it is not. */
    private int indexOf(Surface tile, int cell) {
      int row = tile.row() + cell / tile.width();
      return row % rowStep == 0
          ? row / rowStep * columns + tile.column() + cell % tile.width()
          : -1;
    }
  }

  private Agreement() {}

  /**
   * The largest relative difference. It throws if that is above the tolerance or a cell is missing.
   *
   * @param map hands over its tiles
   */
  static double require(Reference reference, double tolerance, Consumer<Consumer<Surface>> map) {
    double[] differences = new double[reference.value.length];
    Arrays.fill(differences, Double.NaN);
    map.accept(
        tile -> {
          for (int i = 0; i < tile.value().length; i++) {
            int theirs = reference.indexOf(tile, i);
            if (theirs >= 0) {
              differences[theirs] =
                  Math.max(
                      Math.abs(tile.value()[i] / reference.value[theirs] - 1),
                      Math.abs(tile.variance()[i] / reference.variance[theirs] - 1));
            }
          }
        });
    double largest = Arrays.stream(differences).max().orElseThrow();
    if (!(largest <= tolerance)) {
      throw new IllegalStateException("a cell differs from the reference by " + largest);
    }
    return largest;
  }
}
