package io.krigestream.web;

import io.krigestream.schemas.Readings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A cell, a place or a sensor, to be looked up in any window.
 *
 * @param parts what the lookup needs of a window
 */
record Subject(PastWindows.Parts parts, Function<WindowResults, Optional<PlaceEstimate>> estimate) {
  static Subject place(String target, Function<WindowResults, Lookup> lookup) {
    return new Subject(
        new PastWindows.Parts(Set.of(), Set.of(target), true),
        results -> lookup.apply(results).place(results.frame(), target));
  }

  static Subject cell(TargetLayout.Cell cell, Function<WindowResults, Lookup> lookup) {
    return new Subject(
        new PastWindows.Parts(Set.of(cell.tile()), Set.of(), true),
        results -> lookup.apply(results).cell(results.frame(), cell));
  }

  /** What a sensor's neighbours suggest, beside what it read. */
  static Subject sensor(FieldBoard field, String id) {
    Optional<SensorReading> last = field.sensors().get(id).map(SensorList::position);
    return new Subject(
        new PastWindows.Parts(Set.of(), Set.of(), true),
        results ->
            results
                .frame()
                .readings()
                .flatMap(
                    window -> {
                      SensorReading own = SensorReading.of(window).get(id);
                      return Optional.ofNullable(own)
                          .or(() -> last)
                          .map(position -> estimate(results, window, position, own));
                    }));
  }

  private static PlaceEstimate estimate(
      WindowResults results, Readings window, SensorReading position, @Nullable SensorReading own) {
    NeighbourCheck.Suggestion expected = new NeighbourCheck(results).at(position.x(), position.y());
    return new PlaceEstimate(
        window.windowStart(),
        window.windowEnd(),
        window.isFinal(),
        expected.value(),
        expected.variance(),
        expected.value(),
        true,
        expected.lower(),
        expected.upper(),
        true,
        List.of(),
        null,
        window.revision(),
        own);
  }
}
