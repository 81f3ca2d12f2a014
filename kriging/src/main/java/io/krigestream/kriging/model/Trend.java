package io.krigestream.kriging.model;

import java.util.List;

/**
 * The mean of a field.
 *
 * @param mean the mean on the kriging scale, where the type is {@code KNOWN}
 * @param covariates the names of external drift terms, in the order of a sample's columns
 * @param cautious whether a slope or a curvature needs sensors that are well spread along it
 */
public record Trend(Type type, double mean, List<String> covariates, boolean cautious) {
  public static final Trend CONSTANT = new Trend(Type.CONSTANT, 0, List.of());

  public Trend(Type type, double mean, List<String> covariates) {
    this(type, mean, covariates, false);
  }

  /** Whether east and north are among its variables. */
  public boolean usesPosition() {
    return type == Type.LINEAR || type == Type.QUADRATIC;
  }

  /** The polynomial in east and north. */
  public enum Type {
    KNOWN,
    CONSTANT,
    LINEAR,
    QUADRATIC
  }

  /**
   * What may be taken from values before kriging and added back after: the mean if it is known, and
   * otherwise any constant. One that is close to the values saves digits.
   */
  public double level(double constant) {
    return type == Type.KNOWN ? mean : constant;
  }
}
