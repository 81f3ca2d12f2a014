package io.krigestream.field;

import io.krigestream.kriging.Method;
import io.krigestream.kriging.space.Halo;
import io.krigestream.kriging.space.Sample;
import io.krigestream.targets.Tile;
import io.krigestream.tile.Brief;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the sensors that each tile is sent, for one field's windows in turn. It searches again
 * only when the sensors' positions have changed.
 */
public final class Neighbourhoods {
  private @Nullable Halo last;

  public Function<Tile, Sample> of(Brief brief, Sample sensors) {
    if (!brief.model().refits().isEmpty()) {
      // A bootstrap draws the whole network.
      return tile -> sensors;
    }
    Method method = brief.method();
    Halo halo =
        last == null
            ? new Halo(method.space(), method.neighbourhood(), sensors)
            : last.next(method.neighbourhood(), sensors);
    last = halo;
    return tile -> sensors.select(halo.sensorsFor(tile.targets()));
  }
}
