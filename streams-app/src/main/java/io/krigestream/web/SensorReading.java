package io.krigestream.web;

import io.krigestream.schemas.Readings;
import java.util.HashMap;
import java.util.Map;

/**
 * What a window has for a sensor.
 *
 * @param role {@code reporting}, {@code outlier}, {@code left-out}, or {@code filled} where the
 *     value comes from memory
 */
record SensorReading(String sensor, double x, double y, double value, String role) {
  private static final String FILLED = "filled";

  /** All that a record lists, by sensor. A reading that was left out outranks its filled value. */
  static Map<String, SensorReading> of(Readings sensors) {
    Map<String, SensorReading> all = new HashMap<>();
    Readings.Filled filled = sensors.filled();
    for (int i = 0; filled != null && i < filled.sensor().size(); i++) {
      String id = filled.sensor().get(i);
      all.put(id, new SensorReading(id, filled.x()[i], filled.y()[i], filled.value()[i], FILLED));
    }
    for (int i = 0; i < sensors.sensor().size(); i++) {
      String id = sensors.sensor().get(i);
      all.put(
          id,
          new SensorReading(
              id, sensors.x()[i], sensors.y()[i], sensors.value()[i], role(sensors, i)));
    }
    return all;
  }

  private static String role(Readings sensors, int index) {
    if (WindowResults.isLeftOut(sensors, index)) {
      return "left-out";
    }
    return sensors.outlier()[index] ? "outlier" : "reporting";
  }

  /** The value, unless it was filled in. */
  double read() {
    return role.equals(FILLED) ? Double.NaN : value;
  }
}
