package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Correlation;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.lanes.Lanes;

/**
 * One structure's correlation along a row of distances. The common families are an envelope times a
 * cubic, which suits vector instructions. The others go through their {@link Correlation} lane by
 * lane, so a new family needs nothing here.
 */
final class CorrelationCurve {
  private enum Envelope {
    /** exp(−u). */
    EXPONENTIAL,
    /** exp(−u²); the cubics are then in u². */
    GAUSSIAN,
    /** 1 below u = 1, and then 0. */
    STEP,
    /** There is no closed form. */
    NONE
  }

  /** The coefficients, by rising power, of the cubics for ρ and for uρ′. */
  private record Form(Envelope envelope, double[] value, double[] logSlope) {
    static Form of(Structure structure) {
      Family family = structure.family();
      double order = family == Family.MATERN ? structure.shape() : 0;
      if (family == Family.EXPONENTIAL || order == 0.5) {
        return new Form(Envelope.EXPONENTIAL, cubic(1, 0, 0, 0), cubic(0, -1, 0, 0));
      }
      if (order == 1.5) {
        return new Form(Envelope.EXPONENTIAL, cubic(1, 1, 0, 0), cubic(0, 0, -1, 0));
      }
      if (order == 2.5) {
        return new Form(
            Envelope.EXPONENTIAL, cubic(1, 1, 1.0 / 3, 0), cubic(0, 0, -1.0 / 3, -1.0 / 3));
      }
      return switch (family) {
        case GAUSSIAN -> new Form(Envelope.GAUSSIAN, cubic(1, 0, 0, 0), cubic(0, -2, 0, 0));
        case SPHERICAL -> new Form(Envelope.STEP, cubic(1, -1.5, 0, 0.5), cubic(0, -1.5, 0, 1.5));
        default -> new Form(Envelope.NONE, cubic(), cubic());
      };
    }

    private static double[] cubic(double... coefficients) {
      return coefficients;
    }
  }

  private static final double[] ONE = {1, 0, 0};

  private final Lanes lanes;
  private final Form form;
  private final Correlation correlation;
  private final double inverseRange;
  private final double[] coefficients = new double[4];
  private double[] u = new double[0];
  private double[] envelope = new double[0];
  private int from;
  private int to;

  CorrelationCurve(Lanes lanes, Structure structure) {
    this.lanes = lanes;
    form = Form.of(structure);
    correlation = structure.correlation();
    inverseRange = 1 / structure.range();
  }

  /** Sets the squared distances at which the other methods evaluate. */
  void moveTo(double[] squares, int from, int to) {
    this.from = from;
    this.to = to;
    if (u.length < squares.length) {
      u = new double[squares.length];
      envelope = new double[squares.length];
    }
    if (form.envelope == Envelope.GAUSSIAN) {
      lanes.scale(u, squares, inverseRange * inverseRange, from, to);
    } else {
      lanes.root(u, squares, inverseRange, from, to);
    }
    if (form.envelope == Envelope.STEP) {
      lanes.belowOne(envelope, u, from, to);
    } else if (form.envelope != Envelope.NONE) {
      lanes.decay(envelope, u, ONE, from, to);
    }
  }

  /** Whether {@link #valueFrom} can be used. */
  boolean decays() {
    return form.envelope == Envelope.EXPONENTIAL;
  }

  /** out = factor · ρ, straight from positions. */
  void valueFrom(
      double[] out, double factor, double[] centre, double[][] points, int from, int to) {
    for (int power = 0; power < coefficients.length; power++) {
      coefficients[power] = factor * form.value[power];
    }
    lanes.distances(out, points, centre, inverseRange, from, to);
    lanes.decay(out, out, coefficients, from, to);
  }

  /** out = factor · ρ. */
  void value(double[] out, double factor) {
    if (form.envelope != Envelope.NONE) {
      cubic(out, form.value, factor);
      return;
    }
    for (int i = from; i < to; i++) {
      out[i] = factor * correlation.value(u[i]);
    }
  }

  /** out = factor · uρ′. */
  void logSlope(double[] out, double factor) {
    if (form.envelope != Envelope.NONE) {
      cubic(out, form.logSlope, factor);
      return;
    }
    for (int i = from; i < to; i++) {
      out[i] = factor * correlation.logSlope(u[i]);
    }
  }

  /** out = factor · ∂ρ/∂κ. */
  void shapeSlope(double[] out, double factor) {
    for (int i = from; i < to; i++) {
      out[i] = factor * correlation.shapeSlope(u[i]);
    }
  }

  private void cubic(double[] out, double[] unscaled, double factor) {
    for (int power = 0; power < coefficients.length; power++) {
      coefficients[power] = factor * unscaled[power];
    }
    lanes.cubic(out, u, envelope, coefficients, from, to);
  }
}
