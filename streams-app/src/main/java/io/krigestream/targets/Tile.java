package io.krigestream.targets;

import io.krigestream.kriging.space.Targets;
import java.util.List;

/**
 * The unit of kriging work: a block of cells, or a group of nearby points or areas.
 *
 * @param id unique within the field; for cells, the tile's column and row among tiles, as "3-7"
 * @param places each point's or area's name and position; empty for cells
 */
public record Tile(String id, Targets targets, List<Place> places) {
  /** A named target. An area's position is a point inside it. */
  public record Place(String id, double x, double y) {}
}
