package io.krigestream.benchmarks.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
  private static final Effort USUAL = new Effort(0, false);

  @Test
  void judgesEachRowAndGoesOnAfterAFailure() {
    StringWriter out = new StringWriter();
    Table table = new Table(new PrintWriter(out), USUAL);

    table.add("fast", () -> List.of(Row.besideGstat("fast", 0.5, 30, 60)));
    table.add("slow", () -> List.of(Row.cost("slow", 3, "release", 4, "s", 0.5)));
    assertThat(table.failed()).isFalse();
    table.add(
        "broken",
        () -> {
          throw new IOException("no R");
        });
    table.add("last", () -> List.of(Row.besideGstat("last", 1, 30, 60)));

    assertThat(table.failed()).isTrue();
    assertThat(out.toString().replaceAll(" +", " ").lines())
        .containsExactly(
            "| fast | 0.500 s | gstat 30.0 s | 60.0 | at least 60 | yes | |",
            "| slow | 3.00 s | release 4.00 s | 0.750 | at most 0.5 | NO | |",
            "| broken | | | | | FAILED | java.io.IOException: no R |",
            "| last | 1.00 s | gstat 30.0 s | 30.0 | at least 60 | NO | |");
  }

  @Test
  void contendersTakeTurnsAndGetTheirMedians() throws IOException {
    Iterator<Double> figures = List.of(1.0, 20.0, 9.0, 30.0, 2.0, 10.0).iterator();

    assertThat(USUAL.medians(3, figures::next, figures::next)).containsExactly(2, 20);
  }
}
