package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.Anisotropy;
import io.krigestream.kriging.covariance.Family;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the operator says of the covariance. A number that is given is held, and a null is fitted.
 */
public record CovarianceSpec(
    @Nullable Double nugget, List<Term> structures, @Nullable Anisotropy anisotropy) {

  /** One structure. With several families, the fit chooses among them by AIC. */
  public record Term(
      List<Family> families,
      @Nullable Double partialSill,
      @Nullable Double range,
      @Nullable Double shape) {}

  /** One isotropic structure with everything fitted. */
  public static CovarianceSpec free(Family family) {
    return new CovarianceSpec(
        null, List.of(new Term(List.of(family), null, null, null)), Anisotropy.NONE);
  }
}
