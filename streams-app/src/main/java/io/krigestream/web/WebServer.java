package io.krigestream.web;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.krigestream.config.Config;
import io.krigestream.config.ConfigException;
import java.util.Map;

/** The service's HTTP side. */
public final class WebServer implements AutoCloseable {
  private final Javalin server;

  private WebServer(Javalin server) {
    this.server = server;
  }

  /**
   * Starts serving.
   *
   * @throws ConfigException if the host and port cannot be listened on
   */
  public static WebServer start(Config config, Map<String, Object> kafka, Probes probes) {
    Config.Http http = config.http();
    Javalin server =
        Javalin.create(
            javalin -> {
              javalin.startup.showJavalinBanner = false;
              javalin.startup.showOldJavalinVersionWarning = false;
              javalin.routes.get("/health/live", request -> health(request, probes.live()));
              javalin.routes.get("/health/ready", request -> health(request, probes.ready()));
              javalin.routes.get(
                  "/metrics",
                  request ->
                      request
                          .contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(probes.metrics()));
            });
    try {
      server.start(http.host(), http.port());
    } catch (io.javalin.util.JavalinBindException problem) {
      throw new ConfigException(
          "cannot listen on " + http.host() + ":" + http.port() + "; change http.port", problem);
    }
    return new WebServer(server);
  }

  private static void health(Context request, boolean up) {
    request.status(up ? 200 : 503).result(up ? "up\n" : "down\n");
  }

  /** The port that is listened on. */
  public int port() {
    return server.port();
  }

  @Override
  public void close() {
    server.stop();
  }
}
