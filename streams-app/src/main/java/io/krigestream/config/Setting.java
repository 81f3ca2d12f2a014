package io.krigestream.config;

import org.jspecify.annotations.Nullable;

/**
 * One key of the configuration. The reference page and the JSON Schema are generated from these.
 *
 * @param fallback the default as it would be written in the file, or null
 * @param otherwise what holds without the key, in words, where there is no fixed default
 */
record Setting<T>(
    String key,
    Type<T> type,
    boolean required,
    @Nullable String fallback,
    @Nullable String otherwise,
    String description) {

  static <T> Setting<T> required(String key, Type<T> type, String description) {
    return new Setting<>(key, type, true, null, null, description);
  }

  static <T> Setting<T> of(String key, Type<T> type, String fallback, String description) {
    return new Setting<>(key, type, false, fallback, null, description);
  }

  static <T> Setting<T> optional(String key, Type<T> type, String otherwise, String description) {
    return new Setting<>(key, type, false, null, otherwise, description);
  }

  /** A mapping of further settings, which take their defaults if it is absent. */
  static Setting<Section> group(String key, String description, Setting<?>... members) {
    return optional(key, Section.type(members), "", description);
  }
}
