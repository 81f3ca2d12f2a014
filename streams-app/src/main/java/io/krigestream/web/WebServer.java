package io.krigestream.web;

import static java.util.Objects.requireNonNull;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.staticfiles.Location;
import io.javalin.util.JavalinException;
import io.krigestream.schemas.Json;
import io.krigestream.settings.Config;
import io.krigestream.settings.ConfigException;
import java.io.IOException;
import java.nio.channels.UnresolvedAddressException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The service's HTTP side: health checks, metrics, the API and the page. */
public final class WebServer implements AutoCloseable {
  private static final long MOST_HISTORY_BYTES = 512L << 20;
  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4";
  private static final String COASTS = "/META-INF/resources/webjars/echarts/4.1.0/map/json";

  private final Javalin server;
  private final Events events;
  private final Feed feed;
  private final Archive archive;

  /** What is wrong with a request, for a person. */
  private record Problem(String message) {}

  WebServer(Config.Http http, Board board, Feed feed, Probes probes) {
    this.feed = feed;
    events = new Events(board, feed);
    archive = new Archive(feed);
    Guard guard = new Guard(http);
    Map<String, Handler> routes =
        routes(new Api(board, http, events, feed, archive), guard, probes);
    server = Javalin.create(javalin -> configure(javalin, guard, routes));
    try {
      server.start(http.host(), http.port());
    } catch (JavalinException problem) {
      throw cannotListen(http, problem);
    }
  }

  /**
   * Starts serving, and following the output topics.
   *
   * @param kafka the settings with which clients reach the brokers
   * @throws ConfigException if the host and port cannot be listened on
   */
  public static WebServer start(Config config, Map<String, Object> kafka, Probes probes) {
    long historyBytes = Math.min(MOST_HISTORY_BYTES, Runtime.getRuntime().maxMemory() / 8);
    Board board = new Board(config.fields(), historyBytes);
    OnDemandFeed feed =
        new OnDemandFeed(
            board, config.topics().prefix(), kafka, board.weight() > OnDemandFeed.SMALL_MAPS);
    WebServer web = new WebServer(config.http(), board, feed, probes);
    feed.start();
    return web;
  }

  /** Each path's handler. All are for GET. */
  static Map<String, Handler> routes(Api api, Guard guard, Probes probes) {
    Map<String, Handler> routes = new LinkedHashMap<>();
    routes.put("/health/live", request -> health(request, probes.live()));
    routes.put("/health/ready", request -> health(request, probes.ready()));
    routes.put("/metrics", guard.protect(request -> metrics(request, probes)));
    api.routes().forEach((path, handler) -> routes.put(path, guard.protect(handler)));
    return routes;
  }

  private static void configure(JavalinConfig javalin, Guard guard, Map<String, Handler> routes) {
    javalin.startup.showJavalinBanner = false;
    javalin.startup.showOldJavalinVersionWarning = false;
    javalin.http.prefer405over404 = true;
    javalin.routes.before(guard::confine);
    routes.forEach(javalin.routes::get);
    // Left alone, Javalin answers any HEAD with 200, which would pass a failing health check.
    routes.keySet().stream()
        .filter(path -> path.startsWith("/health/"))
        .forEach(path -> javalin.routes.head(path, requireNonNull(routes.get(path))));
    javalin.routes.exception(HttpResponseException.class, WebServer::explain);
    serveFiles(javalin, "/", "/dashboard");
    serveFiles(javalin, "/leaflet", LEAFLET);
    serveFiles(javalin, "/coasts", COASTS);
    serveFiles(javalin, Api.ROOT + "/schemas", "/io/krigestream/schemas/json");
  }

  private static void serveFiles(JavalinConfig javalin, String path, String resources) {
    javalin.staticFiles.add(
        files -> {
          files.hostedPath = path;
          files.directory = resources;
          files.location = Location.CLASSPATH;
          files.headers = Map.of("Cache-Control", "no-cache");
        });
  }

  private static void explain(HttpResponseException problem, Context request) {
    byte[] json = Json.write(new Problem(String.valueOf(problem.getMessage())));
    request.status(problem.getStatus()).contentType(ContentType.JSON).result(json);
  }

  private static void health(Context request, boolean up) {
    request
        .status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .result(up ? "up\n" : "down\n");
  }

  private static void metrics(Context request, Probes probes) {
    request.contentType("text/plain; version=0.0.4; charset=utf-8").result(probes.metrics());
  }

  private static RuntimeException cannotListen(Config.Http http, JavalinException problem) {
    Throwable cause = problem;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String why;
    if (cause instanceof UnresolvedAddressException) {
      why = "unknown host";
    } else if (cause instanceof IOException) {
      why = cause.getMessage();
    } else {
      return problem;
    }
    return new ConfigException(
        "cannot listen on %s:%d (%s); change http.port or http.host"
            .formatted(http.host(), http.port(), why),
        problem);
  }

  /** The port that is listened on. */
  public int port() {
    return server.port();
  }

  @Override
  public void close() {
    events.close();
    server.stop();
    archive.close();
    feed.close();
  }
}
