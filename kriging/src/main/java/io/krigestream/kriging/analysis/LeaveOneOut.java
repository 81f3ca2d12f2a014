package io.krigestream.kriging.analysis;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Predicts each of a window's sensors from the others. */
interface LeaveOneOut {
  /**
   * What the other sensors make of one reading, on the kriging scale.
   *
   * @param error the reading less its prediction
   * @param variance the error's, which is above 0 and includes the reading's own stated error
   * @param neighbours the sensors that the prediction rests on, nearest first
   */
  record Miss(double error, double variance, int[] neighbours) {
    double z() {
      return error / Math.sqrt(variance);
    }
  }

  /** Predicts a sensor without itself and the absent ones, or returns null if nothing can. */
  @Nullable Miss predict(int sensor, BitSet absent);
}
