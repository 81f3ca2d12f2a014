package io.krigestream.schemas;

import java.time.Instant;

/**
 * A point's or area's probability of exceeding a threshold has crossed a level in a closed window.
 *
 * @param state {@code raised} or {@code cleared}
 * @param threshold in the reading's units
 * @param value the prediction
 */
public record Alert(
    int format,
    String field,
    Instant windowStart,
    Instant windowEnd,
    String config,
    String target,
    String state,
    double threshold,
    double probability,
    double value)
    implements Output {}
