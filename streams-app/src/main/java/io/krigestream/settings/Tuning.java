package io.krigestream.settings;

import io.krigestream.kriging.model.Method;
import java.util.List;

/**
 * The settings that travel with a field's windows, and so can change while it runs. The space,
 * trend, transform and limits within the method are the exception: they need a restart.
 *
 * @param fitEvery milliseconds of event time between refits
 * @param fitHistory milliseconds of event time that a refit pools
 * @param publishEvery the least milliseconds of wall time between live updates
 */
public record Tuning(
    Method method,
    long fitEvery,
    long fitHistory,
    long publishEvery,
    Alerts alerts,
    Encoding encoding) {

  /** How surfaces are written. */
  public enum Encoding {
    JSON,
    BINARY
  }

  /**
   * Thresholds in the reading's units. An alert is raised when the probability of exceeding one
   * reaches {@code raise}, and cleared when it falls below {@code clear}.
   *
   * @param realisations how many give each area's share above the thresholds, or 0 for no shares
   */
  public record Alerts(List<Double> thresholds, double raise, double clear, int realisations) {
    public static final Alerts NONE = new Alerts(List.of(), 0.8, 0.5);

    /** With no shares. */
    public Alerts(List<Double> thresholds, double raise, double clear) {
      this(thresholds, raise, clear, 0);
    }
  }
}
