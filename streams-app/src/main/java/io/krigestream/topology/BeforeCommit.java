package io.krigestream.topology;

import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a processor forward what it holds, inside the transaction that is about to commit.
 *
 * <p>Kafka Streams has no public call for that. It does flush each caching store first, which is
 * how a table forwards its updates, so this poses as one. It stores nothing and has no changelog.
 */
final class BeforeCommit implements StateStore, CachedStateStore<Void, Void> {
  static final String STORE = "before-commit";

  private Runnable action = () -> {};
  private boolean open;

  static StoreBuilder<BeforeCommit> builder() {
    return new Builder();
  }

  /** Sets the action of the processor that is being initialised, in place of any earlier one. */
  static void run(ProcessorContext<?, ?> context, Runnable action) {
    InternalProcessorContext<?, ?> task = (InternalProcessorContext<?, ?>) context;
    ProcessorNode<?, ?, ?, ?> processor = task.currentNode();
    BeforeCommit store = context.getStateStore(STORE);
    store.action =
        () -> {
          // Records are forwarded to the children of the current node, and a commit has none.
          ProcessorNode<?, ?, ?, ?> current = task.currentNode();
          task.setCurrentNode(processor);
          try {
            action.run();
          } finally {
            task.setCurrentNode(current);
          }
        };
  }

  @Override
  public void flushCache() {
    action.run();
  }

  @Override
  public void clearCache() {
    // The processor drops what it holds when it is started again.
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean oldValues) {
    return false;
  }

  @Override
  public String name() {
    return STORE;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    action = () -> {};
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  private static final class Builder implements StoreBuilder<BeforeCommit> {
    @Override
    public BeforeCommit build() {
      return new BeforeCommit();
    }

    @Override
    public String name() {
      return STORE;
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public Builder withCachingEnabled() {
      return this;
    }

    @Override
    public Builder withCachingDisabled() {
      return this;
    }

    @Override
    public Builder withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public Builder withLoggingDisabled() {
      return this;
    }
  }
}
