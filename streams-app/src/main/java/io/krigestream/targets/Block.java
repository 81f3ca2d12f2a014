package io.krigestream.targets;

import io.krigestream.kriging.space.Grid;

/** A rectangle of a grid's cells, which are numbered row by row. */
record Block(int column, int row, int width, int height) {
  int size() {
    return width * height;
  }

  double x(Grid grid, int cell) {
    return grid.x(column + cell % width);
  }

  double y(Grid grid, int cell) {
    return grid.y(row + cell / width);
  }
}
