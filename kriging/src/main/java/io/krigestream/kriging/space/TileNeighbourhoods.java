package io.krigestream.kriging.space;

/**
 * Finds the sensors that a tile needs. Kriging a tile from them gives each target the neighbours
 * that it has in the whole sample. It is safe to share between threads.
 */
public final class TileNeighbourhoods {
  /**
   * Patches are cut until they are this much smaller than a neighbourhood, to take few spare
   * sensors.
   */
  private static final double SPREAD = 0.8;

  private final Space space;
  private final Neighbourhood neighbourhood;

  private final SensorIndex index;

  public TileNeighbourhoods(Space space, Neighbourhood neighbourhood, Sample sample) {
    this.space = space;
    this.neighbourhood = neighbourhood;

    index = new SensorIndex(space, sample);
  }

  /** The ascending indices of every sensor that can be a neighbour of any of the targets. */
  public int[] sensorsFor(Targets targets) {
    long[] found = index.emptySet();
    if (targets instanceof Targets.Cells cells) {
      collect(Patch.of(space, cells), found);
    } else if (targets instanceof Targets.Points points) {
      collect(Patch.of(space, points), found);
    } else {
      for (Targets.Area area : ((Targets.Areas) targets).areas()) {
        collect(Patch.of(space, area.points()), found);
      }
    }
    return SensorIndex.indices(found);
  }

  private void collect(Patch patch, long[] found) {
    if (patch.span() == 0) {
      return;
    }
    // A tile can tell that its targets have too many sensors only if it is sent one too many.
    int count = Math.min(neighbourhood.count(), Neighbourhood.MOST + 1);
    Reach reach = index.reach(patch, count, neighbourhood.radius());
    if (reach.spread() > SPREAD) {
      cut(patch, reach.spread(), found);
    } else {
      index.collect(reach, found);
    }
  }

  /** Cuts as often as the spread suggests, without a search at each step on the way. */
  private void cut(Patch patch, double spread, long[] found) {
    if (spread <= SPREAD || patch.span() == 1) {
      collect(patch, found);
      return;
    }
    // The sensors may be far thinner away from the centre, so the guess is good for a few cuts
    // only.
    for (Patch half : patch.halves()) {
      cut(half, Math.min(spread, 4 * SPREAD) / Math.sqrt(2), found);
    }
  }
}
