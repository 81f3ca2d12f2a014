package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.Stencil;
import io.krigestream.kriging.lanes.LaneRows;
import io.krigestream.kriging.lanes.Lanes;
import java.util.Arrays;
import java.util.function.Consumer;

/** Rows of covariances that are averaged over a stencil, for readings that are means. */
final class FootprintRows extends CovarianceRows {
  private final Lanes lanes;
  private final Stencil stencil;
  private final double[] shifted = new double[3];
  private double[][] term = LaneRows.NONE;
  private double[][] points = LaneRows.NONE;
  private double[] centre = new double[3];
  private int from;
  private int to;

  FootprintRows(Lanes lanes, Covariance covariance, Stencil stencil) {
    super(lanes, covariance);
    this.lanes = lanes;
    this.stencil = stencil;
  }

  @Override
  void moveTo(double[] centre, double[][] points, int from, int to) {
    this.centre = centre;
    this.points = points;
    this.from = from;
    this.to = to;
    term = LaneRows.padded(term, 1, to);
  }

  @Override
  void valueAlone(double[] out, double[] centre, double[][] points, int from, int to) {
    moveTo(centre, points, from, to);
    value(out);
  }

  @Override
  void value(double[] out) {
    average(out, super::value);
  }

  @Override
  void derivative(Parameter parameter, double[] out) {
    average(out, row -> super.derivative(parameter, row));
  }

  private void average(double[] out, Consumer<double[]> ofPoints) {
    Arrays.fill(out, from, to, 0);
    for (Stencil.Offset offset : stencil.offsets()) {
      shifted[0] = centre[0] + offset.x();
      shifted[1] = centre[1] + offset.y();
      shifted[2] = centre[2];
      super.moveTo(shifted, points, from, to);
      ofPoints.accept(term[0]);
      lanes.addScaled(out, term[0], offset.weight(), from, to);
    }
  }
}
