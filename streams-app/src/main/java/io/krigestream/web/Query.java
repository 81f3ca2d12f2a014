package io.krigestream.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.krigestream.export.ColourScale;
import io.krigestream.export.TiledRaster;
import io.krigestream.export.WindowTime;
import io.krigestream.kriging.model.Method;
import io.krigestream.schemas.Surface;
import io.krigestream.text.Words;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request about one field, with its parameters checked. */
record Query(FieldBoard field, Archive archive, Context request) {
  private static final int MOST_ROWS = 1000;

  /** About 30,000 years, beyond which sums of milliseconds could overflow. */
  private static final long FARTHEST_SECONDS = 1_000_000_000_000L;

  static Query of(Board board, Archive archive, Context request) {
    String name = request.pathParam("field");
    FieldBoard field =
        board.field(name).orElseThrow(() -> new NotFoundResponse("there is no field " + name));
    field.settle(System.currentTimeMillis());
    return new Query(field, archive, request);
  }

  /** The closed window that {@code window} names, or else the live state. */
  WindowResults results() {
    Instant time = time().orElse(null);
    if (time == null) {
      return field.results(field.live());
    }
    return kept(time)
        .map(field::results)
        .or(() -> old(time))
        .orElseThrow(
            () -> new NotFoundResponse("no window that the topics still hold has " + time));
  }

  MapFrame frame() {
    return results().frame();
  }

  private Optional<MapFrame> kept(Instant time) {
    return field.history().whole().descendingMap().entrySet().stream()
        .filter(entry -> entry.getKey().holds(time))
        .findFirst()
        .map(Map.Entry::getValue);
  }

  /** The window that holds a time before the kept ones, from the topics. */
  Optional<WindowResults> old(Instant time) {
    return time.isBefore(firstKept()) ? archive.window(field, time) : Optional.empty();
  }

  /** The windows around {@code window}, if that lies before the kept ones. */
  Optional<Archive.Page> page() {
    return time().filter(time -> time.isBefore(firstKept())).map(time -> archive.page(field, time));
  }

  private Instant firstKept() {
    NavigableMap<TimeSpan, MapFrame> kept = field.history().whole();
    return kept.isEmpty() ? Instant.MAX : kept.firstKey().windowStart();
  }

  Optional<Instant> time() {
    return time("window");
  }

  private Optional<Instant> time(String name) {
    String text = request.queryParam(name);
    if (text == null) {
      return Optional.empty();
    }
    try {
      Instant time = WindowTime.parse(text, field.config().window().timeline());
      if (Math.abs(time.getEpochSecond()) > FARTHEST_SECONDS) {
        throw new BadRequestResponse(name + " is too far from the present: " + text);
      }
      return Optional.of(time);
    } catch (IllegalArgumentException | ArithmeticException problem) {
      throw new BadRequestResponse(String.valueOf(problem.getMessage()));
    }
  }

  /** The subject in the windows that start from {@code from} to {@code to}, or in the kept ones. */
  List<PlaceEstimate> history() {
    Subject subject = subject();
    NavigableMap<TimeSpan, MapFrame> kept = field.history().whole();
    Instant firstKept = kept.isEmpty() ? Instant.now() : kept.firstKey().windowStart();
    Instant to = time("to").orElse(Instant.MAX);
    Instant from = time("from").orElse(firstKept);
    if (time("from").isPresent() && from.isAfter(to)) {
      throw new BadRequestResponse("from must not be after to");
    }
    List<PlaceEstimate> history = new ArrayList<>();
    if (from.isBefore(firstKept)) {
      history.addAll(
          archive.history(
              field, subject, from, Collections.min(List.of(to, firstKept.minusMillis(1)))));
    }
    kept.forEach(
        (window, frame) -> {
          if (!window.windowStart().isBefore(from) && !window.windowStart().isAfter(to)) {
            subject.estimate().apply(field.results(frame)).ifPresent(history::add);
          }
        });
    return history;
  }

  /** The named {@code sensor} or {@code target}, or else the cell at the position. */
  Subject subject() {
    String sensor = request.queryParam("sensor");
    if (sensor != null) {
      return Subject.sensor(field, sensor);
    }
    double level = field.level();
    List<Double> thresholds = threshold().map(List::of).orElseGet(field::thresholds);
    Function<WindowResults, Lookup> lookup =
        results -> new Lookup(results.approximation(), level, thresholds);
    String target = request.queryParam("target");
    if (target != null) {
      if (!field.layout().places().contains(target)) {
        throw new NotFoundResponse("there is no target " + target);
      }
      return Subject.place(target, lookup);
    }
    boolean lonLat = field.layout().lonLat();
    Optional<Double> x = number(lonLat ? "lon" : "x");
    Optional<Double> y = number(lonLat ? "lat" : "y");
    if (x.isEmpty() || y.isEmpty()) {
      throw new BadRequestResponse("give target, or " + (lonLat ? "lon and lat" : "x and y"));
    }
    TargetLayout.Cell cell =
        field
            .layout()
            .cellAt(x.get(), y.get())
            .orElseThrow(() -> new NotFoundResponse("the field has no cell at that position"));
    return Subject.cell(cell, lookup);
  }

  Surface.Grid grid() {
    Surface.Grid grid = field.layout().grid();
    if (grid == null) {
      throw new NotFoundResponse("the field has no grid");
    }
    return grid;
  }

  /** Whether the colours are for a dark page. */
  boolean dark() {
    return flag("dark");
  }

  boolean flag(String name) {
    String text = Objects.requireNonNullElse(request.queryParam(name), "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new BadRequestResponse(name + " must be true or false, not " + text);
    }
    return text.equals("true");
  }

  /** The rows of the list of sensors that are asked for. */
  SensorRows.Choice rows() {
    String exact = request.queryParam("sensor");
    String part =
        Objects.requireNonNullElse(request.queryParam("search"), "").toLowerCase(Locale.ROOT);
    String sort = Objects.requireNonNullElse(request.queryParam("sort"), "state");
    SensorRows.Order order =
        Arrays.stream(SensorRows.Order.values())
            .filter(known -> Words.of(known).equals(sort))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadRequestResponse(
                        "sort must be state, sensor, seen, value or departure, not " + sort));
    double offset = number("offset").orElse(0.0);
    if (offset < 0 || offset != Math.rint(offset)) {
      throw new BadRequestResponse("offset must be a whole number from 0");
    }
    return new SensorRows.Choice(
        name -> exact == null ? name.toLowerCase(Locale.ROOT).contains(part) : name.equals(exact),
        order.comparator(flag("reverse")),
        (int) offset,
        Math.min(limit(), MOST_ROWS));
  }

  MapLayer layer() {
    String code = Objects.requireNonNullElse(request.queryParam("layer"), MapLayer.VALUE.code());
    return Arrays.stream(MapLayer.values())
        .filter(layer -> layer.code().equals(code))
        .findFirst()
        .orElseThrow(
            () ->
                new BadRequestResponse(
                    "layer must be value, deviation or exceedance, not " + code));
  }

  TiledRaster.Band band() {
    Optional<Double> threshold = threshold().or(() -> field.thresholds().stream().findFirst());
    if (layer() == MapLayer.EXCEEDANCE && threshold.isEmpty()) {
      throw new BadRequestResponse("the field names no threshold, so give one as threshold");
    }
    return layer().band(results(), threshold.orElse(Double.NaN));
  }

  ColourScale scale() {
    try {
      return new ColourScale(
          number("min").orElseGet(() -> usualScale().min()),
          number("max").orElseGet(() -> usualScale().max()));
    } catch (IllegalArgumentException problem) {
      throw new BadRequestResponse(String.valueOf(problem.getMessage()));
    }
  }

  private ColourScale usualScale() {
    return field.scale(layer(), time().flatMap(this::old).map(WindowResults::frame).orElse(null));
  }

  /** The state of health that is asked for, or null for any. */
  @Nullable String state() {
    String state = request.queryParam("state");
    if (state != null && !SensorList.isState(state)) {
      throw new BadRequestResponse(
          "state must be ok, silent, stuck, noisy, drifting, outlier or clock, not " + state);
    }
    return state;
  }

  int limit() {
    double limit = number("limit").orElse((double) Integer.MAX_VALUE);
    if (limit < 1 || limit != Math.rint(limit)) {
      throw new BadRequestResponse("limit must be a whole number above 0");
    }
    return (int) limit;
  }

  private Optional<Double> threshold() {
    Optional<Double> threshold = number("threshold");
    if (field.quantity() == Method.Quantity.DIRECTION
        && (threshold.isPresent()
            || MapLayer.EXCEEDANCE.code().equals(request.queryParam("layer")))) {
      throw new BadRequestResponse("no direction is above another, so none exceeds a threshold");
    }
    return threshold;
  }

  private Optional<Double> number(String name) {
    String text = request.queryParam(name);
    if (text == null) {
      return Optional.empty();
    }
    String complaint = name + " must be a number, not " + text;
    try {
      double number = new BigDecimal(text).doubleValue();
      if (Double.isInfinite(number)) {
        throw new BadRequestResponse(complaint);
      }
      return Optional.of(number);
    } catch (NumberFormatException problem) {
      throw new BadRequestResponse(complaint);
    }
  }
}
