package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import java.util.Arrays;

/**
 * The covariance, without its nugget, and its derivatives, from one placed position to a row of
 * others. It is {@code CovarianceFunction} for many lanes at once, and for one thread.
 */
sealed class CovarianceRows permits FootprintRows {
  private final Lanes lanes;
  private final Structure[] structures;
  private final CorrelationCurve[] curves;
  private final double ratio;
  private final boolean decays;
  private double[][] scratch = LaneRows.NONE;
  private double[][] points = LaneRows.NONE;
  private double[] centre = new double[3];
  private int from;
  private int to;

  CovarianceRows(Lanes lanes, Covariance covariance) {
    this.lanes = lanes;
    structures = covariance.structures().toArray(new Structure[0]);
    curves = new CorrelationCurve[structures.length];
    Arrays.setAll(curves, i -> new CorrelationCurve(lanes, structures[i]));
    ratio = covariance.anisotropy().ratio();
    decays = Arrays.stream(curves).allMatch(CorrelationCurve::decays);
  }

  /** Sets the positions, a centre and three rows, between which the other methods evaluate. */
  void moveTo(double[] centre, double[][] points, int from, int to) {
    this.centre = centre;
    this.points = points;
    this.from = from;
    this.to = to;
    scratch = LaneRows.padded(scratch, 2, to);
    lanes.squares(scratch[0], points, centre, from, to);
    for (CorrelationCurve curve : curves) {
      curve.moveTo(scratch[0], from, to);
    }
  }

  /** As {@link #moveTo} and {@link #value}, but quicker where no derivative is to follow. */
  void valueAlone(double[] out, double[] centre, double[][] points, int from, int to) {
    if (!decays) {
      moveTo(centre, points, from, to);
      value(out);
      return;
    }
    curves[0].valueFrom(out, structures[0].partialSill(), centre, points, from, to);
    for (int i = 1; i < curves.length; i++) {
      scratch = LaneRows.padded(scratch, 2, to);
      curves[i].valueFrom(scratch[1], structures[i].partialSill(), centre, points, from, to);
      lanes.addScaled(out, scratch[1], 1, from, to);
    }
  }

  void value(double[] out) {
    curves[0].value(out, structures[0].partialSill());
    for (int i = 1; i < curves.length; i++) {
      curves[i].value(scratch[1], structures[i].partialSill());
      lanes.addScaled(out, scratch[1], 1, from, to);
    }
  }

  void derivative(Parameter parameter, double[] out) {
    CorrelationCurve curve = curves[parameter.structure()];
    Structure structure = structures[parameter.structure()];
    switch (parameter.kind()) {
      case NUGGET -> Arrays.fill(out, from, to, 0);
      case PARTIAL_SILL -> curve.value(out, 1);
      case RANGE -> curve.logSlope(out, -structure.partialSill() / structure.range());
      case SHAPE -> curve.shapeSlope(out, structure.partialSill());
      case AZIMUTH -> byAnisotropy(out, 0, Math.toRadians(ratio - 1 / ratio));
      case RATIO -> byAnisotropy(out, 1, -1 / ratio);
    }
  }

  /** ∂C/∂(h²/2), times the offsets across the long axis and along the given one. */
  private void byAnisotropy(double[] out, int axis, double factor) {
    curves[0].logSlope(out, factor * structures[0].partialSill());
    for (int i = 1; i < curves.length; i++) {
      curves[i].logSlope(scratch[1], factor * structures[i].partialSill());
      lanes.addScaled(out, scratch[1], 1, from, to);
    }
    double[] squares = scratch[0];
    double[] along = points[axis];
    double[] across = points[1];
    double centreAlong = centre[axis];
    double centreAcross = centre[1];
    for (int i = from; i < to; i++) {
      double product = (along[i] - centreAlong) * (across[i] - centreAcross);
      out[i] *= product / (squares[i] + Double.MIN_NORMAL);
    }
  }
}
