package io.krigestream.kriging.lanes;

/**
 * The layout of a lower triangular matrix in one array, row after row. Each row is padded with
 * zeros to a whole number of the widest vectors, and the first rows of a matrix are a matrix too.
 */
public final class LowerRows {
  private static final int BLOCK = 8;

  private LowerRows() {}

  /** Where a row starts, which is also the length of a matrix with so many rows. */
  public static int start(int row) {
    int blocks = row / BLOCK;
    return (blocks + 1) * BLOCK * (blocks * BLOCK / 2 + row % BLOCK);
  }

  /** How far the next row starts from this one. */
  public static int length(int row) {
    return (row | (BLOCK - 1)) + 1;
  }
}
