package io.krigestream.kriging.kernel;

import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.solve.Reasons;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Applies weights to one window's values. This is all that a target costs when they are cached. */
final class Evaluation {

  private final Lanes lanes;
  private final Neighbourhood neighbourhood;
  private final double[] values;
  private final double knownMean;
  private final double scale;
  private final double corrections;
  private final double inflation;
  private final boolean bounded;
  private final @Nullable String windowReason;
  private final Normals normals;
  private final @Nullable FillErrors fills;

  /** Takes each target's variance from filled values, which the caller adds in the end. */
  private final double[] fromFills;

  private final double[] sums = new double[Lanes.WIDTH];
  private double[] ofCore = new double[0];
  private double[] ofFringe = new double[0];

  Evaluation(
      Lanes lanes,
      Method method,
      WindowModel model,
      Sample sample,
      Normals normals,
      double[] fromFills) {
    this.fromFills = fromFills;
    this.lanes = lanes;
    values = sample.value();
    fills = sample.anyFilled() ? new FillErrors(sample) : null;
    this.normals = normals;
    neighbourhood = method.neighbourhood();
    knownMean = method.trend().level(0);
    scale = model.scale();
    corrections = method.variance().estimator().corrections();
    inflation = 1 + corrections * model.correction();
    bounded = method.covariance().automatic() && !model.errors().parameters().isEmpty();
    windowReason = scale == 0 && model.caveat() == null ? Reasons.NO_VARIATION : null;
  }

  void apply(Weights weights) {
    Neighbours neighbours = weights.neighbours();
    sum(neighbours, weights.numbers());
    int[] targets = neighbours.targets();
    double[] numbers = weights.numbers();
    double[] mean = normals.mean();
    double[] plugIn = normals.plugInVariance();
    double[] variance = normals.variance();
    int[] sensors = normals.sensors();
    int width = targets.length;
    int ranks = weights.ranks();
    int start = ranks * width;
    boolean corrected = weights.corrected();
    double total = 0;
    for (int lane = 0; lane < width; lane++) {
      int target = targets[lane];
      mean[target] = sums[lane];
      double first = numbers[start + lane];
      double correction = corrected ? numbers[start + width + lane] : 0;
      plugIn[target] = scale * first;
      variance[target] = scale * (inflation * first + corrections * correction);
      sensors[target] = ranks;
      total += first;
    }
    for (int lane = 0; lane < width && bounded; lane++) {
      int target = targets[lane];
      variance[target] =
          Math.min(
              variance[target],
              (1 + corrections * WeightSettings.MOST_CORRECTION) * plugIn[target]);
    }
    // Only a radius leaves slots empty.
    int fewest = ranks;
    for (int lane = 0; lane < width && neighbourhood.radius() < Double.POSITIVE_INFINITY; lane++) {
      sensors[targets[lane]] = neighbours.count(lane);
      fewest = Math.min(fewest, sensors[targets[lane]]);
    }
    String reason = withWindow(weights.reason());
    if (reason != null || Double.isNaN(total) || fewest < neighbourhood.minimum()) {
      for (int target : targets) {
        explain(target, reason);
      }
    }
    if (fills != null && fills.gather(weights)) {
      allowFor(fills, targets);
    }
  }

  /** Sets the variances of all targets from their m₁ and, unless it is empty, their tr(AB). */
  void scale(double[] first, double[] correction) {
    double[] plugIn = normals.plugInVariance();
    double[] variance = normals.variance();
    for (int target = 0; target < first.length; target++) {
      plugIn[target] = scale * first[target];
      variance[target] = scale * inflation * first[target];
    }
    for (int target = 0; target < correction.length; target++) {
      variance[target] += scale * corrections * correction[target];
    }
  }

  /** A reason, with any that holds for the whole window. */
  @Nullable String withWindow(@Nullable String reason) {
    return Reasons.both(reason, windowReason);
  }

  /** Filled values have errors of their own, and do not count as sensors. */
  private void allowFor(FillErrors filled, int[] targets) {
    for (int lane = 0; lane < targets.length; lane++) {
      int target = targets[lane];
      if (!Double.isNaN(normals.mean()[target])) {
        fromFills[target] = filled.variance(lane);
        normals.sensors()[target] -= filled.count(lane);
        // A radius asks for readings nearby, and a filled value may come from any distance.
        if (neighbourhood.radius() < Double.POSITIVE_INFINITY) {
          explain(target, normals.reason()[target]);
        }
      }
    }
  }

  private void sum(Neighbours neighbours, double[] numbers) {
    int[] sensors = neighbours.sensors();
    int core = neighbours.core();
    int width = neighbours.lanes();
    if (ofCore.length <= sensors.length) {
      ofCore = new double[2 * sensors.length + 1];
      ofFringe = new double[ofCore.length];
    }
    for (int i = 0; i < core; i++) {
      ofCore[i] = values[sensors[i]] - knownMean;
    }
    for (int i = core; i < sensors.length; i++) {
      ofFringe[i - core] = values[sensors[i]] - knownMean;
    }
    ofFringe[neighbours.fringe()] = 0;
    Arrays.fill(sums, knownMean);
    lanes.combine(sums, ofCore, numbers, core, width);
    addSlots(neighbours.picks(), numbers, core * width, width);
  }

  /** Adds the slots' terms, two slots at a time, which halves the reads and writes of the sums. */
  private void addSlots(char[] picks, double[] numbers, int offset, int width) {
    double[] fringe = ofFringe;
    int start = 0;
    for (; start + width < picks.length; start += 2 * width) {
      for (int lane = 0; lane < width; lane++) {
        int first = start + lane;
        int second = first + width;
        sums[lane] +=
            numbers[offset + first] * fringe[picks[first]]
                + numbers[offset + second] * fringe[picks[second]];
      }
    }
    for (int i = start; i < picks.length; i++) {
      sums[i - start] += numbers[offset + i] * fringe[picks[i]];
    }
  }

  private void explain(int target, @Nullable String reason) {
    boolean tooFew = normals.sensors()[target] < neighbourhood.minimum();
    if (tooFew || Double.isNaN(normals.plugInVariance()[target])) {
      normals.erase(target);
      normals.reason()[target] = tooFew ? Reasons.tooFew(neighbourhood) : Reasons.NO_COVARIATE;
    } else {
      normals.reason()[target] = reason;
    }
  }
}
