package io.krigestream.field;

import io.krigestream.kriging.Method;
import io.krigestream.kriging.space.Halo;
import io.krigestream.kriging.space.Sample;
import io.krigestream.targets.Tile;
import io.krigestream.tile.Brief;

/** Chooses the sensors of a window that each tile is sent. */
public final class Neighbourhoods {
  private final Sample sensors;
  private final Halo halo;
  private final boolean bootstrapped;

  public Neighbourhoods(Brief brief, Sample sensors) {
    Method method = brief.method();
    this.sensors = sensors;
    this.halo = new Halo(method.space(), method.neighbourhood(), sensors);
    this.bootstrapped = !brief.model().refits().isEmpty();
  }

  /** A bootstrap draws the whole network, so its tiles get every sensor. */
  public Sample of(Tile tile) {
    return bootstrapped ? sensors : sensors.select(halo.sensorsFor(tile.targets()));
  }
}
