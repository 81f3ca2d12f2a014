package io.krigestream.benchmarks.kernel;

import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.space.Grid;
import java.util.List;

/** The maps that are measured. Each differs from the standard one in a single way. */
public enum Shape {
  STANDARD("10,000 sensors, a million cells", 10_000),
  CLUSTERED("Nine sensors in ten in 20 cities", 10_000),
  LONLAT("Longitude and latitude", 10_000),
  MATERN("Matérn, shape 1.2", 10_000),
  LINEAR("Linear trend", 10_000),
  NO_NUGGET("No nugget", 10_000),
  FEW_SENSORS("70 sensors", 70),
  MORE_SENSORS("100,000 sensors", 100_000),
  SENSOR_PER_CELL("A million sensors", 1_000_000),
  MORE_CELLS("Ten million cells", 10_000),
  LARGEST("A million sensors, ten million cells", 1_000_000);

  private final String description;
  private final int sensors;

  Shape(String description, int sensors) {
    this.description = description;
    this.sensors = sensors;
  }

  public String description() {
    return description;
  }

  int sensors() {
    return sensors;
  }

  /** A square of 1,000 km in metres, or about as much of Europe in degrees. */
  Grid grid() {
    return switch (this) {
      case LONLAT -> new Grid(5, 53, 0.01, 1_000, 1_000);
      case MORE_CELLS, LARGEST -> new Grid(0, 3_163 * 316, 316, 3_163, 3_163);
      default -> new Grid(0, 1_000_000, 1_000, 1_000, 1_000);
    };
  }

  Covariance covariance() {
    return switch (this) {
      case MATERN ->
          new Covariance(
              0.05, List.of(new Structure(Family.MATERN, 0.95, 50_000, 1.2)), Anisotropy.NONE);
      case NO_NUGGET -> Covariance.of(Family.EXPONENTIAL, 0, 1, 50_000);
      default -> Covariance.of(Family.EXPONENTIAL, 0.05, 0.95, 50_000);
    };
  }

  Trend trend() {
    return this == LINEAR ? new Trend(Trend.Type.LINEAR, 0, List.of()) : Trend.CONSTANT;
  }
}
