package io.krigestream.kriging.simulate;

/** A rectangle in a field's coordinates. Across the antimeridian, {@code east} is above 180. */
public record Region(double west, double south, double east, double north) {
  public static final Region UNIT_SQUARE = new Region(0, 0, 1, 1);

  public Region {
    if (!(west < east && south < north && Double.isFinite(east - west + north - south))) {
      throw new IllegalArgumentException(
          "bounds must be west, south, east, north, with west below east and south below north,"
              + " but are %s, %s, %s, %s".formatted(west, south, east, north));
    }
  }

  /** The x that lies a share of the way from west to east. */
  public double x(double share) {
    return west + share * (east - west);
  }

  /** The y that lies a share of the way from south to north. */
  public double y(double share) {
    return south + share * (north - south);
  }
}
