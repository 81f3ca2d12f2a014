package io.krigestream.kriging.cover;

import io.krigestream.kriging.covariance.Covariance;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.Transform;
import io.krigestream.kriging.space.Neighbourhood;
import io.krigestream.kriging.space.Parts;
import io.krigestream.kriging.space.Sample;
import io.krigestream.kriging.space.Space;
import io.krigestream.kriging.space.Targets;
import io.krigestream.kriging.space.TileNeighbourhoods;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sensors that each tile needs under any method. It remembers its answers for as long as
 * the sensors stand where they stood, and is safe to share between threads.
 */
public final class TileSearch {
  /**
   * All that the answers depend on, beside the positions. Only a cover depends on the covariance.
   */
  private record Basis(
      Space space, Neighbourhood neighbourhood, @Nullable Covariance covered, boolean transformed) {
    static Basis of(Method method, Covariance covariance) {
      boolean covered = method.neighbourhood().automatic() || method.variance().local();
      return new Basis(
          method.space(),
          method.neighbourhood(),
          covered ? covariance : null,
          method.transform().type() != Transform.Type.NONE);
    }
  }

  private final Basis basis;
  private final Sample sample;
  private final @Nullable PlacedSensors placed;
  private final Map<Targets, int[]> known = Collections.synchronizedMap(new IdentityHashMap<>());
  private final Map<Targets, int[]> knownWithParts =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private @Nullable TileNeighbourhoods nearest;

  public TileSearch(Method method, Covariance covariance, Sample sample) {
    this.basis = Basis.of(method, covariance);
    this.sample = sample;
    placed = basis.covered == null ? null : PlacedSensors.of(method.space(), covariance, sample);
  }

  /** The search in a later window, which is this one if its answers still hold. */
  public TileSearch next(Method method, Covariance covariance, Sample later) {
    boolean same =
        basis.equals(Basis.of(method, covariance))
            && Arrays.equals(sample.x(), later.x())
            && Arrays.equals(sample.y(), later.y());
    return same ? this : new TileSearch(method, covariance, later);
  }

  /**
   * The ascending indices of the sensors that some targets need, and under a transform their {@link
   * Parts}. They are not to be changed.
   */
  public int[] sensorsFor(Targets targets) {
    return sensorsFor(targets, basis.transformed);
  }

  /** The same, where the caller says whether the parts are predicted. */
  public int[] sensorsFor(Targets targets, boolean withParts) {
    Map<Targets, int[]> answers = withParts ? knownWithParts : known;
    int[] sensors = answers.get(targets);
    if (sensors == null) {
      BitSet needed = search(targets);
      if (withParts) {
        Parts.of(targets).ifPresent(parts -> needed.or(search(parts.points())));
      }
      sensors = needed.stream().toArray();
      answers.put(targets, sensors);
    }
    return sensors;
  }

  private BitSet search(Targets targets) {
    boolean automatic = basis.neighbourhood.automatic();
    BitSet needed =
        placed == null ? new BitSet() : CubeCover.needed(placed, targets, basis.neighbourhood);
    if (!automatic || targets instanceof Targets.Areas) {
      Arrays.stream(nearest().sensorsFor(targets)).forEach(needed::set);
    }
    return needed;
  }

  private synchronized TileNeighbourhoods nearest() {
    if (nearest == null) {
      nearest = new TileNeighbourhoods(basis.space, basis.neighbourhood, sample);
    }
    return nearest;
  }
}
