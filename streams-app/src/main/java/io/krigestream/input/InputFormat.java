package io.krigestream.input;

import org.jspecify.annotations.Nullable;

/**
 * Where a field's readings come from, and how they are spelled.
 *
 * @param topic an existing topic to read, or null for the service's own {@code observations}
 * @param sensorsTopic a compacted topic that describes the sensors, or null
 */
public record InputFormat(@Nullable String topic, @Nullable String sensorsTopic) {}
