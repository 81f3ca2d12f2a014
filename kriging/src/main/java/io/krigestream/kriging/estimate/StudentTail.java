package io.krigestream.kriging.estimate;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The upper tail of Student's t, or of the normal for infinite degrees of freedom. The library's
 * continued fraction costs more than kriging a cell, so it is tabulated once and interpolated, to
 * within 1e-8.
 */
public final class StudentTail {
  private static final int STEPS = 512;
  private static final int MOST_TABLES = 256;
  private static final double NEARLY_NORMAL = 1e7;
  private static final Map<Double, StudentTail> TABLES = new ConcurrentHashMap<>();

  private final RealDistribution distribution;

  // Indexed by w = t / (2 + t), which maps the half line to [0, 1). Slopes are for one step.
  private final double[] tail = new double[STEPS];
  private final double[] slope = new double[STEPS];

  private StudentTail(double degreesOfFreedom) {
    distribution =
        degreesOfFreedom > NEARLY_NORMAL
            ? new NormalDistribution(0, 1)
            : new TDistribution(degreesOfFreedom);
    for (int i = 0; i < STEPS; i++) {
      double w = (double) i / STEPS;
      double t = 2 * w / (1 - w);
      tail[i] = distribution.cumulativeProbability(-t);
      slope[i] = -distribution.density(t) * 2 / ((1 - w) * (1 - w) * STEPS);
    }
  }

  public static StudentTail of(double degreesOfFreedom) {
    if (TABLES.size() > MOST_TABLES) {
      TABLES.clear();
    }
    return TABLES.computeIfAbsent(degreesOfFreedom >= 1 ? degreesOfFreedom : 1, StudentTail::new);
  }

  /** The half width of the central interval that holds a share {@code level}. */
  public double halfWidth(double level) {
    return distribution.inverseCumulativeProbability((1 + level) / 2);
  }

  /** The probability of a value above {@code t}. */
  public double above(double t) {
    if (t < 0) {
      return 1 - above(-t);
    }
    double position = STEPS * (1 - 2 / (2 + t));
    int i = (int) position;
    if (i >= STEPS - 1) {
      return distribution.cumulativeProbability(-t);
    }
    double f = position - i;
    // Cubic Hermite interpolation.
    double rise = tail[i + 1] - tail[i];
    double square = 3 * rise - 2 * slope[i] - slope[i + 1];
    double cube = slope[i] + slope[i + 1] - 2 * rise;
    return Math.max(0, tail[i] + f * (slope[i] + f * (square + f * cube)));
  }
}
