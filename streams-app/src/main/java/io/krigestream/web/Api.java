package io.krigestream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import io.krigestream.export.Csv;
import io.krigestream.export.Features;
import io.krigestream.export.GeoTiff;
import io.krigestream.export.Png;
import io.krigestream.export.TiledRaster;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Model;
import io.krigestream.schemas.Prediction;
import io.krigestream.schemas.Quality;
import io.krigestream.schemas.Readings;
import io.krigestream.schemas.Surface;
import io.krigestream.settings.Config;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The read-only routes under {@code /api/v1}. {@code openapi.json} describes each of them. */
final class Api {
  static final String ROOT = "/api/v1";

  private static final String NO_OUTLINES = "{\"type\":\"FeatureCollection\",\"features\":[]}";

  /** Bounds the memory and processor time that downloads can take from the kriging. */
  private final Semaphore downloads = new Semaphore(2, true);

  private final Responses outbox = new Responses(64 << 20);
  private final Board board;
  private final Catalogue catalogue;
  private final Events events;
  private final Feed feed;
  private final Archive archive;

  private interface Download {
    void write(Query query, OutputStream out) throws IOException;
  }

  Api(Board board, Config.Http http, Events events, Feed feed, Archive archive) {
    this.feed = feed;
    this.archive = archive;
    this.board = board;
    this.catalogue = Catalogue.of(board, http);
    this.events = events;
  }

  /** Each path's handler. */
  Map<String, Handler> routes() {
    Map<String, Handler> routes = new LinkedHashMap<>();
    routes.put(ROOT + "/fields", request -> reply(request, catalogue));
    routes.put(ROOT + "/events", events::serve);

    String field = ROOT + "/fields/{field}";
    routes.put(field, json(query -> FieldStatus.of(query, System.currentTimeMillis())));
    routes.put(field + "/value", json(Api::value));
    routes.put(field + "/history", json(Query::history));
    routes.put(field + "/predictions", json(query -> query.frame().predictions(query.limit())));
    routes.put(field + "/readings", json(Api::readings));
    routes.put(field + "/model", json(Api::model));
    routes.put(field + "/models", json(Api::models));
    routes.put(field + "/variogram", json(query -> VariogramPlot.of(model(query))));
    routes.put(field + "/quality", json(Api::quality));
    routes.put(field + "/alerts", json(Api::alerts));
    routes.put(field + "/health", json(Api::health));
    routes.put(field + "/sensors", json(Api::sensors));
    routes.put(field + "/rejected", json(query -> query.field().rejects().all()));
    routes.put(field + "/outlines", this::outlines);
    routes.put(field + "/surface.png", download("image/png", Api::png));
    routes.put(field + "/surface.tif", download("image/tiff", Api::geoTiff));
    routes.put(
        field + "/predictions.csv", download("text/csv; charset=utf-8", Api::predictionsCsv));
    routes.put(field + "/readings.csv", download("text/csv; charset=utf-8", Api::readingsCsv));
    routes.put(field + "/health.csv", download("text/csv; charset=utf-8", Api::healthCsv));
    return routes;
  }

  private Query query(Context request) {
    feed.attend();
    return Query.of(board, archive, request);
  }

  private void reply(Context request, Object body) throws IOException {
    outbox.send(request, ContentType.JSON, Json.write(body));
  }

  private Handler json(Function<Query, Object> answer) {
    return request -> reply(request, answer.apply(query(request)));
  }

  /** The body is made before it is sent, so that a slow client does not hold up the others. */
  private Handler download(String type, Download download) {
    return request -> {
      Query query = query(request);
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      if (!downloads.tryAcquire(20, TimeUnit.SECONDS)) {
        throw new ServiceUnavailableResponse("too many downloads at once; try again");
      }
      try {
        download.write(query, body);
      } finally {
        downloads.release();
      }
      Integer revision = query.frame().revision();
      if (revision != null) {
        request.header("Krigestream-Revision", revision.toString());
      }
      outbox.send(request, type, body.toByteArray());
    };
  }

  private static PlaceEstimate value(Query query) {
    return query.subject().estimate().apply(query.results()).orElseThrow(Api::nothingYet);
  }

  private static List<Quality> quality(Query query) {
    return query.page().map(Archive.Page::quality).orElseGet(query.field().quality()::all);
  }

  private static List<Model> models(Query query) {
    return query
        .page()
        .<List<Model>>map(page -> List.copyOf(page.models().values()))
        .orElseGet(query.field().models()::all);
  }

  /** An open window lacks those who have yet to report, so by default it is the last closed one. */
  private static SensorRows.Page sensors(Query query) {
    FieldBoard field = query.field();
    Map.Entry<TimeSpan, MapFrame> last = field.history().whole().lastEntry();
    WindowResults results =
        query.time().isPresent() || last == null ? query.results() : field.results(last.getValue());
    return field.rows().page(results, query.rows());
  }

  private static Readings readings(Query query) {
    return query.frame().readings().orElseThrow(Api::nothingYet);
  }

  /** The last model that was fitted at or before the window. */
  private static Model model(Query query) {
    Instant time = query.time().orElse(Instant.MAX);
    List<Model> kept = query.field().models().all();
    boolean isKept = !kept.isEmpty() && !kept.get(0).windowStart().isAfter(time);
    return (isKept ? kept : models(query))
        .stream()
            .filter(model -> !model.windowStart().isAfter(time))
            .reduce((earlier, later) -> later)
            .orElseThrow(
                () -> new NotFoundResponse("no model yet; the first comes when a window closes"));
  }

  private static AlertLog.Summary alerts(Query query) {
    return query.field().alerts().summary(query.field().thresholds());
  }

  private static SensorList.Summary health(Query query) {
    return query.field().sensors().summary(query.state(), query.limit());
  }

  private void outlines(Context request) throws IOException {
    String outlines = query(request).field().config().targets().outlines();
    byte[] json = Objects.requireNonNullElse(outlines, NO_OUTLINES).getBytes(UTF_8);
    outbox.send(request, "application/geo+json", json);
  }

  private static void png(Query query, OutputStream out) throws IOException {
    Surface.Grid grid = query.grid();
    MapFrame.Tiles tiles = query.frame().tiles();
    query.request().header("Krigestream-Behind", String.valueOf(tiles.behind().size()));
    Png.write(
        new TiledRaster(grid, tiles.all()),
        MapLayer.hatched(
            query.band(), query.flag("hatch") ? tiles.behind() : Set.of(), grid.columns()),
        query.layer().palette(query.field().quantity(), query.dark()),
        query.scale(),
        out);
  }

  private static void geoTiff(Query query, OutputStream out) throws IOException {
    GeoTiff.write(new TiledRaster(query.grid(), query.frame().tiles().all()), out);
  }

  private static void predictionsCsv(Query query, OutputStream out) throws IOException {
    List<Prediction> predictions = query.frame().predictions(Integer.MAX_VALUE);
    Csv.write(Features.ofPredictions(predictions, query.field().layout().lonLat()), out);
  }

  private static void readingsCsv(Query query, OutputStream out) throws IOException {
    Csv.write(Features.ofReadings(readings(query), query.field().layout().lonLat()), out);
  }

  private static void healthCsv(Query query, OutputStream out) throws IOException {
    Csv.write(health(query).sensors(), query.field().layout().lonLat(), out);
  }

  private static NotFoundResponse nothingYet() {
    return new NotFoundResponse("nothing has been published for that yet");
  }
}
