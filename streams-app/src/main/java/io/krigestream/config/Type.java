package io.krigestream.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What a setting may hold.
 *
 * @param label the allowed values in words, for errors and the reference page
 * @param schema the same as JSON Schema, in which a {@code Type} or a {@code Setting} stands for
 *     its own schema
 * @param reader checks an entry and converts it
 */
record Type<T>(String label, Map<String, Object> schema, Function<Entry, T> reader) {
  T read(Entry entry) {
    return reader.apply(entry);
  }

  <U> Type<U> map(Function<T, U> conversion) {
    return new Type<>(label, schema, reader.andThen(conversion));
  }

  /** The values of this type that pass a check, which {@code narrower} and the keywords state. */
  Type<T> where(String narrower, Predicate<T> check, Map<String, Object> keywords) {
    Map<String, Object> both = new LinkedHashMap<>(schema);
    both.putAll(keywords);
    return new Type<>(
        narrower,
        both,
        entry -> {
          T value = read(entry);
          if (!check.test(value)) {
            throw entry.expected(narrower);
          }
          return value;
        });
  }

  /** This type, or a word that stands for a value. */
  Type<T> or(String word, T meaning) {
    return new Type<>(
        label + ", or " + word,
        Map.of("anyOf", List.of(this, Map.of("const", word))),
        entry -> {
          if (entry.node() instanceof Node.Scalar scalar && word.equalsIgnoreCase(scalar.text())) {
            return meaning;
          }
          try {
            return read(entry);
          } catch (ConfigException problem) {
            throw new ConfigException(problem.getMessage() + " (or write " + word + ")", problem);
          }
        });
  }

  /** This type for a single value, and another for a mapping. */
  Type<T> orMapping(Type<T> mapping) {
    return new Type<>(
        label + ", or " + mapping.label,
        Map.of("anyOf", List.of(this, mapping)),
        entry -> entry.node() instanceof Node.Mapping ? mapping.read(entry) : read(entry));
  }

  /** Distinct values of this type. The brackets may be left off a single one. */
  Type<List<T>> list(int most) {
    Map<String, Object> array = Map.of("type", "array", "items", this, "maxItems", most);
    return new Type<>(
        "a list of up to " + most + ", each " + label,
        Map.of("anyOf", List.of(array, this)),
        entry -> {
          List<Entry> items = entry.items();
          if (items.size() > most) {
            throw entry.expected("a list of at most " + most);
          }
          List<T> values = items.stream().map(reader).toList();
          for (int i = 0; i < values.size(); i++) {
            if (values.indexOf(values.get(i)) < i) {
              throw items.get(i).problem("is in the list twice");
            }
          }
          return values;
        });
  }

  /** A mapping from names of the user's choice to values of this type, in the file's order. */
  Type<Map<String, T>> byName(Type<String> names, int most) {
    return new Type<>(
        "up to " + most + " names, each with " + label,
        Map.of(
            "type",
            "object",
            "propertyNames",
            names.schema,
            "additionalProperties",
            this,
            "maxProperties",
            most),
        entry -> {
          Map<String, Entry> members = entry.members();
          if (members.size() > most) {
            throw entry.problem("has " + members.size() + " names, and the limit is " + most);
          }
          Map<String, T> values = new LinkedHashMap<>();
          members.forEach(
              (key, member) -> {
                member.checkKey(key);
                Node name = new Node.Scalar(key);
                values.put(
                    names.read(new Entry(member.source(), member.path(), member.line(), name)),
                    read(member));
              });
          return values;
        });
  }
}
