package io.krigestream.kriging.likelihood;

import io.krigestream.kriging.covariance.CovarianceFunction;
import java.util.List;

/** Factors the covariance of some consecutive windows. It has a workspace, so is for one thread. */
public sealed interface Whitening permits SharedCholesky, Vecchia {
  /** Windows of up to this many sensors get the exact likelihood. */
  int MOST_EXACT = 500;

  /** Σ is ill-conditioned if a pivot is below this share of the sill. */
  double LEAST_PIVOT = 1e-6;

  /** The share of the sill that is then added to the nugget, as in prediction. */
  double MENDING_NUGGET = 1e-4;

  List<Detrended> windows();

  /** A measure of the work of one {@link #whiten}. It decides how many windows a fit pools. */
  double cost();

  /** Fills in one empty {@link Gls} for each window. Returns false if Σ is ill-conditioned. */
  boolean whiten(CovarianceFunction function, List<Gls> into);
}
