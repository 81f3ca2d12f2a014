package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Parameter;
import io.krigestream.kriging.covariance.ParameterErrors;
import io.krigestream.kriging.fit.Fit.Status;
import io.krigestream.kriging.likelihood.Detrended;
import io.krigestream.kriging.likelihood.FitException;
import io.krigestream.kriging.likelihood.NetworkExtent;
import io.krigestream.kriging.likelihood.Thinning;
import io.krigestream.kriging.model.CovarianceSpec;
import io.krigestream.kriging.model.FitSettings;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Trend;
import io.krigestream.kriging.solve.Conditioning;
import io.krigestream.kriging.space.Sample;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Fits a covariance to recent windows. A pool lists them newest first, and its first has a sensor.
 * The same arguments always give the same result, and no readings make a method here throw.
 */
public final class Fitter {
  private static final int LEAST_SENSORS = 5;

  /** A covariance and how uncertain it is. */
  public record Refit(Covariance covariance, ParameterErrors errors) {}

  private Fitter() {}

  /**
   * The whole fit, with its evidence. Where that is not possible, the previous covariance stays, or
   * failing that a rough one is guessed.
   */
  public static Fit fit(Method method, List<Sample> pool, @Nullable Fit previous) {
    return fit(method, pool, previous, null);
  }

  /** The same, and sooner, after {@link TransformChoice} has fitted an exponential to the pool. */
  public static Fit fit(
      Method method, List<Sample> pool, @Nullable Fit previous, @Nullable Covariance exponential) {
    if (method.covariance().allGiven()) {
      return given(method, pool.get(0));
    }
    Fit good = previous != null && previous.status() != Status.ROUGH ? previous : null;
    try {
      Covariance inForce = good == null ? null : good.covariance();
      if (method.covariance().automatic()) {
        return automatic(method, pool, inForce, exponential);
      }
      FamilyChoice choice = new FamilyChoice(pool(method, pool), inForce);
      return describe(Status.OK, choice.winner(), choice.candidates());
    } catch (RuntimeException e) {
      String reason = explain(e);
      return good == null
          ? Fit.bare(Status.ROUGH, reason, rough(method, pool.get(0)), pool.get(0).size())
          : good.failed(reason);
    }
  }

  /** The covariance that a first {@link #fit} would find, without its evidence. */
  public static Optional<Covariance> estimate(Method method, List<Sample> pool) {
    try {
      return Optional.of(new FamilyChoice(pool(method, pool), null).winner().covariance());
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Fitter.class).debug("No estimate: {}", explain(e));
      return Optional.empty();
    }
  }

  /**
   * The cheapest fit, for simulated replicates: the optimum nearest to {@code start}, in its
   * families. It is the start itself if the fit fails.
   *
   * @param withErrors whether B is wanted too, which takes about as long again
   */
  public static Refit refit(
      Method method, List<Sample> pool, Covariance start, boolean withErrors) {
    try {
      FamilyFit estimate = FamilyFit.near(pool(method, pool), start);
      if (estimate.valid()) {
        ParameterErrors errors = withErrors ? Information.errors(estimate) : ParameterErrors.NONE;
        return new Refit(estimate.covariance(), errors);
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Fitter.class).debug("A replicate keeps its start: {}", explain(e));
    }
    return new Refit(start, ParameterErrors.NONE);
  }

  /** The method's given numbers, with the others guessed from a window's spread and extent. */
  public static Covariance rough(Method method, Sample window) {
    Sample sample = Thinning.forFit(method.space(), window);
    Trend level = method.trend().type() == Trend.Type.KNOWN ? method.trend() : Trend.CONSTANT;
    Detrended centred = Detrended.of(method.space(), level, sample);
    // With no spread to go by, the readings' size is the only hint of their unit.
    double sill = centred.flat() ? sample.value()[0] * sample.value()[0] : centred.variance();
    CovarianceSpec spec = method.covariance();
    return spec.guess(
        spec.firstFamilies(),
        sill > 1e-200 ? Math.min(sill, 1e200) : 1,
        0.1,
        NetworkExtent.of(method.space(), sample).diagonal() / 2);
  }

  /** The structures and the anisotropy are always chosen by likelihood, whatever fits the rest. */
  private static Fit automatic(
      Method method,
      List<Sample> samples,
      @Nullable Covariance inForce,
      @Nullable Covariance exponential) {
    WindowPool pool = pool(method, samples);
    StructureChoice choice =
        new StructureChoice(
            pool.byLikelihood() ? pool : pool(byReml(method, method.covariance()), samples),
            inForce,
            exponential);
    FamilyFit winner = choice.winner();
    if (!pool.byLikelihood()) {
      Covariance chosen = winner.covariance();
      CovarianceSpec free =
          chosen.structures().size() > 1 ? CovarianceSpec.SMOOTH : CovarianceSpec.AUTO;
      CovarianceSpec held = new CovarianceSpec(null, free.structures(), chosen.anisotropy());
      winner = FamilyFit.near(pool(method.with(held, method.fit()), samples), chosen);
    }
    // A trace of nugget keeps every system sound, however close two sensors stand.
    Covariance fitted = winner.covariance();
    double nugget = Math.max(fitted.nugget(), 4 * Conditioning.margin(fitted));
    return describe(
        Status.OK,
        FamilyFit.at(winner.pool(), fitted.with(Parameter.NUGGET, nugget)),
        choice.candidates());
  }

  /** The method with another covariance, fitted by restricted likelihood. */
  static Method byReml(Method method, CovarianceSpec covariance) {
    FitSettings given = method.fit();
    return method.with(
        covariance,
        new FitSettings(FitSettings.Criterion.REML, given.rescale(), given.variogram()));
  }

  private static Fit given(Method method, Sample window) {
    CovarianceSpec spec = method.covariance();
    Covariance covariance = spec.guess(spec.firstFamilies(), 1, 0, 1);
    List<Detrended> usable = WindowPool.usable(method, List.of(window));
    try {
      FamilyFit estimate =
          usable.isEmpty() ? null : FamilyFit.at(WindowPool.of(method, usable), covariance);
      if (estimate != null && estimate.valid()) {
        return describe(Status.FIXED, estimate, List.of());
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Fitter.class)
          .debug("The given covariance goes without evidence: {}", explain(e));
    }
    return Fit.bare(Status.FIXED, null, covariance, window.size());
  }

  static WindowPool pool(Method method, List<Sample> samples) {
    List<Detrended> windows = WindowPool.usable(method, samples);
    CovarianceSpec spec = method.covariance();
    // An automatic anisotropy has its prior, and so needs no readings of its own.
    int needed = 2 * (spec.unknowns(spec.firstFamilies()).size() - (spec.automatic() ? 2 : 0)) + 4;
    if (windows.isEmpty() && samples.get(0).size() >= needed) {
      throw new FitException("the readings do not vary about their trend");
    }
    int scales = WindowScale.applies(method) ? windows.size() - 1 : 0;
    if (windows.stream().mapToInt(Detrended::freedom).sum() - scales < needed
        || windows.stream().allMatch(window -> window.size() < LEAST_SENSORS)) {
      throw new FitException("there are too few sensors to fit a covariance");
    }
    return WindowPool.of(method, windows);
  }

  private static Fit describe(Status status, FamilyFit estimate, List<Fit.Candidate> candidates) {
    WindowPool pool = estimate.pool();
    ParameterErrors errors = Information.errors(estimate);
    return new Fit(
        status,
        null,
        estimate.covariance(),
        errors,
        intervals(estimate, errors),
        pool.windows().size(),
        pool.windows().stream().mapToInt(Detrended::size).sum(),
        estimate.trend(),
        estimate.score(),
        candidates,
        new LeastSquares(pool).bins(estimate),
        pool.method().covariance().automatic() && pool.extraScales() > 0
            ? UsualScale.of(estimate.value().scales())
            : null);
  }

  /** Profiles take ten times as long as the fit, which an automatic covariance does not spend. */
  private static List<Fit.ProfileInterval> intervals(FamilyFit estimate, ParameterErrors errors) {
    WindowPool pool = estimate.pool();
    return pool.byLikelihood() && !pool.method().covariance().automatic()
        ? ProfileLikelihood.intervals(estimate, errors)
        : List.of();
  }

  private static String explain(RuntimeException failure) {
    if (failure instanceof FitException) {
      return String.valueOf(failure.getMessage());
    }
    LoggerFactory.getLogger(Fitter.class).warn("A fit failed unexpectedly", failure);
    return "the fit failed: " + failure;
  }
}
