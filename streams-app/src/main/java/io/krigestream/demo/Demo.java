package io.krigestream.demo;

import io.krigestream.concurrent.Threads;
import io.krigestream.config.ConfigFile;
import io.krigestream.input.file.ReadingFile;
import io.krigestream.kafka.Publisher;
import io.krigestream.kafka.Replay;
import io.krigestream.kafka.TopicReader;
import io.krigestream.settings.Config;
import io.krigestream.topology.Service;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Feeds a running service with the demo's readings, and narrates what comes out of its topics. */
public final class Demo implements AutoCloseable {
  private final Config config;
  private final Service service;
  private final PrintWriter out;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.daemons("demo"));

  private List<Future<?>> replays = List.of();

  public Demo(Config config, Service service, PrintWriter out) {
    this.config = config;
    this.service = service;
    this.out = out;
  }

  /** Starts the replays, at {@code speed} times real time and each one's own pace. */
  public void start(List<Recording> recordings, double speed) {
    recordings.forEach(recording -> out.println(recording.introduction()));
    out.flush();
    replays = recordings.stream().<Future<?>>map(each -> play(() -> replay(each, speed))).toList();
    var unused = play(this::narrate);
  }

  @Override
  public void close() {
    // Only the replays are interrupted, since an interrupted consumer cannot close cleanly.
    threads.shutdown();
    replays.forEach(replay -> replay.cancel(true));
    try {
      threads.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void replay(Recording recording, double speed) {
    // The file names no field, so its rows would go to every field that is read with it.
    Config field = ConfigFile.load(recording.config(), Map.of());
    try (ReadingFile file = ReadingFile.open(recording.readings(), field, out);
        Publisher publisher = new Publisher(config, service.clients())) {
      new Replay(file, publisher, speed * recording.pace()).run();
    }
    out.println(recording.ending() + " The service keeps running until Ctrl-C.");
    out.flush();
  }

  private void narrate() {
    Narrator narrator = new Narrator(config, out);
    try (TopicReader reader = new TopicReader(service.clients(), narrator.topics())) {
      while (!threads.isShutdown()) {
        reader.poll(
            Duration.ofMillis(200), record -> narrator.tell(record.topic(), record.value()));
      }
    }
  }

  /** A part that fails ends the demo, unless it was only interrupted by the demo's own end. */
  private Future<?> play(Runnable part) {
    return threads.submit(
        () -> {
          try {
            part.run();
          } catch (RuntimeException e) {
            if (!threads.isShutdown()) {
              service.failure().complete("the demo failed: " + e);
            }
          }
        });
  }
}
