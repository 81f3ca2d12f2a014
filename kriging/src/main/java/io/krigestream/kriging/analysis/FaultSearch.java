package io.krigestream.kriging.analysis;

import io.krigestream.kriging.analysis.Diagnostics.Cause;
import io.krigestream.kriging.analysis.Diagnostics.Outlier;
import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.space.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * Tells broken sensors from real events, before any automatic transform is chosen, and even if a
 * sixth of the network is wrong.
 *
 * <p>Medians, which no outlier can move, first set the suspects aside. The sensors that are left
 * give a provisional model, under which {@link OutlierSearch} finds the subtler suspects. Each
 * suspect is then predicted from the {@link TrustedSensors}. It is an outlier if it is far off and
 * no neighbour supports it, and it is broken if it is grossly off or stuck as well.
 */
final class FaultSearch {
  private static final int LEAST_SENSORS = 5;

  /** A reading is grossly off at this many times the threshold that names it. */
  private static final double GROSS = 2;

  /**
   * A suspect supports another if it is off the same way by at least this share, as on a plume's
   * flank.
   */
  private static final double FLANK = 0.05;

  /** How many times the size of every other reading an error code must be to need no more proof. */
  private static final double DWARFS = 10;

  private static final double[] CODES = {
    99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99_999, 999_999, 32_767, 32_768, 65_535, 3276.7,
    3276.8, 6553.5, 655.35
  };

  private static final Comparator<Outlier> WORST_FIRST =
      Comparator.comparingDouble(outlier -> -Math.abs(outlier.z()));

  private final Method method;
  private final Sample sample;
  private final Witnesses witnesses;
  private final double threshold;
  private final BitSet suspects = new BitSet();
  private final BitSet stuck = new BitSet();

  /** The suspects that are far from what the trusted sensors expect. */
  private final Map<Integer, Outlier> far = new TreeMap<>();

  /** Those, and the ones that are half as far off. */
  private final Map<Integer, Outlier> leaning = new TreeMap<>();

  private FaultSearch(Method method, Sample sample, SensorLayout layout) {
    this.method = method;
    this.sample = sample;
    witnesses = new Witnesses(sample, layout);
    threshold = method.outliers().threshold();
  }

  /** A window's outliers, worst first. Those that look broken have a cause to be left out. */
  static List<Outlier> find(Method method, Sample sample, SensorLayout layout, FitState memory) {
    if (sample.size() < LEAST_SENSORS) {
      return plainCodes(method, sample);
    }
    // Medians give way once too many sensors write a code, as when their gateway fails.
    int codes = (int) Arrays.stream(sample.value()).filter(value -> isCode(method, value)).count();
    if (codes > sample.size() / 3 && sample.size() - codes >= LEAST_SENSORS) {
      List<Outlier> plain = plainCodes(method, sample);
      if (!plain.isEmpty()) {
        return withTheRest(plain, method, sample, memory);
      }
    }
    Map<Integer, Outlier> found = new TreeMap<>();
    FaultSearch search = new FaultSearch(method, sample, layout);
    DryWindow gauges = new DryWindow(method, sample, search.witnesses);
    List<Integer> dead = gauges.dead();
    boolean dry = dead.isEmpty() && gauges.mostlyDry();
    boolean amount = method.quantity() == Method.Quantity.AMOUNT;
    if (dry || amount) {
      gauges.faults().forEach(fault -> found.put(fault.index(), fault));
      found.keySet().forEach(search.suspects::set);
    }
    if (!dry) {
      dead.forEach(search.suspects::set);
      search.screen();
    }
    boolean namesAll = method.outliers().action() != Method.Outliers.Action.AUTO;
    if (!dry || namesAll) {
      TrustedSensors screened = TrustedSensors.of(method, sample, layout, search.suspects, memory);
      List<Outlier> contradicted = screened.outliers();
      if (!dry) {
        contradicted.forEach(outlier -> search.suspects.set(outlier.index()));
        for (Outlier outlier : search.judge(screened.without(search.suspects))) {
          // A lone cell of heavy rain is far off too, so a high amount is only named here.
          boolean shower = amount && outlier.z() > 0;
          found.putIfAbsent(
              outlier.index(),
              shower
                  ? new Outlier(outlier.index(), outlier.expected(), outlier.z(), null)
                  : outlier);
        }
      }
      contradicted.stream()
          .filter(outlier -> namesAll)
          .forEach(outlier -> found.putIfAbsent(outlier.index(), outlier));
    }
    return found.values().stream().sorted(WORST_FIRST).toList();
  }

  /** Adds to some outliers those that the other sensors have among themselves. */
  private static List<Outlier> withTheRest(
      List<Outlier> known, Method method, Sample sample, FitState memory) {
    BitSet out = new BitSet();
    known.forEach(outlier -> out.set(outlier.index()));
    int[] rest = IntStream.range(0, sample.size()).filter(i -> !out.get(i)).toArray();
    List<Outlier> all = new ArrayList<>(known);
    Sample others = sample.select(rest);
    for (Outlier other : find(method, others, new SensorLayout(method.space(), others), memory)) {
      all.add(new Outlier(rest[other.index()], other.expected(), other.z(), other.leftOut()));
    }
    all.sort(WORST_FIRST);
    return all;
  }

  /** The error codes that dwarf all other readings, and so need no neighbours to judge them. */
  private static List<Outlier> plainCodes(Method method, Sample sample) {
    double[] others =
        Arrays.stream(sample.value())
            .filter(value -> !isCode(method, value))
            .map(method.transform()::invert)
            .toArray();
    double largest = Arrays.stream(others).map(Math::abs).max().orElse(0);
    double expected = StatUtils.percentile(others, 50);
    List<Outlier> codes = new ArrayList<>();
    for (int i = 0; i < sample.size() && largest > 0; i++) {
      double reading = method.transform().invert(sample.value()[i]);
      if (isCode(method, sample.value()[i]) && Math.abs(reading) > DWARFS * largest) {
        codes.add(new Outlier(i, expected, (reading - expected) / largest, Cause.STUCK));
      }
    }
    return codes;
  }

  /**
   * Whether a value is one that loggers write for a fault: all nines, the end of a 16-bit range, or
   * that of a float's.
   */
  static boolean isCode(Method method, double value) {
    double size = Math.abs(method.transform().invert(value));
    for (double code : CODES) {
      if (Math.abs(size - code) < 1e-7 * code) {
        return true;
      }
    }
    return size > 1e36;
  }

  /**
   * Suspects all error codes and up to a third of the sensors that are not suspects yet: those far
   * from their neighbours' median, or from that of all.
   */
  private void screen() {
    int[] indices = IntStream.range(0, sample.size()).filter(i -> !suspects.get(i)).toArray();
    if (indices.length < 2) {
      return;
    }
    Sample rest = sample.without(suspects);
    double[] values = rest.value();
    double[] medians = witnesses.layout().of(rest).medians(values);
    double median = StatUtils.percentile(values, 50);
    double[] local = new double[values.length];
    Arrays.setAll(local, i -> Math.abs(values[i] - medians[i]));
    double[] global = Arrays.stream(values).map(value -> Math.abs(value - median)).toArray();

    double localSpread = spread(local, values, median);
    double globalSpread = 2 * spread(global, values, median);
    IntToDoubleFunction doubt = i -> Math.max(local[i] / localSpread, global[i] / globalSpread);
    IntStream.range(0, values.length)
        .filter(i -> doubt.applyAsDouble(i) > threshold)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -doubt.applyAsDouble(i)))
        .limit(values.length / 3)
        .forEach(i -> suspects.set(indices[i]));
    IntStream.range(0, values.length)
        .filter(i -> doubt.applyAsDouble(i) > threshold && isCode(method, values[i]))
        .forEach(i -> suspects.set(indices[i]));
  }

  /** Where most readings are equal, only the instruments' step or the level tells what is far. */
  private static double spread(double[] gaps, double[] values, double level) {
    double spread = OutlierScreen.robustDeviation(gaps);
    return spread > 0 ? spread : Math.min(TrustedSensors.resolution(values), Math.abs(level) / 4);
  }

  private List<Outlier> judge(TrustedSensors trusted) {
    if (suspects.isEmpty()) {
      return List.of();
    }
    double critical = trusted.critical(threshold);
    suspects.stream()
        .mapToObj(trusted::judge)
        .flatMap(Optional::stream)
        .filter(outlier -> Math.abs(outlier.z()) > threshold / 2)
        .forEach(outlier -> leaning.put(outlier.index(), outlier));
    leaning.values().stream()
        .filter(outlier -> Math.abs(outlier.z()) > threshold)
        .forEach(outlier -> far.put(outlier.index(), outlier));
    findStuck();
    // Where many sensors are broken, some stand side by side by chance, so an event needs more of
    // them.
    long isolated =
        far.values().stream()
            .filter(outlier -> !stuck.get(outlier.index()) && gross(outlier))
            .filter(outlier -> alike(outlier, stuck).isEmpty())
            .count();
    int needed = isolated >= Math.max(2, sample.size() / 30) ? (int) Math.min(isolated, 3) : 1;
    BitSet lone = unsupported(stuck, needed);
    if (needed > 1) {
      lone = unsupported(lone, needed);
    }
    lone = apartFromEvents(lone);
    List<Outlier> outliers = new ArrayList<>();
    for (Outlier outlier : lone.stream().mapToObj(far::get).toList()) {
      double size = Math.abs(outlier.z());
      if (stuck.get(outlier.index())) {
        outliers.add(outlier.excluded(Cause.STUCK));
      } else if (size > critical) {
        boolean gross = size > GROSS * threshold * trusted.roughness(outlier.index());
        outliers.add(gross ? outlier.excluded(Cause.GROSS) : outlier);
      }
    }
    return outliers;
  }

  /**
   * Marks the far readings that are error codes, or that share one exact value and are mostly
   * scattered.
   */
  private void findStuck() {
    Map<Double, List<Integer>> byValue =
        far.keySet().stream().collect(Collectors.groupingBy(sensor -> sample.value()[sensor]));
    byValue.forEach(
        (value, group) -> {
          if (isCode(method, value) || witnesses.scattered(group)) {
            group.forEach(stuck::set);
          }
        });
  }

  /** Adds to some far readings those that have too little support from all the other sensors. */
  private BitSet unsupported(BitSet discounted, int needed) {
    BitSet unsupported = (BitSet) discounted.clone();
    for (Outlier outlier : far.values()) {
      if (!supported(outlier, discounted, needed)) {
        unsupported.set(outlier.index());
      }
    }
    return unsupported;
  }

  /**
   * Two neighbours that are off the same way may be a peak's flanks, and so may one that is not
   * grossly off. One that is may be broken too, so it must be adjacent and agree.
   */
  private boolean supported(Outlier outlier, BitSet discounted, int needed) {
    if (witnesses
        .nearest(outlier.index(), Witnesses.COUNT)
        .anyMatch(other -> !far.containsKey(other) && share(outlier, other) > 0.5)) {
      return true;
    }
    List<Outlier> alike = alike(outlier, discounted);
    List<Outlier> flanks =
        alike.stream().filter(other -> departure(other) / departure(outlier) > FLANK).toList();
    if (flanks.size() < needed) {
      return false;
    }
    Outlier flank = flanks.get(0);
    return alike.size() > 1
        || !gross(flank)
        || (Witnesses.agree(departure(flank), departure(outlier))
            && witnesses
                .adjacent(outlier.index(), other -> !leaning.containsKey(other))
                .anyMatch(other -> other == flank.index()));
  }

  /** Those of an outlier's nearest that are off the same way. */
  private List<Outlier> alike(Outlier outlier, BitSet discounted) {
    return witnesses
        .nearest(outlier.index(), Witnesses.COUNT)
        .filter(other -> !discounted.get(other))
        .mapToObj(leaning::get)
        .filter(other -> other != null && departure(other) / departure(outlier) > 0)
        .toList();
  }

  private boolean gross(Outlier outlier) {
    return Math.abs(outlier.z()) > GROSS * threshold;
  }

  /**
   * Takes from the lone readings those that are like a real event a little further off, such as
   * another peak of one plume.
   */
  private BitSet apartFromEvents(BitSet lone) {
    BitSet apart = (BitSet) lone.clone();
    for (Outlier outlier :
        lone.stream().filter(sensor -> !stuck.get(sensor)).mapToObj(far::get).toList()) {
      if (witnesses
          .nearest(outlier.index(), 2 * Witnesses.COUNT)
          .filter(other -> !lone.get(other))
          .mapToObj(far::get)
          .anyMatch(event -> event != null && departure(event) / departure(outlier) > 1.0 / 3)) {
        apart.clear(outlier.index());
      }
    }
    return apart;
  }

  /** How much of the way from an outlier's expected value to its reading another sensor goes. */
  private double share(Outlier outlier, int other) {
    return (method.transform().invert(sample.value()[other]) - outlier.expected())
        / departure(outlier);
  }

  private double departure(Outlier outlier) {
    return method.transform().invert(sample.value()[outlier.index()]) - outlier.expected();
  }
}
