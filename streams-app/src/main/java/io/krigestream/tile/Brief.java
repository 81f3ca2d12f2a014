package io.krigestream.tile;

import io.krigestream.config.Tuning;
import io.krigestream.kriging.Method;
import io.krigestream.kriging.WindowModel;

/**
 * What a field tells all its tiles about one window. Tiles take their settings from here and not
 * from their own instance's file, so they cannot disagree.
 *
 * @param config the version of the settings
 * @param targets the fingerprint of the targets for which the neighbourhoods were chosen
 */
public record Brief(
    long windowStart,
    long windowEnd,
    boolean closed,
    String config,
    String modelId,
    long targets,
    Method method,
    Tuning.Alerts alerts,
    WindowModel model) {}
