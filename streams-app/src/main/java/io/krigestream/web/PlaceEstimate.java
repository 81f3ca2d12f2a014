package io.krigestream.web;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.krigestream.schemas.Prediction;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one cell, point or area in one window, or what a sensor's neighbours suggest.
 *
 * @param approximateMedian whether {@code median} is an {@link Approximation}
 * @param approximateInterval whether {@code lower} and {@code upper} are an {@link Approximation}
 * @param revision null unless it comes from a revision of the window
 * @param reading what the window has for a sensor, if that was asked about
 */
record PlaceEstimate(
    Instant windowStart,
    Instant windowEnd,
    @JsonProperty("final") boolean isFinal,
    double value,
    double variance,
    double median,
    boolean approximateMedian,
    double lower,
    double upper,
    boolean approximateInterval,
    List<Exceedance> exceedance,
    @Nullable String reason,
    @Nullable Integer revision,
    @Nullable SensorReading reading) {

  record Exceedance(
      double threshold,
      double probability,
      boolean approximate,
      Prediction.@Nullable Share share) {}
}
