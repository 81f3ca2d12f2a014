package io.krigestream.benchmarks.measure;

import java.io.IOException;
import java.util.Arrays;
import org.hipparchus.stat.StatUtils;

/**
 * How much is measured.
 *
 * @param turns how often each contender runs, or 0 for each row's usual number
 * @param trial whether the workloads are cut down, only to show that the rows run
 */
public record Effort(int turns, boolean trial) {
  /** One run of a contender. */
  public interface Run {
    double figure() throws IOException;
  }

  /** Each contender's median. They take turns, so that a slow spell of the machine hits all. */
  public double[] medians(int usualTurns, Run... contenders) throws IOException {
    double[][] figures = new double[contenders.length][turns(usualTurns)];
    for (int turn = 0; turn < turns(usualTurns); turn++) {
      for (int i = 0; i < contenders.length; i++) {
        figures[i][turn] = contenders[i].figure();
      }
    }
    return Arrays.stream(figures).mapToDouble(Effort::median).toArray();
  }

  /** The number of turns for a row that usually takes so many. */
  public int turns(int usual) {
    if (turns > 0) {
      return turns;
    }
    return trial ? 1 : usual;
  }

  /** The size of a workload, or in a trial a tenth of it. */
  public int size(int whole) {
    return trial ? Math.max(1, whole / 10) : whole;
  }

  public static double median(double... figures) {
    return StatUtils.percentile(figures, 50);
  }
}
