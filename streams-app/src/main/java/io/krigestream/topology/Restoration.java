package io.krigestream.topology;

import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Tells the supervisor that a long restoration is moving, and so is not stuck. */
record Restoration(Supervisor supervisor) implements StateRestoreListener {
  @Override
  public void onRestoreStart(TopicPartition changelog, String store, long from, long to) {
    supervisor.restored(System.currentTimeMillis());
  }

  @Override
  public void onBatchRestored(TopicPartition changelog, String store, long offset, long count) {
    if (count > 0) {
      supervisor.restored(System.currentTimeMillis());
    }
  }

  @Override
  public void onRestoreEnd(TopicPartition changelog, String store, long count) {
    supervisor.restored(System.currentTimeMillis());
  }
}
