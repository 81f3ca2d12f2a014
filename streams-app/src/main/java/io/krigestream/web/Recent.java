package io.krigestream.web;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** The items with the greatest keys, up to a number, whatever order they come in. */
final class Recent<K, T> {
  private final NavigableMap<K, T> items;
  private final int most;

  Recent(Comparator<K> order, int most) {
    this.items = new TreeMap<>(order);
    this.most = most;
  }

  synchronized void add(K key, T item) {
    merge(key, item, (held, next) -> next);
  }

  /** Adds an item, or lets a function choose between it and the one that has its key. */
  synchronized void merge(K key, T item, BinaryOperator<T> choice) {
    items.merge(key, item, choice);
    if (items.size() > most) {
      items.pollFirstEntry();
    }
  }

  /** Oldest first. */
  synchronized List<T> all() {
    return List.copyOf(items.values());
  }

  /** The item with the greatest key up to one. */
  synchronized Optional<T> floor(K key) {
    return Optional.ofNullable(items.floorEntry(key)).map(Map.Entry::getValue);
  }

  /** The item with the greatest key. */
  synchronized Optional<T> last() {
    return Optional.ofNullable(items.lastEntry()).map(Map.Entry::getValue);
  }
}
