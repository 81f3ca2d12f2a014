package io.krigestream.kriging.predict;

import io.krigestream.kriging.space.Candidates;
import io.krigestream.kriging.space.Patch;
import java.util.Arrays;

/** Settles which of a patch's candidates each of its targets takes. */
final class NeighbourChoice {
  private final Lanes lanes;
  private final double[][] positions = new double[3][Lanes.WIDTH];
  private final double[] point = new double[3];
  private final int[] filled = new int[Lanes.WIDTH];
  private double[][] squares = Rows.NONE;
  private long[] takers = new long[0];

  NeighbourChoice(Lanes lanes) {
    this.lanes = lanes;
  }

  /** The nearest {@code count} within {@code radius} of each of some of a patch's targets. */
  Neighbours choose(
      Patch patch,
      int[] targets,
      double[] embedded,
      Candidates candidates,
      int count,
      double radius) {
    int open = candidates.open();
    int[] offered = candidates.sensors();
    if (open == 0) {
      return new Neighbours(targets, offered.clone(), offered.length, 0, new char[0]);
    }
    for (int lane = 0; lane < targets.length; lane++) {
      patch.embed(targets[lane], point);
      positions[0][lane] = point[0];
      positions[1][lane] = point[1];
      positions[2][lane] = point[2];
    }
    squares = Rows.forTargets(squares, open);
    for (int row = 0; row < open; row++) {
      System.arraycopy(embedded, 3 * offered[candidates.sure() + row], point, 0, 3);
      lanes.squares(squares[row], positions, point, 0, targets.length);
    }
    if (takers.length < open) {
      takers = new long[2 * open];
    }
    int wanted = count - candidates.sure();
    for (int row = 0; row < open; row++) {
      takers[row] = lanes.choose(squares, open, row, wanted, radius * radius, targets.length);
    }
    return arrange(targets, candidates, Math.min(wanted, open));
  }

  private Neighbours arrange(int[] targets, Candidates candidates, int wanted) {
    int width = targets.length;
    long everyone = -1L >>> (Lanes.WIDTH - width);
    int[] sensors = candidates.sensors().clone();
    int core = candidates.sure();
    int fringe = 0;
    for (int row = 0; row < candidates.open(); row++) {
      if (takers[row] == everyone) {
        sensors[core++] = candidates.sensors()[candidates.sure() + row];
      } else if (takers[row] != 0) {
        fringe++;
      }
    }
    // The same order for the same core lets the next patch reuse its factor.
    if (fringe == 0) {
      Arrays.sort(sensors, 0, core);
    }
    char[] picks = new char[Math.min(wanted - (core - candidates.sure()), fringe) * width];
    Arrays.fill(picks, (char) fringe);
    Arrays.fill(filled, 0);
    int place = 0;
    for (int row = 0; row < candidates.open(); row++) {
      if (takers[row] != everyone && takers[row] != 0) {
        for (long rest = takers[row]; rest != 0; rest &= rest - 1) {
          int lane = Long.numberOfTrailingZeros(rest);
          picks[filled[lane]++ * width + lane] = (char) place;
        }
        sensors[core + place++] = candidates.sensors()[candidates.sure() + row];
      }
    }
    int slots = 0;
    for (int lane = 0; lane < width; lane++) {
      slots = Math.max(slots, filled[lane]);
    }
    if (slots * width < picks.length) {
      picks = Arrays.copyOf(picks, slots * width);
    }
    return new Neighbours(targets, Arrays.copyOf(sensors, core + fringe), core, slots, picks);
  }
}
