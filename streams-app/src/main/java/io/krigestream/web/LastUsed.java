package io.krigestream.web;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A cache of the few values that were used last. */
final class LastUsed<K, V> {
  private final Map<K, V> values = new LinkedHashMap<>(4, 0.75f, true);
  private final int most;

  LastUsed(int most) {
    this.most = most;
  }

  synchronized Optional<V> get(K key) {
    return Optional.ofNullable(values.get(key));
  }

  /** Keeps a value, and returns it. */
  synchronized V put(K key, V value) {
    values.put(key, value);
    if (values.size() > most) {
      values.remove(values.keySet().iterator().next());
    }
    return value;
  }
}
