package io.krigestream.benchmarks.measure;

import java.util.Locale;

/** One line of the table of goals. A cell that does not apply is empty. */
public record Row(
    String measure, String ours, String peer, String ratio, String goal, String met, String note) {

  /** A figure with no peer and no goal yet. */
  public static Row of(String measure, double figure, String unit) {
    return new Row(measure, number(figure) + " " + unit, "", "", "", "", "");
  }

  /** Adds what it is compared with, and the ratio of the two. */
  public Row beside(String name, double figure, String unit, double times) {
    String theirs = name + " " + number(figure) + " " + unit;
    return new Row(measure, ours, theirs, number(times), goal, met, note);
  }

  /** Adds a goal, and whether it is met. */
  public Row goal(String wanted, boolean reached) {
    return new Row(measure, ours, peer, ratio, wanted, reached ? "yes" : "NO", note);
  }

  /** Adds what else was seen. */
  public Row note(String format, Object... values) {
    return new Row(
        measure, ours, peer, ratio, goal, met, String.format(Locale.ROOT, format, values));
  }

  /** Seconds beside gstat's, with the goal of being so many times as fast, or 0 for none. */
  public static Row besideGstat(String measure, double seconds, double gstat, double goal) {
    Row row = of(measure, seconds, "s").beside("gstat", gstat, "s", gstat / seconds);
    return goal == 0 ? row : row.goal("at least " + plain(goal), gstat / seconds >= goal);
  }

  /** A cost beside another, with the goal of being at most so many times that. */
  public static Row cost(
      String measure, double ours, String peer, double theirs, String unit, double most) {
    return of(measure, ours, unit)
        .beside(peer, theirs, unit, ours / theirs)
        .goal("at most " + plain(most), ours / theirs <= most);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, value < 100 ? "%.3g" : "%,.0f", value);
  }

  private static String plain(double value) {
    return String.format(Locale.ROOT, value == Math.rint(value) ? "%,.0f" : "%s", value);
  }
}
