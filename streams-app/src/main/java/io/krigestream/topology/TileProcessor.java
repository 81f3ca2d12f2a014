package io.krigestream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.kafka.Topics;
import io.krigestream.tile.Tiles;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs the tiles of one partition. */
final class TileProcessor extends Stage {
  static final String STORE = Topics.NEIGHBOURHOODS;

  private final Resources resources;
  private final EarlyCommits commits;
  private @Nullable Tiles tiles;
  private boolean working;

  TileProcessor(Resources resources, EarlyCommits commits) {
    this.resources = resources;
    this.commits = commits;
  }

  @Override
  public void init(ProcessorContext<byte[], Outbound> context) {
    super.init(context);
    tiles =
        new Tiles(
            resources.config().fields(),
            new ChangeloggedStore(context.getStateStore(STORE)),
            resources.cache(),
            resources.tileWorkers(),
            resources.metrics(),
            this);
    wake();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(tiles).accept(new String(record.key(), UTF_8), record.value());
    if (!working) {
      working = true;
      commits.started();
    }
    wake();
  }

  @Override
  boolean step(long now) {
    boolean busy = Objects.requireNonNull(tiles).step(now);
    if (!busy && stopWorking()) {
      // A map is spread over the tasks, and one commit serves them all.
      commits.request(context());
    }
    return busy;
  }

  @Override
  void release() {
    stopWorking();
    if (tiles != null) {
      tiles.close();
      tiles = null;
    }
  }

  /** Tells whether that left all of the instance's tiles without work. */
  private boolean stopWorking() {
    boolean last = working && commits.stopped();
    working = false;
    return last;
  }
}
