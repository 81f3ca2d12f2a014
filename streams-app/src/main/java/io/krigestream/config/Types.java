package io.krigestream.config;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The types of single values. Those with a unit are in {@link Units}. */
final class Types {
  static final String DECIMAL = "(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?";

  private static final Pattern SIGNED = Pattern.compile("[-+]?" + DECIMAL);
  private static final Pattern WITH_COMMA = Pattern.compile("[-+]?[0-9.]+,[0-9][0-9,.]* ?[a-z]*");

  static final Type<String> TEXT =
      new Type<>("text", Map.of("type", List.of("string", "number")), Types::text);

  static final Type<String> SCALAR =
      new Type<>(
          "a single value",
          Map.of("type", List.of("string", "number", "boolean")),
          entry -> entry.text("a single value"));

  static final Type<Boolean> FLAG =
      new Type<>(
          "true or false",
          Map.of("type", "boolean"),
          entry ->
              switch (entry.text("true or false").strip().toLowerCase(Locale.ROOT)) {
                case "true", "yes", "on" -> true;
                case "false", "no", "off" -> false;
                default -> throw entry.expected("true or false");
              });

  static final Type<Double> NUMBER =
      new Type<>("a number", Map.of("type", "number"), entry -> number(entry, "a number"));

  static final Type<Double> POSITIVE =
      NUMBER.where("a number above 0", value -> value > 0, Map.of("exclusiveMinimum", 0));

  static final Type<Double> NOT_NEGATIVE =
      NUMBER.where("a number from 0 up", value -> value >= 0, Map.of("minimum", 0));

  static final Type<Double> PROBABILITY =
      NUMBER.where(
          "a number between 0 and 1",
          value -> value > 0 && value < 1,
          Map.of("exclusiveMinimum", 0, "exclusiveMaximum", 1));

  static final Type<Path> PATH = new Type<>("a path", Map.of("type", "string"), Types::path);

  static final Type<Path> FILE = new Type<>("a file", Map.of("type", "string"), Types::file);

  private Types() {}

  static Type<Double> number(int least, int most) {
    return NUMBER.where(
        "a number from " + least + " to " + most,
        value -> value >= least && value <= most,
        Map.of("minimum", least, "maximum", most));
  }

  static Type<Integer> integer(int least, int most) {
    String label = "a whole number from " + least + " to " + most;
    return new Type<>(
        label,
        Map.of("type", "integer", "minimum", least, "maximum", most),
        entry -> {
          double value = number(entry, label);
          if (value != Math.rint(value) || value < least || value > most) {
            throw entry.expected(label);
          }
          return (int) value;
        });
  }

  static Type<String> matching(String regex, String label) {
    Pattern pattern = Pattern.compile(regex);
    return new Type<>(
        label,
        Map.of("type", "string", "pattern", "^" + regex + "$"),
        entry -> {
          String text = entry.text(label);
          if (!pattern.matcher(text).matches()) {
            throw entry.expected(label);
          }
          return text;
        });
  }

  /** One of some constants, written in lower case with hyphens. */
  static <E extends Enum<E>> Type<E> choice(E[] constants) {
    Map<String, E> words = new LinkedHashMap<>();
    for (E constant : constants) {
      words.put(word(constant), constant);
    }
    return choice(words);
  }

  /** One of some words, in any letter case. */
  static <T> Type<T> choice(Map<String, T> words) {
    List<String> all = List.copyOf(words.keySet());
    String last = all.get(all.size() - 1);
    String label = String.join(", ", all.subList(0, all.size() - 1)) + " or " + last;
    return new Type<>(
        label,
        Map.of("enum", all),
        entry -> {
          String given = letters(entry.text(label));
          return words.entrySet().stream()
              .filter(word -> letters(word.getKey()).equals(given))
              .findFirst()
              .orElseThrow(() -> entry.expected(label))
              .getValue();
        });
  }

  /** A constant as the file spells it. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A number with no exponent and no needless zeros. */
  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** The text of a number or a quantity. A comma is refused: 1,500 can be read two ways. */
  static String numeral(Entry entry, String label) {
    String text = entry.text(label).strip().replace('−', '-');
    if (text.length() > 100) {
      throw entry.expected(label);
    }
    if (WITH_COMMA.matcher(text).matches()) {
      throw entry.expected("written with a decimal point and no commas");
    }
    return text;
  }

  private static double number(Entry entry, String label) {
    String text = numeral(entry, label);
    if (!SIGNED.matcher(text).matches() || !Double.isFinite(Double.parseDouble(text))) {
      throw entry.expected(label);
    }
    return Double.parseDouble(text);
  }

  private static String letters(String word) {
    return word.toLowerCase(Locale.ROOT).replace('é', 'e').replaceAll("[-_\\s–]", "");
  }

  private static String text(Entry entry) {
    String text = entry.text("text");
    if (text.isBlank()) {
      throw entry.problem("is blank; give it a value or leave it out");
    }
    return text;
  }

  private static Path path(Entry entry) {
    try {
      return entry.source().directory().resolve(text(entry));
    } catch (InvalidPathException problem) {
      throw entry.expected("a path");
    }
  }

  private static Path file(Entry entry) {
    Path file = path(entry);
    if (Files.isDirectory(file)) {
      throw entry.problem(file + " is a directory, not a file");
    }
    if (!Files.exists(file)) {
      throw entry.problem("there is no file " + file + "; paths are relative to this file");
    }
    return file;
  }
}
