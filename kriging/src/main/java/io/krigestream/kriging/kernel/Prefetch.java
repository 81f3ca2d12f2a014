package io.krigestream.kriging.kernel;

/**
 * Brings kept arrays into the processor's cache by reading a little of each, for want of an
 * instruction that does so. Such reads wait for main memory side by side. Amid arithmetic, each
 * would wait by itself, and the collector leaves a tile's arrays too scattered to be foreseen.
 */
final class Prefetch {
  private static final int CACHE_LINE = 64;

  /** Keeps the compiler from dropping the reads. */
  private double sum;

  void read(double[] numbers) {
    double read = 0;
    for (int i = 0; i < numbers.length; i += CACHE_LINE / Double.BYTES) {
      read += numbers[i];
    }
    sum += read;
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
