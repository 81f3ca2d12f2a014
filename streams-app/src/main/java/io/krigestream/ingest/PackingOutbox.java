package io.krigestream.ingest;

import io.krigestream.output.Outbox;
import io.krigestream.schemas.Topic;
import io.krigestream.wire.FieldPack;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gathers each field's messages into packs. Readings, progress reports and settings all pass
 * through here, and so keep their order. The packs are in memory only, so the owner must {@link
 * #flush} before each commit, and {@link #discard} when a transaction is aborted.
 */
public final class PackingOutbox implements Outbox {
  /** Larger packs save little more, and one is a single step for the field's thread. */
  static final int PACK_BYTES = 60_000;

  private final Outbox next;
  private final LongSupplier wallClock;
  private final Map<String, FieldPack> packs = new LinkedHashMap<>();

  public PackingOutbox(Outbox next, LongSupplier wallClock) {
    this.next = next;
    this.wallClock = wallClock;
  }

  @Override
  public void publish(Topic topic, byte @Nullable [] key, byte @Nullable [] value) {
    next.publish(topic, key, value);
  }

  @Override
  public void pass(String field, byte[] message) {
    FieldPack held = packs.get(field);
    if (held != null && held.size() + message.length > PACK_BYTES) {
      packs.remove(field);
      next.pass(field, held.encode());
    }
    if (message.length > PACK_BYTES) {
      // It may be as large as a record can be, with no room for a pack's framing.
      next.pass(field, message);
    } else {
      packs.computeIfAbsent(field, unused -> new FieldPack()).add(message, wallClock.getAsLong());
    }
  }

  /** Hands on all that is held. */
  public void flush() {
    packs.forEach((field, pack) -> next.pass(field, pack.encode()));
    packs.clear();
  }

  /** Forgets all that is held, since its input will be read again. */
  public void discard() {
    packs.clear();
  }
}
