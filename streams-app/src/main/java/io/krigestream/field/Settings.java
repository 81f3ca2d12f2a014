package io.krigestream.field;

import io.krigestream.config.Tuning;
import io.krigestream.kriging.Method;
import io.krigestream.store.StoredJson;
import java.util.List;

/**
 * The settings in force for a window.
 *
 * @param version names them in every output
 * @param basis differs between settings under which a fit does not carry over
 */
public record Settings(Tuning tuning, String version, String basis) {
  public static Settings of(Tuning tuning) {
    Method method = tuning.method();
    List<Object> fitted =
        List.of(method.predictor(), method.trend(), method.covariance(), method.fit());
    return new Settings(tuning, StoredJson.digest(tuning), StoredJson.digest(fitted));
  }

  /** Applied settings, with the parts that only a restart can change taken from the file. */
  public static Settings applied(Tuning applied, Tuning file) {
    Method fixed = file.method();
    Method tuned = applied.method();
    Method method =
        new Method(
            fixed.space(),
            tuned.predictor(),
            tuned.neighbourhood(),
            fixed.trend(),
            fixed.transform(),
            fixed.limits(),
            tuned.covariance(),
            tuned.fit(),
            tuned.variance(),
            tuned.interval(),
            tuned.outliers());
    return of(
        new Tuning(
            method,
            applied.fitEvery(),
            applied.fitHistory(),
            applied.publishEvery(),
            applied.alerts()));
  }

  Method method() {
    return tuning.method();
  }
}
