package io.krigestream.testing;

import io.krigestream.config.ConfigFile;
import io.krigestream.topology.Service;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.awaitility.Awaitility;

/** The whole service in this process, on the shared test broker. */
public final class RunningService extends Deployment {
  private Service service;

  private RunningService(Path directory, int partitions, String fields) {
    super(directory, TestKafka.bootstrapServers(), partitions, fields);
  }

  /** Starts with two partitions, given the YAML from {@code fields:} on, and waits until ready. */
  public static RunningService start(Path directory, String fields) {
    return start(directory, 2, fields);
  }

  public static RunningService start(Path directory, int partitions, String fields) {
    RunningService running = new RunningService(directory, partitions, fields);
    running.restart(fields);
    return running;
  }

  /** Stops the service if it runs, and starts it on the same state with these fields. */
  public void restart(String fields) {
    stop();
    Service started = new Service(ConfigFile.load(writeConfig("config", fields)));
    service = started;
    Awaitility.await("readiness").atMost(PATIENCE).until(started::ready);
  }

  public void stop() {
    if (service != null) {
      service.close();
      service = null;
    }
  }

  public Service service() {
    return service;
  }

  /** The address of a path, such as {@code /metrics}. */
  public URI url(String path) {
    return URI.create("http://127.0.0.1:" + service.httpPort() + path);
  }

  public HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(url(path)).build(), HttpResponse.BodyHandlers.ofString());
  }

  @Override
  public void close() {
    stop();
    super.close();
  }
}
