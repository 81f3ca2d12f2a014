package io.krigestream.web;

import io.krigestream.export.TileLayers;
import io.krigestream.schemas.Prediction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Looks up single cells and places, filling in what the messages do not carry. */
record Lookup(Approximation approximation, double level, List<Double> thresholds) {
  private static final MathContext SURFACE_DIGITS = new MathContext(7);

  Optional<PlaceEstimate> place(MapFrame frame, String target) {
    return frame.prediction(target).map(this::of);
  }

  Optional<PlaceEstimate> cell(MapFrame frame, TargetLayout.Cell cell) {
    return frame
        .tile(cell.tile())
        .flatMap(
            stored -> stored.layers().map(tile -> of(stored, frame.isFinal(), tile, cell.index())));
  }

  private PlaceEstimate of(Prediction prediction) {
    Map<Double, Double> published = new HashMap<>();
    Map<Double, Prediction.Share> shares = new HashMap<>();
    if (prediction.exceedance() != null) {
      for (Prediction.Exceedance above : prediction.exceedance()) {
        published.put(above.threshold(), above.probability());
        if (above.share() != null) {
          shares.put(above.threshold(), above.share());
        }
      }
    }
    Double median = prediction.median();
    return new PlaceEstimate(
        prediction.windowStart(),
        prediction.windowEnd(),
        prediction.isFinal(),
        prediction.value(),
        prediction.variance(),
        median == null
            ? approximation.quantile(0.5, prediction.value(), prediction.variance())
            : median,
        median == null && !Double.isNaN(prediction.value()),
        prediction.lower(),
        prediction.upper(),
        false,
        exceedance(published, shares, prediction.value(), prediction.variance()),
        prediction.reason(),
        prediction.revision(),
        null);
  }

  private PlaceEstimate of(StoredTile stored, boolean isFinal, TileLayers tile, int index) {
    TimeSpan window = stored.window();
    double value = widen(tile.value()[index]);
    double variance = widen(tile.variance()[index]);
    double tail = (1 - level) / 2;
    float[] median = tile.median();
    float[] lower = tile.lower();
    float[] upper = tile.upper();
    Map<Double, Double> published = new HashMap<>();
    tile.exceedance().forEach((threshold, cells) -> published.put(threshold, widen(cells[index])));
    return new PlaceEstimate(
        window.windowStart(),
        window.windowEnd(),
        isFinal,
        value,
        variance,
        widen(median == null ? approximation.quantile(0.5, value, variance) : median[index]),
        median == null,
        widen(lower == null ? approximation.quantile(tail, value, variance) : lower[index]),
        widen(upper == null ? approximation.quantile(1 - tail, value, variance) : upper[index]),
        lower == null || upper == null,
        exceedance(published, Map.of(), value, variance),
        null,
        stored.revision(),
        null);
  }

  private List<PlaceEstimate.Exceedance> exceedance(
      Map<Double, Double> published,
      Map<Double, Prediction.Share> shares,
      double value,
      double variance) {
    List<PlaceEstimate.Exceedance> all = new ArrayList<>();
    for (double threshold : thresholds) {
      Double exact = published.get(threshold);
      double probability =
          exact == null ? widen(approximation.above(threshold, value, variance)) : exact;
      all.add(
          new PlaceEstimate.Exceedance(
              threshold, probability, exact == null, shares.get(threshold)));
    }
    return all;
  }

  /** Drops the digits that a float makes up beyond those of the surface. */
  private static double widen(double number) {
    return Double.isFinite(number)
        ? new BigDecimal(number).round(SURFACE_DIGITS).doubleValue()
        : Double.NaN;
  }
}
