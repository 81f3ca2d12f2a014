package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Cause;
import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * The faults of an amount, or of any window in which many readings are exactly 0. One wet gauge
 * among dry ones is a shower, however many standard deviations it is off, so only the absurd counts
 * as broken. It is measured against the next wettest, and in steps of the instruments, since a
 * ratio to a trace of rain says little.
 */
final class DryWindow {
  /** The size that a reading must pass to be absurd, in both measures. */
  private record Bound(double times, double steps) {
    double over(double next, double step) {
      return Math.max(times * next, steps * step);
    }
  }

  private static final Bound STUCK = new Bound(3, 50);
  private static final Bound GROSS = new Bound(20, 400);

  /** Serves only where ties among the wet show that the step is the instruments' own. */
  private static final Bound GROSS_IF_ROUNDED = new Bound(5, 2000);

  /** A few wet gauges do not show the step. In any usual unit it is at most this. */
  private static final double COARSEST_STEP = 1;

  private final Method method;
  private final Sample sample;
  private final Witnesses witnesses;
  private final double[] amounts;
  private final List<Integer> zeros;

  DryWindow(Method method, Sample sample, Witnesses witnesses) {
    this.method = method;
    this.sample = sample;
    this.witnesses = witnesses;
    amounts = Arrays.stream(sample.value()).map(method.transform()::invert).toArray();
    zeros = IntStream.range(0, amounts.length).filter(i -> amounts[i] == 0).boxed().toList();
  }

  /** Whether a quarter of the readings are 0, and none but error codes are negative. */
  boolean mostlyDry() {
    return 4 * zeros.size() >= amounts.length
        && bySize().headMap(0.0).values().stream().allMatch(this::isCode);
  }

  /**
   * The sensors at 0, if they are dead and not dry: a scattered minority, of which the other
   * readings stand well clear. Otherwise none.
   */
  List<Integer> dead() {

    if (2 * zeros.size() >= amounts.length || !witnesses.scattered(zeros)) {
      return List.of();
    }
    double[] others = Arrays.stream(amounts).filter(amount -> amount != 0).toArray();
    double median = StatUtils.percentile(others, 50);
    double[] gaps = Arrays.stream(others).map(amount -> Math.abs(amount - median)).toArray();
    double spread =
        Math.max(OutlierScreen.robustDeviation(gaps), TrustedSensors.resolution(amounts));
    return Math.abs(median) > method.outliers().threshold() * spread ? zeros : List.of();
  }

  /** The negative readings, and those above an absurd gap that are not an event. */
  List<Outlier> faults() {
    NavigableMap<Double, List<Integer>> bySize = bySize();
    double sound = wettestSound(bySize.tailMap(0.0, false));
    List<List<Integer>> groups = new ArrayList<>(bySize.headMap(0.0).values());
    groups.addAll(bySize.tailMap(sound, false).values());
    if (groups.isEmpty()) {
      return List.of();
    }
    double[] expected = witnesses.medians(amounts);
    List<Outlier> faults = new ArrayList<>();
    for (List<Integer> group : groups) {
      boolean stuck = isCode(group) || witnesses.scattered(group);
      for (int i : group) {
        if (stuck || !confirmed(i, sound)) {
          double z = (amounts[i] - expected[i]) / (sound > 0 ? sound : 1);
          faults.add(
              new Outlier(i, expected[i], Math.min(z, 1e12), stuck ? Cause.STUCK : Cause.GROSS));
        }
      }
    }
    return faults;
  }

  /** Climbs the wet readings from the least, and stops below the first that is absurd. */
  private double wettestSound(NavigableMap<Double, List<Integer>> wet) {
    int above = wet.values().stream().mapToInt(List::size).sum();
    int below = 0;
    boolean rounded = false;
    double next = 0;
    double step = COARSEST_STEP;
    for (List<Integer> group : wet.values()) {
      double size = amounts[group.get(0)];
      boolean gross =
          size > GROSS.over(next, step) || (rounded && size > GROSS_IF_ROUNDED.over(next, step));
      boolean stuck =
          3 * above <= amounts.length
              && size > STUCK.over(next, step)
              && witnesses.scattered(group);
      if ((gross && above <= Math.max(below, 1))
          || stuck
          || (isCode(group) && size > STUCK.times * next)) {
        break;
      }
      above -= group.size();
      below += group.size();
      rounded |= group.size() > 1;
      step = Math.min(step, size - next);
      next = size;
    }
    return next;
  }

  private boolean confirmed(int sensor, double sound) {
    return witnesses
        .adjacent(sensor, other -> amounts[other] <= sound)
        .anyMatch(other -> Witnesses.agree(amounts[sensor], amounts[other]));
  }

  private NavigableMap<Double, List<Integer>> bySize() {
    return IntStream.range(0, amounts.length)
        .boxed()
        .collect(Collectors.groupingBy(i -> amounts[i] + 0.0, TreeMap::new, Collectors.toList()));
  }

  private boolean isCode(List<Integer> group) {
    return FaultSearch.isCode(method, sample.value()[group.get(0)]);
  }
}
