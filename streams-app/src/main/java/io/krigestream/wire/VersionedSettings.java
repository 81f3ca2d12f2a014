package io.krigestream.wire;

import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.space.Footprint;
import io.krigestream.settings.Tuning;

/**
 * The settings in force for a window.
 *
 * @param version names them in every output
 * @param basis differs between settings under which a fit does not carry over
 */
public record VersionedSettings(Tuning tuning, String version, String basis) {
  public static VersionedSettings of(Tuning tuning) {
    Method method = tuning.method();
    String basis =
        JsonForm.digestOfParts(
            parts ->
                parts
                    .put("predictor", MethodForms.PREDICTOR, method.predictor())
                    .put("trend", MethodForms.TREND, method.trend())
                    .put("covariance", CovarianceForms.SPEC, method.covariance())
                    .put("fit", MethodForms.FIT, method.fit())
                    .putUnless("transform", JsonForm.FLAG, method.transform().automatic(), false)
                    .putUnless(
                        "support",
                        MethodForms.FOOTPRINT,
                        method.space().footprint(),
                        Footprint.POINT));
    return new VersionedSettings(tuning, TuningForms.TUNING.digest(tuning), basis);
  }

  /** Applied settings, with the parts that only a restart can change taken from the file. */
  public static VersionedSettings applied(Tuning applied, Tuning file) {
    Method fixed = file.method();
    Method tuned = applied.method();
    // Settings that were applied before the field had a support may have what a support rules out.
    boolean points = fixed.space().footprint().isPoint();
    Method method =
        new Method(
            fixed.space(),
            points ? tuned.predictor() : fixed.predictor(),
            tuned.neighbourhood(),
            fixed.trend(),
            points && storesReadings(fixed) && storesReadings(tuned)
                ? tuned.transform()
                : fixed.transform(),
            fixed.limits(),
            tuned.covariance(),
            tuned.fit(),
            tuned.variance(),
            tuned.interval(),
            tuned.outliers(),
            fixed.quantity(),
            tuned.memory());
    return of(
        new Tuning(
            method,
            applied.fitEvery(),
            applied.fitHistory(),
            applied.publishEvery(),
            applied.alerts(),
            applied.encoding()));
  }

  public Method method() {
    return tuning.method();
  }

  /**
   * With no transform or an automatic one, stored windows hold the readings themselves. So {@code
   * apply} may switch between the two.
   */
  private static boolean storesReadings(Method method) {
    return method.transform().automatic() || method.transform().type() == Transform.Type.NONE;
  }
}
