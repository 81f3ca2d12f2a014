package io.krigestream.targets;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Groups places that lie near each other, so that a tile's targets share their sensors. */
final class Groups {
  private Groups() {}

  /** The places' indices, ascending within groups of at most {@code most}. */
  static List<int[]> of(List<Tile.Place> places, int most) {
    List<int[]> groups = new ArrayList<>();
    List<Integer> all = new ArrayList<>(IntStream.range(0, places.size()).boxed().toList());
    split(places, all, most, groups);
    return groups;
  }

  private static void split(
      List<Tile.Place> places, List<Integer> members, int most, List<int[]> groups) {
    if (members.size() <= most) {
      groups.add(members.stream().mapToInt(Integer::intValue).sorted().toArray());
      return;
    }
    ToDoubleFunction<Integer> east = index -> places.get(index).x();
    ToDoubleFunction<Integer> north = index -> places.get(index).y();
    members.sort(
        Comparator.comparingDouble(spread(members, east) >= spread(members, north) ? east : north));
    int half = members.size() / 2;
    split(places, members.subList(0, half), most, groups);
    split(places, members.subList(half, members.size()), most, groups);
  }

  private static double spread(List<Integer> members, ToDoubleFunction<Integer> axis) {
    DoubleSummaryStatistics range = members.stream().mapToDouble(axis).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
