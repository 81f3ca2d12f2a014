package io.krigestream.kriging.space;

import java.util.BitSet;

/**
 * Finds the sensors that a tile needs. Kriging a tile from them gives each target the neighbours
 * that it has in the whole sample. It is safe to share between threads.
 */
public final class Halo {
  /** Patches are cut until they are this much smaller than a neighbourhood, for a tight halo. */
  private static final double SPREAD = 0.6;

  private final Space space;
  private final SensorIndex index;
  private final int count;
  private final double radius;

  public Halo(Space space, Neighbourhood neighbourhood, Sample sample) {
    this.space = space;
    index = new SensorIndex(space, sample);
    // One more than the most shows a tile that its targets are crowded.
    count = Math.min(neighbourhood.count(), Neighbourhood.MOST + 1);
    radius = neighbourhood.radius();
  }

  /** The ascending indices of every sensor that can be a neighbour of any of the targets. */
  public int[] sensorsFor(Targets targets) {
    BitSet found = new BitSet();
    if (targets instanceof Targets.Cells cells) {
      collect(Patch.of(space, cells), found);
    } else if (targets instanceof Targets.Points points) {
      collect(Patch.of(space, points), found);
    } else {
      for (Targets.Area area : ((Targets.Areas) targets).areas()) {
        collect(Patch.of(space, area.points()), found);
      }
    }
    return found.stream().toArray();
  }

  private void collect(Patch patch, BitSet found) {
    if (patch.span() == 0) {
      return;
    }
    Reach reach = index.reach(patch, count, radius);
    if (reach.spread() > SPREAD && patch.span() > 1) {
      for (Patch half : patch.halves()) {
        collect(half, found);
      }
    } else {
      index.forEach(reach, found::set);
    }
  }
}
