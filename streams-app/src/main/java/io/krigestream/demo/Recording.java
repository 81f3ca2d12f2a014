package io.krigestream.demo;

import java.nio.file.Path;

/**
 * A file of readings that the demo replays into one field.
 *
 * @param config a configuration with that field alone
 * @param pace its speed, as a share of the demo's
 * @param introduction printed before the replay
 * @param ending printed after it
 */
public record Recording(
    Path config, Path readings, double pace, String introduction, String ending) {}
