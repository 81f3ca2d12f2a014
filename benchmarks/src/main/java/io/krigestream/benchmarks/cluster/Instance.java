package io.krigestream.benchmarks.cluster;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;

/**
 * One process of the service.
 *
 * @param startedAt the wall time at which it was launched
 */
public record Instance(Child process, URI dashboard, long startedAt) {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  public Instance awaitReady() {
    Wait.until("readiness", this::ready);
    return this;
  }

  public boolean ready() {
    return get("health/ready").filter(response -> response.statusCode() == 200).isPresent();
  }

  /** The sum of the series whose name and labels start with a text. */
  public double metric(String start) {
    return get("metrics")
        .orElseThrow()
        .body()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }

  public double heapBytes() {
    return metric("jvm_memory_used_bytes{area=\"heap\"");
  }

  private Optional<HttpResponse<String>> get(String path) {
    HttpRequest request =
        HttpRequest.newBuilder(dashboard.resolve(path)).timeout(Duration.ofSeconds(30)).build();
    try {
      return Optional.of(HTTP.send(request, HttpResponse.BodyHandlers.ofString()));
    } catch (IOException e) {
      if (!process.alive()) {
        throw new IllegalStateException("an instance died:\n" + process.log(), e);
      }
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }
}
