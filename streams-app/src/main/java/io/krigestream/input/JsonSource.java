package io.krigestream.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.input.Candidate.Stray;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The records of a JSON Lines file, or of indented JSON. */
final class JsonSource implements RowSource {
  private static final int SEARCHED_LINES = 20;

  /** How a file holds JSON, if it does. */
  enum Style {
    NONE,
    LINES,
    INDENTED
  }

  private final Lines lines;
  private final JsonShapes shapes;
  private final @Nullable IndentedJson indented;

  JsonSource(Path file, @Nullable Charset encoding, Style style, List<FieldRules> fields) {
    lines = Lines.open(file, encoding, InputLimits.RECORD_BYTES);
    shapes = new JsonShapes(fields, field -> true, true);
    boolean packs =
        fields.stream().anyMatch(field -> field.input().format() == InputFormat.Format.SENML);
    indented = style == Style.INDENTED ? new IndentedJson(lines, !packs) : null;
  }

  /** Tells JSON from a table by its first lines, whatever the file is called. */
  static Style styleOf(Path file, @Nullable Charset encoding) {
    try (Lines lines = Lines.open(file, encoding, InputLimits.RECORD_BYTES)) {
      for (int i = 0; i < SEARCHED_LINES; i++) {
        Line line = lines.next();
        if (line == null) {
          break;
        }
        String text = line.text().strip();
        if (text.matches("\\[|\\[?\\s*\\{") || (text.startsWith("[{") && text.endsWith("},"))) {
          return Style.INDENTED;
        }
        if (text.matches("(?s)(\\[\\s*)?\\{\\s*[\"}].*")) {
          return Style.LINES;
        }
      }
    }
    return file.toString().matches("(?is).*\\.(jsonl?|ndjson)") ? Style.LINES : Style.NONE;
  }

  @Override
  public @Nullable Line next() {
    if (indented != null) {
      return indented.next();
    }
    Line line = lines.next();
    while (line != null && line.isBlank()) {
      line = lines.next();
    }
    return line;
  }

  @Override
  public List<Piece> pieces(Line line) {
    return Piece.of(line, candidates(line));
  }

  @Override
  public List<Candidate> candidates(Line line) {
    if (line.cut()) {
      return List.of(new Stray(JsonTree.tooLarge()));
    }
    byte[] utf8 = Text.isUtf8(line.bytes()) ? line.bytes() : line.text().getBytes(UTF_8);
    return shapes.candidates(utf8, OptionalLong.empty());
  }

  @Override
  public long position() {
    return lines.position();
  }

  @Override
  public void close() {
    lines.close();
  }
}
