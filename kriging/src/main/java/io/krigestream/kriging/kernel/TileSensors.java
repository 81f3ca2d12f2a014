package io.krigestream.kriging.kernel;

import io.krigestream.kriging.covariance.CovarianceFunction;
import io.krigestream.kriging.covariance.Stencil;
import io.krigestream.kriging.lanes.Lanes;
import io.krigestream.kriging.solve.KrigingSystem;
import io.krigestream.kriging.solve.TrendBasis;
import io.krigestream.kriging.space.LocalAxes;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.SensorIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A tile's sensors, with what all its patches need of them under one set of settings. */
final class TileSensors {
  final WeightSettings settings;
  final Sample sample;
  final SensorIndex index;
  final LocalAxes frame;
  final CovarianceFunction function;

  /** From point to point, from a reading to points, and from reading to reading. */
  final CovarianceRows rows;

  final CovarianceRows toPoints;
  final CovarianceRows toReadings;

  /** Each reading's error variance, at scale 1. */
  final double[] noise;

  /** The trend's variables at the sensors. */
  final double[][] variables;

  private final double[] placed;
  private final boolean noisy;
  private final List<ConditionedCovariance> variants = new ArrayList<>();

  TileSensors(Lanes lanes, WeightSettings settings, Sample sample, double[] noise) {
    this.settings = settings;
    this.sample = sample;
    this.noise = noise;
    index = new SensorIndex(settings.space(), sample);
    frame = new LocalAxes(settings.space());
    function = new CovarianceFunction(settings.covariance(), settings.space());
    rows = new CovarianceRows(lanes, settings.covariance());
    Stencil.OfFootprint stencils = function.stencils();
    toPoints =
        stencils == null
            ? rows
            : new FootprintRows(lanes, settings.covariance(), stencils.points());
    toReadings =
        stencils == null ? rows : new FootprintRows(lanes, settings.covariance(), stencils.pairs());
    variables =
        TrendBasis.variables(frame, settings.trend(), sample.x(), sample.y(), sample.covariates());
    placed = index.embedded().clone();
    for (int i = 0; i < sample.size(); i++) {
      function.place(placed, 3 * i);
    }
    noisy = Arrays.stream(noise).anyMatch(variance -> variance > 0);
  }

  /** Three placed coordinates for each sensor. Not to be changed. */
  double[] placed() {
    return placed;
  }

  /** One of a sensor's placed coordinates. */
  double placed(int sensor, int axis) {
    return placed[3 * sensor + axis];
  }

  /** Copies a sensor's placed coordinates. */
  void place(int sensor, double[] into) {
    into[0] = placed[3 * sensor];
    into[1] = placed[3 * sensor + 1];
    into[2] = placed[3 * sensor + 2];
  }

  /** The covariance after some attempts at mending it. */
  ConditionedCovariance variant(int attempt) {
    while (variants.size() <= attempt) {
      variants.add(ConditionedCovariance.of(settings, variants.size(), noisy));
    }
    return variants.get(attempt);
  }

  /** The reference system of some of the sensors, at scale 1. */
  KrigingSystem system(int[] sensors) {
    Sample chosen = sample.select(sensors);
    double[] errors = new double[sensors.length];
    Arrays.setAll(errors, i -> Math.sqrt(noise[sensors[i]]));
    Sample rescaled =
        new Sample(chosen.x(), chosen.y(), chosen.value(), errors, chosen.covariates());
    return new KrigingSystem(function, settings.space(), settings.trend(), 1, rescaled);
  }
}
