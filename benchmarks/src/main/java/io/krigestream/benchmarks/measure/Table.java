package io.krigestream.benchmarks.measure;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** Prints rows in Markdown as they become known. One that fails says so, and the rest go on. */
public final class Table {
  private static final String LINE = "| %-62s | %12s | %-22s | %6s | %-14s | %-6s | %s |%n";

  /** Measures one row or several. */
  public interface Source {
    List<Row> rows() throws IOException;
  }

  private final PrintWriter out;
  private final Effort effort;
  private boolean failed;

  public Table(PrintWriter out, Effort effort) {
    this.out = out;
    this.effort = effort;
  }

  /** Prints the headings of the columns. */
  public void begin() {
    out.printf(LINE, "Measure", "Krigestream", "Peer", "Ratio", "Goal", "Met", "Note");
    out.println("|---|--:|---|--:|---|---|---|");
  }

  /** Prints a source's rows, or under its name why there are none. */
  public void add(String name, Source source) {
    try {
      source.rows().forEach(this::print);
    } catch (IOException | RuntimeException | OutOfMemoryError problem) {
      failed = true;
      problem.printStackTrace();
      String cause = problem.toString().lines().findFirst().orElseThrow();
      out.printf(LINE, name, "", "", "", "", "FAILED", cause);
    }
  }

  /** Whether a row could not be measured, or had wrong results. A missed goal is no failure. */
  public boolean failed() {
    return failed;
  }

  private void print(Row row) {
    out.printf(
        LINE,
        row.measure(),
        row.ours(),
        row.peer(),
        row.ratio(),
        row.goal(),
        effort.trial() ? "TRIAL" : row.met(),
        row.note());
  }
}
