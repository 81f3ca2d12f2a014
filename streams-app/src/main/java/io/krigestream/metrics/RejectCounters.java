package io.krigestream.metrics;

import io.krigestream.input.Reason;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.List;

/** A counter for each reason. All start at 0, or Prometheus would miss each one's first rise. */
final class RejectCounters {
  private final List<Counter> byReason;

  RejectCounters(MeterRegistry registry, String field) {
    byReason =
        Arrays.stream(Reason.values())
            .map(
                reason ->
                    Counter.builder("krigestream.rejected")
                        .description("Readings that were not used")
                        .tags("field", field, "reason", reason.code())
                        .register(registry))
            .toList();
  }

  void increment(Reason reason, int count) {
    byReason.get(reason.ordinal()).increment(count);
  }
}
