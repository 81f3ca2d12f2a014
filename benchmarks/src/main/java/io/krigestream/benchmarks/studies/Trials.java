package io.krigestream.benchmarks.studies;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Runs seeded replicates on all cores.
 *
 * @param effort the share of each study's usual number of replicates to run
 */
record Trials(long seed, double effort) {
  /** The results of the replicates, each drawn from a stream that its name and number decide. */
  <T> List<T> run(String name, int usual, Function<SplittableRandom, T> replicate) {
    long count = Math.max(2, Math.round(usual * effort));
    SplittableRandom root = new SplittableRandom(31 * seed + name.hashCode());
    return Stream.generate(root::split).limit(count).toList().parallelStream()
        .map(replicate)
        .toList();
  }
}
