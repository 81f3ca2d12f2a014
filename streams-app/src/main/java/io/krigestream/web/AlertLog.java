package io.krigestream.web;

import io.krigestream.schemas.Alert;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;

/** A field's latest alerts, and those that are still raised. */
final class AlertLog {
  private static final int MOST = 100;
  private static final Comparator<Alert> BY_TIME =
      Comparator.comparing(Alert::windowEnd)
          .thenComparing(Alert::target)
          .thenComparingDouble(Alert::threshold);

  private record Watch(String target, double threshold) {}

  /** Both lists are oldest first. */
  record Summary(List<Alert> raised, List<Alert> recent) {}

  private final Recent<Alert, Alert> recent = new Recent<>(BY_TIME, MOST);
  private final Map<Watch, Alert> latest = new ConcurrentHashMap<>();

  void add(Alert alert) {
    recent.add(alert, alert);
    latest.merge(
        new Watch(alert.target(), alert.threshold()), alert, BinaryOperator.maxBy(BY_TIME));
  }

  /** A threshold that is no longer in force will never clear, so it does not count as raised. */
  Summary summary(List<Double> thresholds) {
    List<Alert> raised =
        latest.values().stream()
            .filter(alert -> "raised".equals(alert.state()))
            .filter(alert -> thresholds.contains(alert.threshold()))
            .sorted(BY_TIME)
            .toList();
    return new Summary(raised, recent.all());
  }
}
