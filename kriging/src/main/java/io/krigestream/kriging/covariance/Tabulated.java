package io.krigestream.kriging.covariance;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleFunction;

/** A costly correlation, read from tables that all users of the same family and shape share. */
final class Tabulated implements Correlation {
  private static final int KEPT = 64;

  private record Key(Family family, double shape) {}

  private static final Map<Key, Tabulated> RECENT = new LinkedHashMap<>(2 * KEPT, 0.75f, true);

  private final OctaveTable value;
  private final OctaveTable logSlope;
  private final OctaveTable shapeSlope;

  private Tabulated(Correlation exact) {
    value = new OctaveTable(exact::value);
    logSlope = new OctaveTable(exact::logSlope);
    shapeSlope = new OctaveTable(exact::shapeSlope);
  }

  static synchronized Tabulated of(Family family, double shape, DoubleFunction<Correlation> exact) {
    Tabulated tables =
        RECENT.computeIfAbsent(new Key(family, shape), key -> new Tabulated(exact.apply(shape)));
    if (RECENT.size() > KEPT) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return tables;
  }

  @Override
  public double value(double u) {
    return value.at(u);
  }

  @Override
  public double logSlope(double u) {
    return logSlope.at(u);
  }

  @Override
  public double shapeSlope(double u) {
    return shapeSlope.at(u);
  }
}
