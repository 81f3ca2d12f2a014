package io.krigestream.targets;

import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import java.util.Locale;

/** The rectangle that a grid must cover. Faults are {@link IllegalArgumentException}s. */
public record Bounds(double west, double south, double east, double north) {
  private static final long MAX_CELLS = 250_000_000;

  /** The share of a cell that may stay uncovered, so that 9.3 / 0.02 is 465 columns and not 466. */
  private static final double SLACK = 1e-6;

  /** Checks the bounds. Across the antimeridian, the result's east lies beyond 180. */
  public Bounds in(Coordinates coordinates) {
    if (south >= north) {
      throw refusal("south is not below north");
    }
    if (coordinates == Coordinates.PLANAR) {
      if (west >= east) {
        throw refusal("west is not left of east");
      }
      if (Math.max(Math.max(-west, east), Math.max(-south, north)) > Positions.FARTHEST) {
        throw refusal("an edge is beyond 1e30");
      }
      return this;
    }
    if (south < -90 || north > 90) {
      throw refusal("a latitude is beyond 90; if these are not degrees, set coordinates: planar");
    }
    if (Math.min(west, east) < -180 || Math.max(west, east) > 360 || east - west > 360) {
      throw refusal("the longitudes are not within -180 to 180, or 0 to 360");
    }
    double width = east > west ? east - west : east - west + 360;
    // Going east the long way round from west to a smaller east is nearly always a swap.
    if (east <= west && !(width > 0 && width <= 270)) {
      throw refusal("west is not left of east; to go that far round, write east beyond 180");
    }
    double shift = west >= 180 ? 360 : 0;
    return new Bounds(west - shift, south, (east > west ? east : east + 360) - shift, north);
  }

  /** The fewest cells that cover the bounds from their north-western corner. */
  public Grid grid(double cell, Coordinates coordinates) {
    if (coordinates == Coordinates.LONLAT && cell > Math.max(east - west, north - south)) {
      throw new IllegalArgumentException(
          "is larger than the bounds; a lonlat grid's cell is in degrees, and 0.01 is about 1.1 km");
    }
    double columns = count(west, east, cell);
    double rows = count(south, north, cell);
    if (columns * rows > MAX_CELLS) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "makes %,.0f x %,.0f cells, and a field's limit is %,d;"
                  + " take larger cells, or divide the region among fields",
              Math.min(columns, 1e18),
              Math.min(rows, 1e18),
              MAX_CELLS));
    }
    if (cell > Positions.FARTHEST
        || Math.max(rounding(west, east), rounding(south, north)) > cell / 100) {
      throw new IllegalArgumentException("is out of all proportion to the coordinates");
    }
    return new Grid(west, north, cell, (int) columns, (int) rows);
  }

  private static double count(double from, double to, double cell) {
    return Math.max(1, Math.ceil((to - from - rounding(from, to)) / cell - SLACK));
  }

  private static double rounding(double from, double to) {
    return Math.ulp(from) + Math.ulp(to);
  }

  private static IllegalArgumentException refusal(String why) {
    return new IllegalArgumentException("must be [west, south, east, north], but " + why);
  }
}
