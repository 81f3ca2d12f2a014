package io.krigestream.input.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.krigestream.input.message.Candidate;
import io.krigestream.input.message.Candidate.Draft;
import io.krigestream.input.message.Candidate.Stray;
import io.krigestream.input.message.FieldRules;
import io.krigestream.input.message.StandardObservations;
import io.krigestream.text.Line;
import io.krigestream.time.RepeatedTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a file in which the hour that the clocks repeat is told apart by the order of each
 * sensor's rows. Such a row is handed on as standard observations, whose times are in UTC.
 */
final class RepeatedHours implements RowSource {
  private final RowSource rows;
  private final String anyField;
  private final Map<String, SensorFileRows> sensors = new HashMap<>();

  private RepeatedHours(RowSource rows, String anyField) {
    this.rows = rows;
    this.anyField = anyField;
  }

  /** The rows as they are, unless a field reads them in a zone whose clocks change. */
  static RowSource of(RowSource rows, List<FieldRules> fields) {
    boolean fixed =
        fields.stream().allMatch(field -> field.input().time().zone().getRules().isFixedOffset());
    return fixed ? rows : new RepeatedHours(rows, fields.get(0).name());
  }

  @Override
  public List<SortItem> pieces(Line line) {
    List<Candidate> found = rows.candidates(line);
    List<Candidate> placed = found.stream().map(this::place).toList();
    if (placed.equals(found)) {
      return SortItem.of(line, found);
    }
    List<SortItem> pieces = new ArrayList<>();
    for (Candidate candidate : placed) {
      byte[] observation =
          candidate instanceof Draft draft
              ? StandardObservations.write(draft, line)
              : StandardObservations.write((Stray) candidate, line, anyField);
      Line alone = new Line(line.number(), observation, false);
      pieces.add(new SortItem(SortItem.timeOf(candidate), alone, SortItem.Kind.READING));
    }
    pieces.sort(Comparator.comparingLong(SortItem::time));
    return pieces;
  }

  private Candidate place(Candidate candidate) {
    if (!(candidate instanceof Draft draft) || draft.time() == null) {
      return candidate;
    }
    SensorFileRows sensor = sensors.computeIfAbsent(key(draft), unused -> new SensorFileRows());
    RepeatedTime repeated = draft.field().repeatedTime(draft.time(), draft.standard());
    if (repeated == null) {
      long time = SortItem.timeOf(draft);
      if (time != SortItem.NO_TIME) {
        sensor.see(time);
      }
      return draft;
    }
    OptionalLong time = sensor.place(repeated);
    return time.isEmpty()
        ? draft
        : draft.withTime(TextNode.valueOf(Instant.ofEpochMilli(time.getAsLong()).toString()));
  }

  private static String key(Draft draft) {
    JsonNode sensor = draft.sensor();
    return draft.field().name() + '\0' + (sensor != null ? sensor : draft.x() + " " + draft.y());
  }

  @Override
  public List<Candidate> candidates(Line line) {
    return rows.candidates(line);
  }

  @Override
  public @Nullable Line next() {
    return rows.next();
  }

  @Override
  public long position() {
    return rows.position();
  }

  @Override
  public void close() {
    rows.close();
  }
}
