package io.krigestream.kriging.memory;

import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Normals;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sets one window against its field's memory: fills in the silent sites, and learns from the rest.
 *
 * <p>For any values v, a site's departure is Δv = vᵢ − λᵀv, where λ kriges it from the sites that
 * report. Its departure now is expected to be β₁Δ(latest) + β₂Δ(usual). With h = β₁ latest + β₂
 * usual, a silent site is therefore hᵢ + λᵀ(z − h), which takes one kriging.
 */
public final class Recall {
  /** How fast a usual value follows the latest ones, once there have been twenty. */
  private static final double FOLLOW = 0.05;

  private static final double FADE = 0.98;

  /** An error of more standard deviations counts as this many, so no one sensor sets the shares. */
  private static final double MOST_ERROR = 5;

  /**
   * The memory after a window.
   *
   * @param pasts by site
   */
  public record Learned(FieldMemory memory, List<Past> pasts) {}

  private final Method method;
  private final WindowModel model;
  private final FieldMemory memory;
  private final long end;
  private final int elapsed;
  private final Sample sites;
  private final List<Past> pasts;
  private final int[] reporting;
  private final double level;
  private final double ofLatest;
  private final double ofUsual;
  private final double[] latest;
  private final double[] usual;
  private final Sample filled;

  /**
   * Recalls a window that ends at a time.
   *
   * @param method with what was chosen for the window
   * @param sites its readings on the kriging scale, at least one, and NaN at each site to fill in
   * @param pasts by site
   */
  public Recall(
      Method method,
      WindowModel model,
      FieldMemory memory,
      long end,
      Sample sites,
      List<Past> pasts) {
    this.method = method;
    this.model = model;
    this.memory = memory;
    this.end = end;
    this.sites = sites;
    this.pasts = pasts;
    elapsed = memory.windowsTo(end);
    reporting = where(site -> !Double.isNaN(sites.value()[site]));
    level =
        method
            .transform()
            .invert(
                Arrays.stream(reporting)
                    .mapToDouble(site -> sites.value()[site])
                    .average()
                    .orElseThrow());
    ofLatest = memory.persistence().ofLatest();
    ofUsual = memory.persistence().ofUsual();

    double conversion = memory.conversion(method.transform(), level);
    try (Completion completion = new Completion(method, model, sites)) {
      usual = completion.of(site -> conversion * pasts.get(site).usual());
      latest = completion.of(site -> conversion * pasts.get(site).latest() - usual[site]);
    }
    Arrays.setAll(latest, site -> latest[site] + usual[site]);
    for (int empty = 1; empty < elapsed; empty++) {
      Arrays.setAll(latest, this::remembered);
    }
    filled = fill();
  }

  /** Every site, with the silent ones filled in. One that cannot be kriged is still NaN. */
  public Sample filled() {
    return filled;
  }

  /**
   * Takes the window into the memory.
   *
   * @param expectations of the readings, in their order among the sites; null for one not to be
   *     learned from
   */
  public Learned learn(IntFunction<@Nullable Expectation> expectations) {
    Persistence persistence = memory.persistence().faded();
    ErrorSums[] errors = pasts.stream().map(Past::errors).toArray(ErrorSums[]::new);
    for (int reading = 0; reading < reporting.length && elapsed == 1; reading++) {
      int site = reporting[reading];
      Expectation expected =
          Double.isNaN(pasts.get(site).latest()) ? null : expectations.apply(reading);
      if (expected == null || expected.variance() == 0) {
        continue;
      }
      double deviation = Math.sqrt(expected.variance());
      double r = (sites.value()[site] - expected.mean()) / deviation;
      double q1 = departure(latest, site, expected) / deviation;
      double q2 = departure(usual, site, expected) / deviation;
      double d = r - ofLatest * q1 - ofUsual * q2;
      if (Double.isFinite(r * r + d * d)) {
        ErrorSums squares = new ErrorSums(1, capped(d), capped(r));
        double weight = Math.min(1, MOST_ERROR / Math.max(Math.abs(r), Math.hypot(q1, q2)));
        persistence = persistence.plus(weight * q1, weight * q2, weight * r, squares);
        errors[site] = errors[site].times(FADE).plus(squares);
      }
    }
    return new Learned(
        memory.next(end, method.transform(), level, persistence),
        IntStream.range(0, sites.size()).mapToObj(site -> after(site, errors[site])).toList());
  }

  static double knownMean(Method method) {
    return method.trend().type() == Trend.Type.KNOWN ? method.trend().mean() : 0;
  }

  private Sample fill() {
    int[] silent = where(site -> Double.isNaN(sites.value()[site]));
    if (silent.length == 0) {
      return sites;
    }
    double known = knownMean(method);
    // Where every reading is the same, nothing departs from anything.
    IntToDoubleFunction held =
        model.scale() == 0 ? site -> known : site -> known + remembered(site);
    double[] values = sites.value().clone();
    double[] variances = new double[values.length];
    Arrays.fill(variances, Double.NaN);
    try (SiteKriging kriging = new SiteKriging(method, model, sites, reporting, silent)) {
      Normals kriged = kriging.of(site -> sites.value()[site] - held.applyAsDouble(site));
      for (int i = 0; i < silent.length; i++) {
        Past past = pasts.get(silent[i]);
        double value = held.applyAsDouble(silent[i]) + kriged.mean()[i];
        double variance =
            kriged.plugInVariance()[i]
                * memory.persistence().varianceRatio(past.errors(), past.age() + elapsed);
        if (Double.isFinite(value + variance)) {
          values[silent[i]] = value;
          variances[silent[i]] = variance;
        }
      }
      if (method.quantity() == Method.Quantity.AMOUNT) {
        DryFills.apply(method, sites, reporting, silent, kriging, values);
      }
    }
    return sites.withValues(values).withFillVariance(variances);
  }

  private double remembered(int site) {
    return ofLatest * latest[site] + ofUsual * usual[site];
  }

  private double departure(double[] values, int site, Expectation expected) {
    double departure = values[site];
    for (int i = 0; i < expected.neighbours().length; i++) {
      departure -= expected.weights()[i] * values[reporting[expected.neighbours()[i]]];
    }
    return departure;
  }

  private Past after(int site, ErrorSums errors) {
    Past past = pasts.get(site);
    double value = filled.value()[site] - knownMean(method);
    double average =
        usual[site] + Math.max(FOLLOW, 1.0 / (memory.windows() + 1)) * (value - usual[site]);
    int age = past.age() + elapsed;
    if (Double.isNaN(sites.value()[site])) {
      return new Past(value, average, age, past.span(), errors);
    }
    return new Past(
        value, average, 0, past.span() < 0 ? 0 : Math.min(past.span() + age, Past.HORIZON), errors);
  }

  private int[] where(IntPredicate wanted) {
    return IntStream.range(0, sites.size()).filter(wanted).toArray();
  }

  private static double capped(double error) {
    return Math.min(error * error, MOST_ERROR * MOST_ERROR);
  }
}
