package io.krigestream.targets;

import io.krigestream.input.InputException;
import io.krigestream.input.InputLimits;
import io.krigestream.input.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The ids of a field's points and areas. They make record keys, so no two may be the same. */
final class TargetIds {
  private record Use(Path file, long line) {}

  private final Map<String, Use> uses = new HashMap<>();

  void claim(String id, Path file, long line) {
    if (id.isEmpty()) {
      throw new InputException(file, line, "this target has no id");
    }
    if (id.length() > InputLimits.IDENTIFIER) {
      throw new InputException(
          file,
          line,
          "an id is longer than the limit of " + InputLimits.IDENTIFIER + " characters");
    }
    Use earlier = uses.put(id, new Use(file, line));
    if (earlier != null) {
      String place = earlier.file.getFileName() + ":" + earlier.line;
      throw new InputException(
          file, line, "the id " + Text.quote(id) + " is taken by the target at " + place);
    }
  }
}
