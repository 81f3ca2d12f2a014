package io.krigestream.input;

import org.jspecify.annotations.Nullable;

/**
 * A record to publish.
 *
 * @param key the sensor, or null if the reading names none
 */
public record Message(String topic, @Nullable String key, byte[] value) {}
