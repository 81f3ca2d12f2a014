package io.krigestream.config;

import java.util.List;
import java.util.Map;

/** A piece of YAML. Scalars stay text until a setting's type says what they mean. */
sealed interface Node {
  /** A key with nothing after it, which counts as absent. */
  record Empty() implements Node {}

  record Scalar(String text) implements Node {}

  record Sequence(List<Located> items) implements Node {}

  record Mapping(Map<String, Located> members) implements Node {}

  /** A node with the line, from 1, of its key or list item. */
  record Located(int line, Node node) {}
}
