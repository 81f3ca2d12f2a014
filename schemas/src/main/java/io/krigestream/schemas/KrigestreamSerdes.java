package io.krigestream.schemas;

import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** Kafka serdes for the values of each {@link Topic}. Keys are strings. */
public final class KrigestreamSerdes {
  private KrigestreamSerdes() {}

  /** For {@code observations}. */
  public static Serde<Observation> observation() {
    return of(Observation.class);
  }

  /** For {@code predictions}, {@code predictions.final} and {@code predictions.revised}. */
  public static Serde<Prediction> prediction() {
    return of(Prediction.class);
  }

  /**
   * For {@code surfaces}, {@code surfaces.final} and {@code surfaces.revised}. It reads both
   * encodings, and writes JSON.
   */
  public static Serde<Surface> surface() {
    return of(Surface.class);
  }

  /** For {@code readings}, {@code readings.final} and {@code readings.revised}. */
  public static Serde<Readings> readings() {
    return of(Readings.class);
  }

  /** For {@code models}. */
  public static Serde<Model> model() {
    return of(Model.class);
  }

  /** For {@code quality} and {@code quality.revised}. */
  public static Serde<Quality> quality() {
    return of(Quality.class);
  }

  /** For {@code alerts}. */
  public static Serde<Alert> alert() {
    return of(Alert.class);
  }

  /** For {@code rejected}. */
  public static Serde<Rejected> rejected() {
    return of(Rejected.class);
  }

  /** For {@code clock}. */
  public static Serde<Clock> clock() {
    return of(Clock.class);
  }

  /** For {@code health}. A null value means that the sensor is forgotten. */
  public static Serde<Health> health() {
    return of(Health.class);
  }

  private static <T> Serde<T> of(Class<T> type) {
    return Serdes.serdeFrom(
        (topic, message) -> message == null ? null : Json.write(message),
        (topic, json) -> read(topic, json, type));
  }

  private static <T> @Nullable T read(String topic, byte @Nullable [] json, Class<T> type) {
    try {
      return json == null ? null : Json.read(json, type);
    } catch (IllegalArgumentException problem) {
      throw new SerializationException(topic + ": " + problem.getMessage(), problem);
    }
  }
}
