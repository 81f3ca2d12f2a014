package io.krigestream.kriging.fit;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.covariance.Family;
import io.krigestream.kriging.covariance.Structure;
import io.krigestream.kriging.likelihood.FitException;
import io.krigestream.kriging.likelihood.NetworkExtent;
import io.krigestream.kriging.model.CovarianceSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The automatic covariance: an exponential with a nugget, to which a Matérn structure is added if
 * the field is clearly smooth. Choosing among more families than that does harm on small samples.
 */
final class StructureChoice {
  /** The gain in log-likelihood that the smooth structure must bring. */
  private static final double MARGIN = 2;

  /** The margin is this much lower or higher to favour the choice in force. */
  private static final double LOYALTY = 1.5;

  private final FamilyFit rough;
  private final FamilyFit smooth;
  private final double margin;

  /**
   * Fits both by likelihood.
   *
   * @param previous the covariance in force, if there is one
   * @param exponential an earlier fit of the rough candidate to these windows, if there is one
   */
  StructureChoice(
      WindowPool pool, @Nullable Covariance previous, @Nullable Covariance exponential) {
    boolean wasSmooth = previous != null && previous.structures().size() > 1;
    List<Covariance> starts = new ArrayList<>(pool.guesses(CovarianceSpec.AUTO.firstFamilies()));
    if (previous != null && !wasSmooth) {
      starts.add(previous);
    }
    // A small network's likelihood may have several peaks, and is cheap enough to search afresh.
    if (exponential != null && !pool.likelihood().exact()) {
      starts.add(exponential);
    }
    rough = FamilyFit.fromBest(pool, starts);
    if (!rough.valid()) {
      throw new FitException("no covariance gives the readings a finite likelihood");
    }
    starts = new ArrayList<>(smoothStarts(rough.covariance(), pool.extent()));
    if (previous != null && wasSmooth) {
      starts.add(previous);
    }
    smooth = FamilyFit.fromBest(pool, starts);
    double loyalty = wasSmooth ? -LOYALTY : LOYALTY;
    margin = pool.caution() * (MARGIN + (previous == null ? 0 : loyalty));
  }

  FamilyFit winner() {
    return smooth.merit() > rough.merit() + margin ? smooth : rough;
  }

  /** Both candidates, best first. */
  List<Fit.Candidate> candidates() {
    return Stream.of(rough, smooth)
        .filter(FamilyFit::valid)
        .map(each -> new Fit.Candidate(each.families(), each.score()))
        .sorted(Comparator.comparingDouble(each -> each.score().aic()))
        .toList();
  }

  /**
   * The rough fit with more or less of its variance handed to a smooth structure of several ranges.
   */
  private static List<Covariance> smoothStarts(Covariance rough, NetworkExtent extent) {
    Structure old = rough.structures().get(0);
    double reach = Math.min(old.range(), extent.diagonal() / 2);
    double sill = old.partialSill() * reach / old.range();
    List<Covariance> starts = new ArrayList<>();
    for (double range : new double[] {reach / 6, reach / 2, 1.5 * reach}) {
      for (double share : new double[] {0.5, 0.95}) {
        List<Structure> structures =
            List.of(
                new Structure(Family.MATERN, share * sill, range, 1.5),
                new Structure(Family.EXPONENTIAL, (1 - share) * sill, reach, 0));
        starts.add(
            new Covariance(Math.max(rough.nugget(), 1e-3 * sill), structures, rough.anisotropy()));
      }
    }
    return starts;
  }
}
