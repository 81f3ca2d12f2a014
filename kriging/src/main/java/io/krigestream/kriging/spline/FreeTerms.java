package io.krigestream.kriging.spline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The terms that a spline takes on without penalty: a constant, the chart's axes and the
 * covariates, less any that the sensors cannot determine. They are made orthonormal over the
 * sensors, as the columns of Q, and P = I − QQᵀ removes them.
 */
final class FreeTerms {
  /** A term stays if the earlier ones leave more than this share of its length. */
  private static final double DETERMINED = 1e-7;

  private static final int POLYNOMIAL = 3;

  private final int sensors;
  private final List<Integer> kept = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();

  /** For each kept term, its parts along the earlier columns and then along its own. */
  private final List<double[]> parts = new ArrayList<>();

  private final DMatrixRMaj transposed;
  private final boolean lostCovariate;

  FreeTerms(double[] placed, double[][] covariates) {
    sensors = placed.length / 2;
    boolean lost = false;
    for (int term = 0; term < POLYNOMIAL + covariates.length; term++) {
      lost |= !keep(term, values(term, placed, covariates)) && term >= POLYNOMIAL;
    }
    lostCovariate = lost;
    transposed = new DMatrixRMaj(columns.toArray(double[][]::new));
  }

  int size() {
    return kept.size();
  }

  boolean lostCovariate() {
    return lostCovariate;
  }

  /** The smallest weights on the sensors that give each term's weighted mean over some points. */
  double[] reproducing(double[] placed, double[][] covariates, double[] shares) {
    double[] coefficients = new double[size()];
    double[] weights = new double[sensors];
    for (int k = 0; k < size(); k++) {
      double wanted = dot(values(kept.get(k), placed, covariates), shares);
      coefficients[k] = (wanted - dot(parts.get(k), coefficients)) / parts.get(k)[k];
      add(coefficients[k], columns.get(k), weights);
    }
    return weights;
  }

  /** Pv. */
  double[] remove(double[] vector) {
    double[] left = vector.clone();
    for (double[] column : columns) {
      add(-dot(column, left), column, left);
    }
    return left;
  }

  /** PAP + fill · QQᵀ, for a symmetric A. */
  DMatrixRMaj restrict(DMatrixRMaj matrix, double fill) {
    DMatrixRMaj restricted = matrix.copy();
    for (int side = 0; side < 2; side++) {
      DMatrixRMaj along = CommonOps_DDRM.mult(transposed, restricted, null);
      CommonOps_DDRM.multAddTransA(-1, transposed, along, restricted);
      CommonOps_DDRM.transpose(restricted);
    }
    CommonOps_DDRM.multAddTransA(fill, transposed, transposed, restricted);
    return restricted;
  }

  /** The sum over the shorter of two vectors. */
  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < Math.min(first.length, second.length); i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }

  /** One step of Gram and Schmidt, made twice because once loses orthogonality. */
  private boolean keep(int term, double[] values) {
    double length = Math.sqrt(dot(values, values));
    double[] part = new double[size() + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < size(); k++) {
        double along = dot(columns.get(k), values);
        part[k] += along;
        add(-along, columns.get(k), values);
      }
    }
    double left = Math.sqrt(dot(values, values));
    if (!(left > DETERMINED * length)) {
      return false;
    }
    part[size()] = left;
    parts.add(part);
    columns.add(Arrays.stream(values).map(value -> value / left).toArray());
    kept.add(term);
    return true;
  }

  private static double[] values(int term, double[] placed, double[][] covariates) {
    if (term >= POLYNOMIAL) {
      return covariates[term - POLYNOMIAL].clone();
    }
    double[] values = new double[placed.length / 2];
    Arrays.setAll(values, i -> term == 0 ? 1 : placed[2 * i + term - 1]);
    return values;
  }

  private static void add(double factor, double[] vector, double[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] += factor * vector[i];
    }
  }
}
