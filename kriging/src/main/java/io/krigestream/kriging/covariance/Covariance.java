package io.krigestream.kriging.covariance;

import java.util.ArrayList;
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

  /** The number that a parameter names. */
  public double get(Parameter parameter) {
    return switch (parameter.kind()) {
      case NUGGET -> nugget;
      case PARTIAL_SILL -> structures.get(parameter.structure()).partialSill();
      case RANGE -> structures.get(parameter.structure()).range();
      case SHAPE -> structures.get(parameter.structure()).shape();
      case AZIMUTH -> anisotropy.azimuth();
      case RATIO -> anisotropy.ratio();
    };
  }

  /** The same with one number changed. */
  public Covariance with(Parameter parameter, double value) {
    int index = parameter.structure();
    Structure old = structures.get(index);
    return switch (parameter.kind()) {
      case NUGGET -> new Covariance(value, structures, anisotropy);
      case PARTIAL_SILL ->
          with(index, new Structure(old.family(), value, old.range(), old.shape()));
      case RANGE -> with(index, new Structure(old.family(), old.partialSill(), value, old.shape()));
      case SHAPE -> with(index, new Structure(old.family(), old.partialSill(), old.range(), value));
      case AZIMUTH -> new Covariance(nugget, structures, new Anisotropy(value, anisotropy.ratio()));
      case RATIO -> new Covariance(nugget, structures, new Anisotropy(anisotropy.azimuth(), value));
    };
  }

  private Covariance with(int index, Structure structure) {
    List<Structure> changed = new ArrayList<>(structures);
    changed.set(index, structure);
    return new Covariance(nugget, List.copyOf(changed), anisotropy);
  }

  /** The same shape, with the nugget and every partial sill multiplied by a factor. */
  public Covariance scaled(double factor) {
    List<Structure> scaled = new ArrayList<>();
    for (Structure old : structures) {
      scaled.add(new Structure(old.family(), factor * old.partialSill(), old.range(), old.shape()));
    }
    return new Covariance(factor * nugget, List.copyOf(scaled), anisotropy);
  }
}
