package io.krigestream.kriging.likelihood;

/**
 * The lower triangle of a covariance matrix, with a Cholesky elimination that may stop part way and
 * leave the covariance of the remaining sensors given the eliminated ones.
 *
 * <p>Sensors are eliminated from the last backwards. Every inner loop then runs over the same
 * indices of whole arrays, which is the form that HotSpot turns into vector instructions.
 */
final class Triangle {
  private final double[][] rows;

  Triangle(int size) {
    rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[i + 1];
    }
  }

  double[] row(int i) {
    return rows[i];
  }

  double get(int i, int j) {
    return i >= j ? rows[i][j] : rows[j][i];
  }

  /** Eliminates the sensors {@code [kept, size)}. Returns false if a pivot is too small. */
  boolean eliminate(int kept, int size, double leastPivot) {
    for (int i = size - 1; i >= 0; i--) {
      double[] row = rows[i];
      int pivot = Math.max(i + 1, kept);
      for (; pivot + 4 <= size; pivot += 4) {
        subtractFour(row, pivot);
      }
      for (; pivot < size; pivot++) {
        subtract(row, rows[pivot], rows[pivot][i], i + 1);
      }
      if (i >= kept) {
        if (!(row[i] >= leastPivot)) {
          return false;
        }
        double inverseRoot = 1 / Math.sqrt(row[i]);
        for (int j = 0; j <= i; j++) {
          row[j] *= inverseRoot;
        }
      }
    }
    return true;
  }

  /** The log determinant of the eliminated sensors' covariance. */
  double logDeterminant(int kept, int size) {
    double sum = 0;
    for (int i = kept; i < size; i++) {
      sum += Math.log(rows[i][i]);
    }
    return 2 * sum;
  }

  /** Whitens the eliminated sensors' values, and takes what they predict from the kept ones'. */
  void whiten(double[] values, int kept, int size) {
    for (int i = size - 1; i >= kept; i--) {
      values[i] /= rows[i][i];
      subtract(values, rows[i], values[i], i);
    }
  }

  /** Four pivots at once, so that the row is loaded and stored a quarter as often. */
  private void subtractFour(double[] row, int pivot) {
    int last = row.length - 1;
    double[] first = rows[pivot];
    double[] second = rows[pivot + 1];
    double[] third = rows[pivot + 2];
    double[] fourth = rows[pivot + 3];
    double a = first[last];
    double b = second[last];
    double c = third[last];
    double d = fourth[last];
    for (int j = 0; j < row.length; j++) {
      row[j] -= a * first[j] + b * second[j] + c * third[j] + d * fourth[j];
    }
  }

  private static void subtract(double[] from, double[] other, double factor, int length) {
    for (int j = 0; j < length; j++) {
      from[j] -= factor * other[j];
    }
  }
}
