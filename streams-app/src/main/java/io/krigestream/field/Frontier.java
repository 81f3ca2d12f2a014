package io.krigestream.field;

import io.krigestream.config.WindowSettings;

/**
 * How far a field's event time can be believed.
 *
 * @param panes the leading sensors, by the end of the pane that each has reached
 * @param advancedAt the wall time at which a second sensor last confirmed a new pane
 */
record Frontier(Leaders panes, long advancedAt) {
  static final Frontier NONE = new Frontier(Leaders.NONE, 0);

  /** This frontier after a reading; the same object if it changes nothing. */
  Frontier with(String sensor, long paneEnd, long now) {
    Leaders next = panes.with(sensor, paneEnd);
    if (next.equals(panes)) {
      return this;
    }
    return new Frontier(next, next.second() > panes.second() ? now : advancedAt);
  }

  /**
   * The end of the latest pane that one sensor may vouch for alone: a window beyond what two have
   * reached, plus the wall time since, so that the last survivor of a live network is believed.
   */
  long limit(WindowSettings window, long now) {
    if (!panes.corroborated()) {
      return Long.MAX_VALUE;
    }
    return panes.second() + window.size() + Math.max(0, now - advancedAt);
  }
}
