package io.krigestream.kriging.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A rectangle of a tile's cells. */
final class CellPatch extends Patch {
  /**
   * A lattice's embedding, as the product of a factor for each column and one for each row, axis by
   * axis. That spares each cell its trigonometry.
   */
  private record Lattice(double[] ofColumn, double[] ofRow) {
    static Lattice of(Space space, Targets.Cells cells, double east, double north) {
      Grid grid = cells.grid();
      boolean planar = space.coordinates() == Coordinates.PLANAR;
      double[] ofColumn = new double[3 * cells.width()];
      for (int i = 0; i < cells.width(); i++) {
        double x = grid.x(cells.column() + i) + east * grid.cell();
        ofColumn[3 * i] = planar ? x : Math.cos(Math.toRadians(x));
        ofColumn[3 * i + 1] = planar ? 1 : Math.sin(Math.toRadians(x));
        ofColumn[3 * i + 2] = 1;
      }
      double[] ofRow = new double[3 * cells.height()];
      for (int i = 0; i < cells.height(); i++) {
        space.embed(planar ? 1 : 0, grid.y(cells.row() + i) + north * grid.cell(), ofRow, 3 * i);
        if (!planar) {
          ofRow[3 * i + 1] = ofRow[3 * i];
        }
      }
      return new Lattice(ofColumn, ofRow);
    }
  }

  /**
   * What a tile's patches share.
   *
   * @param midpoints a block's columns and rows of midpoints, the first of each with the first
   */
  private record Layout(int width, BitSet masked, Lattice centres, Lattice[] midpoints) {}

  private final Layout layout;
  private final int column;
  private final int row;
  private final int width;
  private final int height;

  private CellPatch(Layout layout, int column, int row, int width, int height) {
    this.layout = layout;
    this.column = column;
    this.row = row;
    this.width = width;
    this.height = height;
  }

  static CellPatch whole(Space space, Targets.Cells cells) {
    Lattice[] midpoints = new Lattice[cells.block() ? Support.SIDE : 0];
    Arrays.setAll(
        midpoints, i -> Lattice.of(space, cells, Support.midpoint(i), Support.midpoint(i)));
    Lattice centres = Lattice.of(space, cells, 0, 0);
    Layout layout = new Layout(cells.width(), cells.masked(), centres, midpoints);
    return new CellPatch(layout, 0, 0, cells.width(), cells.height());
  }

  @Override
  public int span() {
    return width * height;
  }

  @Override
  public int[] targets() {
    int[] targets = new int[span()];
    int count = 0;
    for (int down = row; down < row + height; down++) {
      for (int across = column; across < column + width; across++) {
        int target = down * layout.width + across;
        if (!layout.masked.get(target)) {
          targets[count++] = target;
        }
      }
    }
    return count == targets.length ? targets : Arrays.copyOf(targets, count);
  }

  @Override
  public List<Patch> halves() {
    // Cutting at a power of two leaves whole 8 x 8 patches, whatever the tile's size.
    if (width > height) {
      int cut = Integer.highestOneBit(width - 1);
      return List.of(
          new CellPatch(layout, column, row, cut, height),
          new CellPatch(layout, column + cut, row, width - cut, height));
    }
    int cut = Integer.highestOneBit(height - 1);
    return List.of(
        new CellPatch(layout, column, row, width, cut),
        new CellPatch(layout, column, row + cut, width, height - cut));
  }

  @Override
  public void embed(int target, double[] into) {
    embed(target, layout.centres, layout.centres, into);
  }

  @Override
  public void embed(int target, int point, double[] into) {
    Lattice[] midpoints = layout.midpoints;
    if (midpoints.length == 0) {
      embed(target, into);
    } else {
      embed(target, midpoints[point % Support.SIDE], midpoints[point / Support.SIDE], into);
    }
  }

  private void embed(int target, Lattice columns, Lattice rows, double[] into) {
    int down = target / layout.width;
    int across = target - down * layout.width;
    into[0] = columns.ofColumn[3 * across] * rows.ofRow[3 * down];
    into[1] = columns.ofColumn[3 * across + 1] * rows.ofRow[3 * down + 1];
    into[2] = rows.ofRow[3 * down + 2];
  }

  @Override
  Box bounds() {
    double[] low = new double[3];
    double[] high = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double[] across = extremes(layout.centres.ofColumn, axis, column, width);
      double[] down = extremes(layout.centres.ofRow, axis, row, height);
      low[axis] = Double.POSITIVE_INFINITY;
      high[axis] = Double.NEGATIVE_INFINITY;
      for (int corner = 0; corner < 4; corner++) {
        low[axis] = Math.min(low[axis], across[corner % 2] * down[corner / 2]);
        high[axis] = Math.max(high[axis], across[corner % 2] * down[corner / 2]);
      }
    }
    return Box.between(low, high);
  }

  private static double[] extremes(double[] factors, int axis, int first, int count) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = first; i < first + count; i++) {
      low = Math.min(low, factors[3 * i + axis]);
      high = Math.max(high, factors[3 * i + axis]);
    }
    return new double[] {low, high};
  }
}
