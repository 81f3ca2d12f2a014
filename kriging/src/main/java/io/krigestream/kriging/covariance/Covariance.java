package io.krigestream.kriging.covariance;

import java.util.List;

/** A nugget plus structures that share one anisotropy. */
public record Covariance(double nugget, List<Structure> structures, Anisotropy anisotropy) {
  /** One isotropic structure of a family with no shape. */
  public static Covariance of(Family family, double nugget, double partialSill, double range) {
    return new Covariance(
        nugget, List.of(new Structure(family, partialSill, range, 0)), Anisotropy.NONE);
  }

  /** The variance at one position, C(0). */
  public double sill() {
    double sill = nugget;
    for (Structure structure : structures) {
      sill += structure.partialSill();
    }
    return sill;
  }
}
