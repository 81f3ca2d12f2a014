package io.krigestream.kriging.space;

import java.util.List;

/** Targets that lie together, and so share most of their neighbours. */
public abstract sealed class Patch permits CellPatch, PointPatch {
  Patch() {}

  /** All of some cells. */
  public static Patch of(Space space, Targets.Cells cells) {
    return CellPatch.whole(space, cells);
  }

  /** All of some points. */
  public static Patch of(Space space, Targets.Points points) {
    return PointPatch.whole(space, points);
  }

  /** How many targets it spans, masked ones included. */
  public abstract int span();

  /** The indices of its targets that are not masked. Not to be changed. */
  public abstract int[] targets();

  /** Two compact parts, for a patch that spans more than one target. */
  public abstract List<Patch> halves();

  /** Writes a target's position, or a cell's centre, exactly as {@link Space#embed} would. */
  public abstract void embed(int target, double[] into);

  /** Likewise for the {@code point}th of the points of a target's {@link Support}. */
  public abstract void embed(int target, int point, double[] into);

  abstract Box bounds();
}
