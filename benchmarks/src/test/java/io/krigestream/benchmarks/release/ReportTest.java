package io.krigestream.benchmarks.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.benchmarks.cluster.Finished;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final StringWriter text = new StringWriter();
  private final Report report = new Report(new PrintWriter(text));

  @Test
  void passesWhenTodayHasMoreNames() {
    report.addNames("flags", Set.of("a"), Set.of("a", "b"));
    assertThat(report.failed()).isFalse();
    assertThat(text.toString().lines()).containsExactly("pass  flags (1 compared)");
  }

  @Test
  void staysFailedAfterALaterPass() {
    report.addNames("flags", Set.of("a"), Set.of("b"));
    report.add("results", 1, List.of());
    assertThat(report.failed()).isTrue();
    assertThat(text.toString()).startsWith("FAIL  flags").contains("missing: a");
  }

  @Test
  void failsACheckThatComparedNothing() {
    report.addNames("flags", Set.of(), Set.of("a"));
    assertThat(report.failed()).isTrue();
  }

  @Test
  void failsChecksThatBreakOff() {
    report.attempt(
        "upgrade", () -> Finished.run("sh", "-c", "echo why >&2; exit 2").outputOrThrow());
    assertThat(report.failed()).isTrue();
    assertThat(text.toString()).contains("FAIL  upgrade", "status 2", "        why");
  }
}
