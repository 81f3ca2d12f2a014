package io.krigestream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import io.krigestream.schemas.Json;
import io.krigestream.schemas.Topic;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Server-sent events that say what has changed, and leave it to the client to fetch what it wants.
 * Nothing is queued: each client's thread compares counters, so a slow client just gets fewer
 * events, and one that has stalled is dropped by the server's idle timeout.
 */
final class Events implements AutoCloseable {
  static final int MOST_CLIENTS = 128;

  private static final long TICK_MILLIS = 100;
  private static final int TICKS_PER_HEARTBEAT = 30;

  /** The topics, without their prefix, that have new records for a field. */
  record Change(String field, List<String> topics) {}

  /** Whether this instance can reach Kafka. */
  record Heartbeat(boolean connected) {}

  private final Board board;
  private final Feed feed;
  private final Semaphore places = new Semaphore(MOST_CLIENTS);
  private final CountDownLatch closed = new CountDownLatch(1);

  Events(Board board, Feed feed) {
    this.board = board;
    this.feed = feed;
  }

  /** Streams until the client leaves or the server stops. */
  void serve(Context request) {
    if (!places.tryAcquire()) {
      throw new ServiceUnavailableResponse(
          "this instance already streams events to " + MOST_CLIENTS + " clients");
    }
    try {
      request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      stream(request.res().getOutputStream());
    } catch (IOException gone) {
      // This is how a client leaves.
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  private void stream(OutputStream out) throws IOException, InterruptedException {
    Map<FieldBoard, Map<Topic, Long>> told = new HashMap<>();
    board.fields().forEach(field -> changed(field, told));
    long tick = 0;
    do {
      if (tick++ % TICKS_PER_HEARTBEAT == 0) {
        send("heartbeat", new Heartbeat(feed.connected()), out);
        feed.attend();
      }
      for (FieldBoard field : board.fields()) {
        field.settle(System.currentTimeMillis());
        List<String> topics = changed(field, told);
        if (!topics.isEmpty()) {
          send("change", new Change(field.config().name(), topics), out);
        }
      }
    } while (!closed.await(TICK_MILLIS, TimeUnit.MILLISECONDS));
  }

  /** The topics whose counters have moved since the last call. */
  private static List<String> changed(FieldBoard field, Map<FieldBoard, Map<Topic, Long>> told) {
    Map<Topic, Long> counters = told.computeIfAbsent(field, key -> new EnumMap<>(Topic.class));
    List<String> topics = new ArrayList<>();
    for (Topic topic : Board.TOPICS) {
      Long count = field.changes(topic).get();
      if (!count.equals(counters.put(topic, count))) {
        topics.add(topic.name(""));
      }
    }
    return topics;
  }

  private static void send(String event, Object data, OutputStream out) throws IOException {
    String json = new String(Json.write(data), UTF_8);
    out.write(("event: " + event + "\ndata: " + json + "\n\n").getBytes(UTF_8));
    out.flush();
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
