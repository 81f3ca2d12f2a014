package io.krigestream.config;

import io.krigestream.config.yaml.Setting;
import io.krigestream.config.yaml.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Renders the settings as a JSON Schema and as the tables of the manual. */
final class Reference {
  private static final Map<String, Object> VARIABLE = Map.of("$ref", "#/$defs/variable");
  private static final String HEAD = "| Key | Value | Default | Meaning |\n|---|---|---|---|\n";

  private Reference() {}

  static Map<String, Object> schema() {
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("$schema", "https://json-schema.org/draft/2020-12/schema");
    schema.put("title", "Krigestream configuration");
    schema.put(
        "description",
        "The keys and their types. `krigestream check` also tests how they go together.");
    schema.putAll(of(ServiceSection.TYPE));
    schema.put(
        "$defs", Map.of("variable", new TreeMap<>(Map.of("type", "string", "pattern", "\\$\\{"))));
    return schema;
  }

  static String serviceTable() {
    return table(members(ServiceSection.TYPE));
  }

  /** The table of some of a field's keys, with all that lies under them. */
  static String fieldTable(List<String> keys) {
    return table(
        members(FieldSection.TYPE).stream()
            .filter(setting -> keys.contains(setting.key()))
            .toList());
  }

  /** The settings of a type that is a mapping, or may be one. */
  static List<Setting<?>> members(ValueType<?> type) {
    List<Setting<?>> members = new ArrayList<>();
    if (type.schema().get("properties") instanceof Map<?, ?> properties) {
      properties.values().forEach(setting -> members.add((Setting<?>) setting));
    } else if (type.schema().get("anyOf") instanceof List<?> choices
        && choices.get(0) instanceof ValueType<?>
        && choices.get(1) instanceof ValueType<?> mapping) {
      members.addAll(members(mapping));
    }
    return members;
  }

  private static String table(List<Setting<?>> settings) {
    List<Row> rows = new ArrayList<>();
    settings.forEach(setting -> addRows(rows, "", setting));
    return rows.stream().map(Row::text).collect(Collectors.joining("", HEAD, ""));
  }

  private static void addRows(List<Row> rows, String path, Setting<?> setting) {
    String fallback =
        setting.fallback() == null ? setting.otherwise() : "`" + setting.fallback() + "`";
    List<Setting<?>> members = members(setting.type());
    String label = setting.type().label();
    if (!members.isEmpty() && label.startsWith(members.get(0).type().label() + ", or")) {
      label = "its `" + members.get(0).key() + "`, or a mapping";
    }
    Row row =
        new Row(
            "`" + path + setting.key() + "`",
            label.equals("a mapping") ? "" : label,
            setting.required() ? "required" : fallback,
            setting.description());
    if (!rows.isEmpty() && rows.get(rows.size() - 1).isLike(row)) {
      row = rows.remove(rows.size() - 1).and(row);
    }
    rows.add(row);
    members.forEach(member -> addRows(rows, path + setting.key() + ".", member));
  }

  /** A line of a table. Settings that only say where each part of a reading is share one. */
  private record Row(String keys, String value, String fallback, String meaning) {
    private static final String HOLDS = "^Where .*? holds ";

    boolean isLike(Row next) {
      return value.equals(next.value)
          && fallback.equals(next.fallback)
          && Stream.of(meaning, next.meaning).allMatch(text -> text.matches(HOLDS + "[^.]*\\."));
    }

    Row and(Row next) {
      return new Row(
          keys + ", " + next.keys,
          value,
          fallback,
          meaning.replaceFirst("\\.$", ", ") + next.meaning.replaceFirst(HOLDS, ""));
    }

    String text() {
      return "| %s | %s | %s | %s |\n".formatted(keys, value, fallback, meaning);
    }
  }

  private static Map<String, Object> of(ValueType<?> type) {
    Map<String, Object> schema = sorted(type.schema());
    List<String> required =
        members(type).stream().filter(Setting::required).map(Setting::key).toList();
    if (schema.containsKey("properties") && !required.isEmpty()) {
      schema.put("required", required);
    }
    boolean constrained =
        schema.containsKey("enum")
            || schema.containsKey("pattern")
            || List.of("number", "integer", "boolean").contains(schema.getOrDefault("type", ""));
    List<Object> choices = new ArrayList<>();
    for (Object choice : (List<?>) schema.getOrDefault("anyOf", List.of())) {
      Object inner = ((Map<?, ?>) choice).get("anyOf");
      choices.addAll(inner == null ? List.of(choice) : (List<?>) inner);
    }
    if (choices.isEmpty() && !constrained) {
      return schema;
    }
    if (choices.isEmpty()) {
      choices.add(schema);
    }
    choices.removeIf(VARIABLE::equals);
    choices.add(VARIABLE);
    return Map.of("anyOf", choices);
  }

  private static Map<String, Object> sorted(Map<?, ?> keywords) {
    boolean settings = keywords.values().stream().allMatch(Setting.class::isInstance);
    Map<String, Object> resolved = settings ? new LinkedHashMap<>() : new TreeMap<>();
    keywords.forEach((key, value) -> resolved.put((String) key, resolve(value)));
    return resolved;
  }

  private static Object resolve(Object part) {
    if (part instanceof Setting<?> setting) {
      Map<String, Object> schema = new LinkedHashMap<>();
      schema.put("description", setting.description());
      String fallback = setting.fallback();
      if (fallback != null) {
        schema.put(
            "default",
            fallback.matches("[0-9]+(\\.[0-9]+)?") ? new BigDecimal(fallback) : fallback);
      }
      schema.putAll(of(setting.type()));
      return schema;
    }
    if (part instanceof ValueType<?> type) {
      return of(type);
    }
    if (part instanceof List<?> list) {
      return list.stream().map(Reference::resolve).toList();
    }
    return part instanceof Map<?, ?> keywords ? sorted(keywords) : part;
  }
}
