package io.krigestream.web;

import io.krigestream.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the board from the brokers. Merely fetching large maps would take a good part of the time
 * that it takes to make them, so their topics are followed only while somebody looks.
 */
final class OnDemandFeed implements Feed {
  /** Maps of fewer numbers than this, over all fields, are always followed. */
  static final double SMALL_MAPS = 500_000;

  private static final Duration LINGER = Duration.ofMinutes(5);
  private static final Duration CATCH_UP = Duration.ofSeconds(10);

  private final Board board;
  private final String prefix;
  private final Map<String, Object> kafka;
  private final boolean onDemand;
  private final BoardFeed always;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "dashboard-timer");
            thread.setDaemon(true);
            return thread;
          });
  private @Nullable BoardFeed maps;
  private Instant lastLook = Instant.MIN;
  private Instant caughtUpBy = Instant.MIN;

  OnDemandFeed(Board board, String prefix, Map<String, Object> kafka, boolean onDemand) {
    this.board = board;
    this.prefix = prefix;
    this.kafka = kafka;
    this.onDemand = onDemand;
    Set<Topic> topics = EnumSet.copyOf(Board.TOPICS);
    if (onDemand) {
      topics.removeAll(MapPart.TOPICS);
    }
    always = new BoardFeed(board, topics, prefix, kafka);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The check repeats until the timer is stopped.
  void start() {
    always.start();
    if (onDemand) {
      timer.scheduleWithFixedDelay(() -> restIfUnwatched(Instant.now()), 1, 1, TimeUnit.MINUTES);
    }
  }

  @Override
  public boolean connected() {
    return always.connected();
  }

  @Override
  public void attend() {
    BoardFeed following;
    Duration patience;
    synchronized (this) {
      if (!onDemand || timer.isShutdown()) {
        return;
      }
      lastLook = Instant.now();
      if (maps == null) {
        board.expectGap();
        maps = new BoardFeed(board, MapPart.TOPICS, prefix, kafka);
        maps.start();
        caughtUpBy = lastLook.plus(CATCH_UP);
      }
      following = maps;
      patience = Duration.between(lastLook, caughtUpBy);
    }
    following.awaitBackfill(patience);
  }

  /** Stops following the maps if nobody has looked for a while. */
  synchronized void restIfUnwatched(Instant now) {
    if (maps != null && now.isAfter(lastLook.plus(LINGER))) {
      maps.close();
      maps = null;
    }
  }

  @Override
  public TopicLog log() {
    return new BrokerLog(prefix, kafka);
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
    restIfUnwatched(Instant.MAX);
    always.close();
  }
}
