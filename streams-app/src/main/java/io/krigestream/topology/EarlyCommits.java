package io.krigestream.topology;

import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Commits a stage's finished work ahead of {@code commit.interval.ms}, since nothing downstream
 * sees it until then. All of the stage's tasks in an instance share one ration of such commits,
 * which is half the rate of the regular ones.
 */
final class EarlyCommits {
  private long next = Long.MIN_VALUE;
  private int working;

  /** Asks for a commit, unless the ration is spent. */
  synchronized void request(ProcessorContext<?, ?> context) {
    long now = context.currentSystemTimeMs();
    if (now >= next) {
      Object interval = context.appConfigs().get(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG);
      long spacing = 2 * Long.parseLong(String.valueOf(interval).strip());
      // One may be saved up, for updates that come unevenly.
      next = Math.max(next, now - spacing) + spacing;
      context.commit();
    }
  }

  /** Notes that a task has taken up work. */
  synchronized void started() {
    working++;
  }

  /** Notes that a task has no more work, and tells whether it was the last that had some. */
  synchronized boolean stopped() {
    return --working == 0;
  }
}
