package io.krigestream.schemas;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;

/**
 * A window's sensors as parallel arrays, for drawing. A large network is thinned.
 *
 * @param isFinal whether the window has closed
 * @param total how many sensors the window has
 * @param x east, or longitude
 * @param y north, or latitude
 * @param value each sensor's combined reading
 */
public record Readings(
    int format,
    String field,
    Instant windowStart,
    Instant windowEnd,
    String config,
    @JsonProperty("final") boolean isFinal,
    int total,
    List<String> sensor,
    double[] x,
    double[] y,
    double[] value,
    boolean[] outlier)
    implements Output {}
