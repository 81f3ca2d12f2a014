package io.krigestream.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.input.Candidate.Stray;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidates in a JSON record for the fields that read one topic. There is always at
 * least one, so that no record goes unaccounted for.
 */
final class JsonShapes {
  /** How a record divides into entries. Fields that share one share the work. */
  private record Layout(InputFormat.Format format, @Nullable Selector readings) {}

  private final Map<String, FieldRules> all = new LinkedHashMap<>();
  private final Map<Layout, List<JsonMapping>> layouts = new LinkedHashMap<>();
  private final List<JsonMapping> readers = new ArrayList<>();
  private final boolean takesStandard;

  /**
   * Chooses among all fields those that read the topic.
   *
   * @param takesStandard whether standard observations are taken too, for any field
   */
  JsonShapes(List<FieldRules> fields, Predicate<FieldRules> reads, boolean takesStandard) {
    this.takesStandard = takesStandard;
    for (FieldRules field : fields) {
      all.put(field.name(), field);
      if (reads.test(field)) {
        JsonMapping mapping = new JsonMapping(field);
        readers.add(mapping);
        Layout layout = new Layout(field.input().format(), field.input().readings());
        layouts.computeIfAbsent(layout, unused -> new ArrayList<>()).add(mapping);
      }
    }
  }

  /** The candidates in a record's bytes. SenML's relative times count from {@code recordTime}. */
  List<Candidate> candidates(byte @Nullable [] bytes, OptionalLong recordTime) {
    try {
      return candidates(JsonTree.parse(bytes), recordTime);
    } catch (Refusal refusal) {
      return List.of(new Stray(refusal));
    }
  }

  private List<Candidate> candidates(JsonNode root, OptionalLong recordTime) throws Refusal {
    if (!root.isContainerNode()) {
      throw notAnObject(root);
    }
    if (takesStandard && Observations.isStandard(root)) {
      return List.of(standard(root));
    }
    List<Candidate> found = new ArrayList<>(2);
    if (takesStandard
        && root.isArray()
        && !root.isEmpty()
        && root.valueStream().allMatch(Observations::isStandard)) {
      root.forEach(observation -> found.add(standard(observation)));
      return found;
    }
    Stray firstStray = null;
    for (Map.Entry<Layout, List<JsonMapping>> layout : layouts.entrySet()) {
      List<Candidate> inLayout = new ArrayList<>(2);
      Stray stray = read(root, layout.getKey(), layout.getValue(), recordTime, inLayout);
      firstStray = firstStray == null ? stray : firstStray;
      // A record of another layout's shape is none of this one's business.
      if (layouts.size() == 1 || !inLayout.stream().allMatch(Stray.class::isInstance)) {
        found.addAll(inLayout);
      }
    }
    if (found.isEmpty()) {
      found.add(firstStray != null ? firstStray : nothingIn(root));
    }
    return found;
  }

  /** Adds a layout's candidates, and returns the first entry that no field took, if any. */
  private @Nullable Stray read(
      JsonNode root,
      Layout layout,
      List<JsonMapping> mappings,
      OptionalLong recordTime,
      List<Candidate> into) {
    Entry envelope = null;
    JsonNode nested = layout.readings() == null ? null : layout.readings().find(root);
    Iterable<JsonNode> entries = entriesOf(root);
    if (layout.format() == InputFormat.Format.SENML) {
      try {
        entries = Senml.resolve(root, recordTime);
      } catch (Refusal refusal) {
        return new Stray(refusal);
      }
    } else if (nested != null) {
      envelope = new Entry(root, null);
      entries = entriesOf(nested);
    }
    Stray first = null;
    for (JsonNode object : entries) {
      Entry entry = new Entry(object, envelope);
      boolean filtered = false;
      int before = into.size();
      if (entry.isObject()) {
        filtered = offer(entry, mappings, into);
      }
      if (into.size() == before && (first == null || !filtered)) {
        Stray stray = entry.isObject() ? stray(entry) : new Stray(notAnObject(object));
        first = first == null ? stray : first;
        if (!filtered) {
          into.add(stray);
        }
      }
    }
    return first;
  }

  private static Iterable<JsonNode> entriesOf(JsonNode node) {
    return node.isArray() ? node : List.of(node);
  }

  /** Adds a draft for each field that takes an entry. Returns whether all {@code where}s bar it. */
  private boolean offer(Entry entry, List<JsonMapping> mappings, List<Candidate> into) {
    String named = entry.field();
    boolean filtered = true;
    for (JsonMapping mapping : mappings) {
      if (!mapping.wants(entry)) {
        continue;
      }
      filtered = false;
      // On a topic that is not the service's own, "field" may well mean something else.
      boolean open =
          named.isEmpty() || (mapping.field().input().topic() != null && !all.containsKey(named));
      JsonNode value = mapping.value(entry);
      if (open ? value != null : named.equals(mapping.field().name())) {
        into.add(mapping.draft(entry, value));
      }
    }
    return filtered;
  }

  private Candidate standard(JsonNode observation) {
    String named = observation.get(Role.FIELD.key()).asText();
    FieldRules field = all.get(named);
    return field == null
        ? unknownField(named, all.values())
        : Observations.read(observation, field);
  }

  private Stray stray(Entry entry) {
    String named = entry.field();
    FieldRules field = all.get(named);
    if (field != null && readers.stream().noneMatch(mapping -> mapping.field() == field)) {
      String topic = field.input().topic();
      return unknownField(
          "field " + named + " reads " + (topic == null ? "observations" : "the topic " + topic));
    }
    boolean honoured =
        takesStandard
            && (readers.isEmpty()
                || readers.stream().anyMatch(mapping -> mapping.field().input().topic() == null));
    if (field == null && !named.isEmpty() && honoured) {
      return unknownField(named, all.values());
    }
    if (readers.isEmpty()) {
      return unknownField("every field reads a topic of its own");
    }
    if (readers.stream().anyMatch(mapping -> mapping.value(entry) != null)) {
      return unknownField("the reading does not fit any field's input.where");
    }
    String keys =
        readers.stream()
            .map(mapping -> Text.quote(mapping.valueKey()))
            .distinct()
            .limit(10)
            .collect(Collectors.joining(" or "));
    return new Stray(
        new Refusal(
            Reason.INCOMPLETE, "the record has no value for any field: nothing is at " + keys));
  }

  private Stray nothingIn(JsonNode root) {
    return root.isObject() && readers.isEmpty()
        ? stray(new Entry(root, null))
        : new Stray(new Refusal(Reason.INCOMPLETE, "the record holds no readings for any field"));
  }

  static Stray unknownField(String named, Collection<FieldRules> fields) {
    String names =
        fields.stream().limit(20).map(FieldRules::name).collect(Collectors.joining(", "));
    String why =
        named.isEmpty()
            ? "the reading belongs to no field"
            : "there is no field " + Text.quote(named);
    return new Stray(new Refusal(Reason.UNKNOWN_FIELD, why + "; the fields are " + names), named);
  }

  static Stray unknownField(String why) {
    return new Stray(new Refusal(Reason.UNKNOWN_FIELD, why));
  }

  private static Refusal notAnObject(JsonNode node) {
    return new Refusal(
        Reason.MALFORMED, "a reading must be a JSON object, but this is " + Checks.show(node));
  }
}
