package io.krigestream.targets;

import io.krigestream.kriging.space.Grid;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All targets of a field, cut into tiles.
 *
 * @param layers what surfaces carry beside value and variance
 * @param fingerprint changes when any tile's targets do
 * @param outlines the mask and the areas as a GeoJSON feature collection, for drawing, or null
 */
public record TargetSet(
    List<Tile> tiles,
    @Nullable Grid grid,
    Set<Layer> layers,
    long fingerprint,
    @Nullable String outlines) {

  /** The optional layers of a surface. */
  public enum Layer {
    PLUG_IN_VARIANCE,
    LOWER,
    UPPER,
    EXCEEDANCE
  }
}
