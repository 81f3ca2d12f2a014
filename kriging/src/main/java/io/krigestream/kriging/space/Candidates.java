package io.krigestream.kriging.space;

/**
 * Every sensor that can be a neighbour of a patch's targets.
 *
 * @param sensors first those that all the targets take, then the rest; each part ascends
 * @param sure how many are in the first part
 */
public record Candidates(int[] sensors, int sure) {
  /** How many sensors are left for each target to choose among. */
  public int open() {
    return sensors.length - sure;
  }
}
