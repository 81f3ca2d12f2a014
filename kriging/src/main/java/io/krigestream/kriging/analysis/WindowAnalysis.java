package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.bootstrap.Bootstrap;
import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.fit.Fit;
import io.krigestream.kriging.fit.Fitter;
import io.krigestream.kriging.fit.KrigedMean;
import io.krigestream.kriging.fit.TransformChoice;
import io.krigestream.kriging.fit.UsualScale;
import io.krigestream.kriging.fit.WindowScale;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Method.Outliers.Action;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps that decide what holds for a whole window: its outliers, its covariance and scale, the
 * width of its intervals and its diagnostics. The caller takes them in the order in which they
 * stand here. The outcome depends on the arguments alone.
 */
public final class WindowAnalysis {
  /** How many standardised errors are remembered for the shorth. */
  private static final int REMEMBERED = 2000;

  /** A correction below this share of the variance is not worth working out for each target. */
  private static final double SLIGHT_CORRECTION = 0.01;

  private static final int CORRECTION_PROBES = 24;

  private final Method configured;
  private final long seed;
  private FitState memory;
  private List<Outlier> outliers = List.of();

  /** What the choice of transform fitted, for the fit to start from. */
  private @Nullable Covariance exponential;

  /** The readings that stay in, before any automatic transform. */
  private Sample kept;

  /** The method with what has been chosen so far, and the readings that stay in on its scale. */
  private Method method;

  private WindowChecks used;

  /**
   * Starts on a window of at least one sensor.
   *
   * @param sample after any transform that the method gives
   * @param memory what the window before left
   */
  public WindowAnalysis(Method method, Sample sample, FitState memory, long seed) {
    this.configured = method;
    this.method = method;
    this.memory = memory;
    this.seed = seed;
    kept = sample;
    used = new WindowChecks(method, sample);
  }

  /**
   * Analyses an open window, doing only what its map needs. It fits only if the memory has no fit,
   * and looks for outliers only to leave them out. The outcome's memory must never feed a closed
   * window, and its {@code pooled} is simply what was kept.
   */
  public static WindowOutcome live(Method method, Sample sample, FitState memory, long seed) {
    WindowAnalysis analysis = new WindowAnalysis(method, sample, memory, seed);
    Action action = method.outliers().action();
    if (action == Action.EXCLUDE || action == Action.AUTO) {
      analysis.judge();
    }
    return analysis.transform(false, List.of()).scaleOnly();
  }

  /** Finds the outliers, and leaves out those that the method says. */
  public WindowAnalysis judge() {
    Action action = method.outliers().action();
    if (action == Action.NONE) {
      return this;
    }
    boolean robust =
        action == Action.AUTO || method.covariance().automatic() || method.transform().automatic();
    outliers =
        suspects(robust).stream()
            .map(
                outlier ->
                    switch (action) {
                      case EXCLUDE -> outlier.excluded(Diagnostics.Cause.OUTLIER);
                      case AUTO -> outlier;
                      case FLAG, NONE ->
                          new Outlier(outlier.index(), outlier.expected(), outlier.z(), null);
                    })
            .toList();
    used = used.without(outliers.stream().filter(outlier -> outlier.leftOut() != null).toList());
    kept = used.sample();
    return this;
  }

  private List<Outlier> suspects(boolean robust) {
    if (circular(method)) {
      return DirectionFaults.find(method, kept, memory.fit());
    }
    return robust
        ? FaultSearch.find(method, kept, used.layout(), memory)
        : used.outliers(memory.fit());
  }

  /**
   * For a window that is analysed again, takes the transform and the fit that it first came to.
   *
   * @param fitted the memory that it left then, or null if it made no fit
   */
  public WindowAnalysis reuse(@Nullable FitState fitted) {
    if (fitted != null && fitted.fit() != null) {
      memory = memory.under(fitted.transform()).with(fitted.fit(), fitted.refits());
    }
    return this;
  }

  /**
   * Applies an automatic transform, which is chosen anew whenever the covariance is fitted.
   *
   * @param history the {@link WindowOutcome#pooled} of earlier windows, newest first
   */
  public WindowAnalysis transform(boolean due, List<Sample> history) {
    if (configured.transform().automatic()) {
      if (due || memory.fit() == null) {
        TransformChoice.Chosen chosen =
            TransformChoice.weigh(configured, pool(history), memory.transform());
        memory = memory.under(chosen.type());
        exponential = chosen.fitted();
      }
      method = TransformChoice.resolve(configured, memory.transform(), kept, memory.fit());
      used = new WindowChecks(method, method.transform().apply(kept), used.layout());
    }
    return this;
  }

  /** Fits the covariance anew if that is due, or if there is none yet. */
  public WindowAnalysis fit(boolean due, List<Sample> history) {
    if (due || memory.fit() == null) {
      List<Sample> pool = new ArrayList<>(List.of(Thinning.forFit(method.space(), used.sample())));
      history.forEach(
          window -> pool.add(TransformChoice.shifted(memory.transform(), window).apply(window)));
      Fit fit = Fitter.fit(method, forFit(pool), memory.fit(), exponential);
      boolean failed = fit.status() == Fit.Status.FAILED;
      memory =
          memory.with(fit, failed ? memory.refits() : Bootstrap.refits(method, fit, pool, seed));
    }
    return this;
  }

  /** Finds the window's own scale, and predicts its sensors from each other. */
  public WindowOutcome scaleAndValidate() {
    Fit fit = Objects.requireNonNull(memory.fit(), "the fit comes first");
    WindowScale scale = scale(method, fit, used.sample());
    SplineWindow spline = spline(method, fit, scale, used.sample());
    LeaveOneOutErrors misses =
        spline != null ? spline.misses() : used.validate(fit.covariance(), scale.value());
    double[] recent = remember(method, memory.residuals(), misses);
    Bootstrap.Plan bootstrap = Bootstrap.plan(method, fit, memory.refits(), used.sample().size());
    WindowModel model =
        spline != null
            ? spline.model(method, fit.covariance(), recent, seed)
            : model(method, fit, scale, recent, bootstrap, seed);
    KrigedMean mean =
        circular(method)
            ? DirectionWindow.mean(method, fit.covariance(), scale.value(), used.sample())
            : KrigedMean.of(method.space(), fit.covariance(), scale.value(), used.sample());
    Diagnostics diagnostics = ErrorSummary.of(method, model, used.sample(), misses, mean, outliers);
    return outcome(
        memory.remembering(recent), model, Thinning.forFit(method.space(), kept), diagnostics);
  }

  private WindowOutcome scaleOnly() {
    Fit fit = memory.fit();
    if (fit == null) {
      fit = Fitter.fit(method, forFit(List.of(used.sample())), null);
    }
    WindowScale scale = scale(method, fit, used.sample());
    SplineWindow spline = spline(method, fit, scale, used.sample());
    double[] recent = memory.residuals();
    if (usesShorth(method) && recent.length < IntervalEnds.LEAST_ERRORS) {
      LeaveOneOutErrors misses =
          spline != null ? spline.misses() : used.validate(fit.covariance(), scale.value());
      recent = misses.standardised();
    }
    WindowModel model =
        spline != null
            ? spline.model(method, fit.covariance(), recent, seed)
            : model(method, fit, scale, recent, Bootstrap.Plan.NONE, seed);
    return outcome(memory.with(fit, memory.refits()), model, kept, ErrorSummary.unknown(outliers));
  }

  /** Settles what an automatic neighbourhood means for this window's tiles. */
  private WindowOutcome outcome(
      FitState next, WindowModel model, Sample pooled, Diagnostics diagnostics) {
    Neighbourhood given = method.neighbourhood();
    if (!given.automatic()) {
      return new WindowOutcome(method, next, model, used.sample(), pooled, diagnostics);
    }
    Method settled = method.with(given.among(kept.size()));
    double correction =
        model.errors().parameters().isEmpty()
            ? Double.NaN
            : used.judges(model.covariance())
                .correction(Thinning.spread(kept.size(), CORRECTION_PROBES), model.errors());
    return new WindowOutcome(
        settled,
        next,
        correction < SLIGHT_CORRECTION ? model.withCorrection(correction) : model,
        used.sample(),
        pooled,
        diagnostics);
  }

  private List<Sample> pool(List<Sample> history) {
    return Stream.concat(Stream.of(kept), history.stream()).toList();
  }

  private List<Sample> forFit(List<Sample> windows) {
    return circular(method) ? DirectionWindow.forFit(windows) : windows;
  }

  private static boolean circular(Method method) {
    return method.quantity() == Method.Quantity.DIRECTION;
  }

  private static WindowScale scale(Method method, Fit fit, Sample sample) {
    if (!WindowScale.applies(method)) {
      return WindowScale.GIVEN;
    }
    WindowScale own =
        circular(method)
            ? DirectionWindow.scale(method, fit.covariance(), sample)
            : WindowScale.of(method, fit.covariance(), sample);
    UsualScale usual = fit.scales();
    return usual == null ? own : usual.steady(own);
  }

  private static @Nullable SplineWindow spline(
      Method method, Fit fit, WindowScale scale, Sample sample) {
    return method.predictor() == Method.Predictor.SPLINE
        ? SplineWindow.of(method, sample, scale.value() * fit.covariance().sill())
        : null;
  }

  private static WindowModel model(
      Method method,
      Fit fit,
      WindowScale scale,
      double[] recent,
      Bootstrap.Plan bootstrap,
      long seed) {
    int fitted = fit.errors().parameters().size();
    IntervalEnds ends =
        IntervalEnds.of(method.interval(), scale.degreesOfFreedom(), recent, fitted);
    return new WindowModel(
        fit.covariance(),
        fit.errors(),
        scale.value(),
        scale.degreesOfFreedom(),
        ends.low(),
        ends.high(),
        0,
        seed,
        bootstrap.refits(),
        bootstrap.caveat() != null ? bootstrap.caveat() : caveat(method, fit, scale));
  }

  private static @Nullable String caveat(Method method, Fit fit, WindowScale scale) {
    if (fit.status() == Fit.Status.ROUGH) {
      return "the covariance is a rough guess, as " + fit.reason();
    }
    return WindowScale.applies(method) && scale.equals(WindowScale.GIVEN)
        ? "the window has too few sensors for a scale of its own, so it has the model's"
        : null;
  }

  private static double[] remember(Method method, double[] earlier, LeaveOneOutErrors misses) {
    if (!usesShorth(method)) {
      return new double[0];
    }
    double[] all =
        DoubleStream.concat(Arrays.stream(earlier), Arrays.stream(misses.standardised())).toArray();
    return Arrays.copyOfRange(all, Math.max(0, all.length - REMEMBERED), all.length);
  }

  private static boolean usesShorth(Method method) {
    return method.interval().type() == Method.Interval.Type.SHORTH;
  }
}
