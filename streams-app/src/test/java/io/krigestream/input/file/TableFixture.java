package io.krigestream.input.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.settings.Config;
import io.krigestream.testing.Inputs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Reads a table beside a list of sites. */
abstract class TableFixture {
  static final String SITES = "sensors: sites.csv";
  static final String A = "f a 2024-07-01T05:00:00Z 9.0 50.0 ";
  static final String B = "f b 2024-07-01T05:00:00Z 10.0 51.0 ";
  Inputs inputs;

  @BeforeEach
  void prepare(@TempDir Path directory) {
    inputs = new Inputs(directory);
    inputs.write(
        "sites.csv", "sensor,lon,lat\na,9,50\nb,10,51\n00041,11,52\n07,12,53\n007,13,54\n");
  }

  /** Reads a text, and checks that sending it would come to the same. */
  List<String> read(String settings, String text) {
    Config config = inputs.config("f " + settings);
    List<Row> rows = inputs.rows(config, inputs.write("readings", text));
    assertThat(Inputs.outcomesOfSending(config, rows)).isEqualTo(Inputs.outcomes(rows));
    return Inputs.outcomes(rows);
  }
}
