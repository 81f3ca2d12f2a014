package io.krigestream.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.krigestream.output.Outbox;
import io.krigestream.schemas.Topic;
import io.krigestream.wire.FieldMessage;
import io.krigestream.wire.FieldPack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PackingOutboxTest implements Outbox {
  private final Map<String, List<FieldPack.Entry>> received = new HashMap<>();
  private final List<Integer> sizes = new ArrayList<>();
  private long now;
  private final PackingOutbox packs = new PackingOutbox(this, () -> now);

  @Test
  void eachFieldGetsItsMessagesInOrderWithTheirTimesInRecordsThatFit() {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, List<String>> sent = new HashMap<>();
    for (now = 0; now < 3000; now++) {
      String field = "f" + random.nextInt(3);
      int bytes = random.nextInt(300) == 0 ? MAX_VALUE_BYTES - 7 : 8 + random.nextInt(2000);
      byte[] payload = ByteBuffer.allocate(bytes).putLong(now).array();
      packs.pass(field, new FieldMessage.Retuned(payload).encode());
      sent.computeIfAbsent(field, unused -> new ArrayList<>()).add(now + " at " + now);
    }
    packs.flush();

    assertThat(sizes).hasSizeLessThan(100).contains(MAX_VALUE_BYTES);
    assertThat(sizes).allMatch(size -> size <= MAX_VALUE_BYTES);
    sent.forEach(
        (field, messages) ->
            assertThat(received.get(field)).map(PackingOutboxTest::describe).isEqualTo(messages));
  }

  @Test
  void whatWasFlushedOrDiscardedIsNotHandedOnAgain() {
    byte[] message = new FieldMessage.Retuned(null).encode();
    packs.pass("flushed", message);
    packs.flush();
    packs.pass("discarded", message);
    packs.discard();
    packs.flush();

    assertThat(received).containsOnlyKeys("flushed");
    assertThat(received.get("flushed")).hasSize(1);
  }

  @Override
  public void publish(Topic topic, byte[] key, byte[] value) {
    throw new AssertionError("nothing was published");
  }

  @Override
  public void pass(String field, byte[] record) {
    sizes.add(record.length);
    received
        .computeIfAbsent(field, unused -> new ArrayList<>())
        .addAll(FieldPack.decode(record, now));
  }

  private static String describe(FieldPack.Entry entry) {
    byte[] payload = ((FieldMessage.Retuned) entry.message()).tuning();
    return ByteBuffer.wrap(payload).getLong() + " at " + entry.receivedAt();
  }
}
