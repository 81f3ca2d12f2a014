package io.krigestream.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every configuration that the project ships or prints suits both the code and the schema. */
class ExamplesTest {
  private static final Pattern CONFIGURATION = Pattern.compile("(?m)^fields:");
  private static final Pattern YAML_BLOCK = Pattern.compile("(?s)```yaml\n(.*?)```");
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
          .getSchema(text(ReferenceTest.SCHEMA), InputFormat.JSON);

  static List<Path> files() {
    return find(".yaml", "../ops", "../docker", "src/main/resources").stream()
        .filter(file -> CONFIGURATION.matcher(text(file)).find())
        .toList();
  }

  static Stream<Arguments> listings() {
    return find(".md", "../docs", "../ops", "../README.md").stream()
        .flatMap(
            page ->
                YAML_BLOCK
                    .matcher(text(page))
                    .results()
                    .map(block -> block.group(1))
                    .filter(CONFIGURATION.asPredicate())
                    .map(block -> Arguments.of(page, block)));
  }

  @ParameterizedTest
  @MethodSource("files")
  void anExampleLoadsWithoutAWarningAndSuitsTheSchema(Path file) {
    ConfigFile read = ConfigFile.read(file, Map.of());

    assertThat(read.warnings()).isEmpty();
    assertThat(SCHEMA.validate(text(file), InputFormat.YAML)).isEmpty();
    assertThat(SCHEMA.validate(read.effective(), InputFormat.YAML)).isEmpty();
  }

  @ParameterizedTest(name = "{0} [{index}]")
  @MethodSource("listings")
  void aListingInTheManualSuitsTheSchema(Path page, String listing) {
    String parseable = listing.replaceAll("\\$\\{[^}]*}", "\\$VARIABLE");
    // A listing may leave out the keys that its page is not about.
    assertThat(SCHEMA.validate(quoteVariables(parseable), InputFormat.YAML))
        .as("%s", page)
        .allMatch(error -> "required".equals(error.getKeyword()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "windows: {size: 5m}",
        "window: {size: 5}",
        "neighbourhood: {count: 0}",
        "covariance: {family: [exponential, linear]}",
        "covariance: {anisotropy: {azimuth: 30}}",
        "transform: {boxCox: 9}",
        "variance: jackknife"
      })
  void theSchemaRefusesWhatTheCodeRefuses(String setting) {
    String field = "fields:\n  f:\n    coordinates: planar\n    targets: {points: a.csv}\n    ";

    assertThat(SCHEMA.validate(field, InputFormat.YAML)).isEmpty();
    assertThat(SCHEMA.validate(field + setting, InputFormat.YAML)).isNotEmpty();
  }

  @Test
  void theExamplesAreFound() {
    assertThat(files()).contains(Path.of("../ops/colorado/config.yaml"));
  }

  /** Other YAML parsers take a variable in braces only in quotes. */
  private static String quoteVariables(String listing) {
    return listing.replaceAll("(?m)(?<=: )\\$VARIABLE(?=\\s*([,}#]|$))", "'\\${VARIABLE}'");
  }

  private static List<Path> find(String extension, String... roots) {
    return Stream.of(roots)
        .map(Path::of)
        .filter(Files::exists)
        .flatMap(ExamplesTest::walk)
        .filter(file -> file.toString().endsWith(extension))
        .sorted()
        .toList();
  }

  private static Stream<Path> walk(Path root) {
    try {
      return Files.walk(root);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
