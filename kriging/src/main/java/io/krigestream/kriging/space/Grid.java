package io.krigestream.kriging.space;

/** Square cells of side {@code cell}, counted from the north-western corner. */
public record Grid(double west, double north, double cell, int columns, int rows) {
  /** The x of the centres of a column's cells. */
  public double x(int column) {
    return west + (column + 0.5) * cell;
  }

  /** The y of the centres of a row's cells. Row 0 is the northern edge. */
  public double y(int row) {
    return north - (row + 0.5) * cell;
  }

  public double east() {
    return west + columns * cell;
  }

  public double south() {
    return north - rows * cell;
  }
}
