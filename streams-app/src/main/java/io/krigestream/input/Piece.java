package io.krigestream.input;

import com.fasterxml.jackson.databind.JsonNode;
import io.krigestream.input.Candidate.Draft;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The unit in which a file is sorted: a line, or one reading of a line that has several times.
 *
 * @param time epoch milliseconds, or {@link #NO_TIME}
 */
record Piece(long time, Line line, Kind kind) {
  static final long NO_TIME = Long.MIN_VALUE;

  /** What the bytes are. */
  enum Kind {
    /** A line of the file, all of whose candidates have this time. */
    WHOLE,
    /** One reading of a line, written as a standard observation. */
    READING,
    /** A line of the file, for those of its candidates that have no readable time. */
    REMAINDER
  }

  /** Divides a line into pieces, in time order. */
  static List<Piece> of(Line line, List<Candidate> candidates) {
    long[] times = candidates.stream().mapToLong(Piece::timeOf).toArray();
    boolean same = true;
    for (long time : times) {
      same &= time == times[0];
    }
    if (same) {
      return List.of(new Piece(times[0], line, Kind.WHOLE));
    }
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      if (times[i] != NO_TIME) {
        byte[] observation = Observations.write((Draft) candidates.get(i), null);
        pieces.add(new Piece(times[i], new Line(line.number(), observation, false), Kind.READING));
      }
    }
    if (pieces.size() < times.length) {
      pieces.add(new Piece(NO_TIME, line, Kind.REMAINDER));
    }
    pieces.sort(Comparator.comparingLong(Piece::time));
    return pieces;
  }

  static long timeOf(Candidate candidate) {
    if (candidate instanceof Draft draft && draft.time() != null) {
      return timeOf(draft.field(), draft.time(), draft.standard());
    }
    return NO_TIME;
  }

  static long timeOf(FieldRules field, JsonNode time, boolean standard) {
    try {
      return field.time(time, standard);
    } catch (Refusal reportedWhenChecked) {
      return NO_TIME;
    }
  }
}
