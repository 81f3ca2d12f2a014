package io.krigestream.kriging.kernel;

/**
 * Brings kept arrays into the processor's cache by reading a little of each, for want of an
 * instruction that does so. Such reads wait for main memory side by side. Amid arithmetic, each
 * would wait by itself, and the collector leaves a tile's arrays too scattered to be foreseen.
 */
final class Prefetch {
  private static final int CACHE_LINE = 64;

  /** Keeps the compiler from dropping the reads. */
  @SuppressWarnings("UnusedVariable")
  private double sum;

  void read(double[] numbers) {
    double read = 0;
    for (int i = 0; i < numbers.length; i += CACHE_LINE / Double.BYTES) {
      read += numbers[i];
    }
    sum += read;
  }

  /** Reads a long array at eight places at once, which is nearly twice as quick as at one. */
  void readInParts(double[] numbers) {
    double read = 0;
    int part = numbers.length / 8;
    for (int i = 0; i < part; i += CACHE_LINE / Double.BYTES) {
      int j = i + 4 * part;
      read +=
          (numbers[i] + numbers[i + part] + numbers[i + 2 * part] + numbers[i + 3 * part])
              + (numbers[j] + numbers[j + part] + numbers[j + 2 * part] + numbers[j + 3 * part]);
    }
    sum += read;
  }

  /** Reads the headers of some weights' arrays. */
  void readHeaders(Weights weights) {
    sum += weights.bytes();
  }

  void read(int[] numbers) {
    for (int i = 0; i < numbers.length; i += CACHE_LINE / Integer.BYTES) {
      sum += numbers[i];
    }
  }

  void read(char[] numbers) {
    for (int i = 0; i < numbers.length; i += CACHE_LINE / Character.BYTES) {
      sum += numbers[i];
    }
  }

  /** Reads the references to some arrays, and the start of a few. */
  void readReferences(double[][] arrays) {
    for (int i = 0; i < arrays.length; i += CACHE_LINE / Integer.BYTES) {
      sum += arrays[i].length;
    }
  }
}
