package io.krigestream.kriging.space;

/** What a position's two numbers mean. */
public enum Coordinates {
  /** East and north, in any one unit. */
  PLANAR,
  /** WGS84 degrees. Distance is the chord between two positions, in metres. */
  LONLAT
}
