package io.krigestream.field;

import io.krigestream.config.FieldConfig;
import io.krigestream.kriging.space.Sample;
import io.krigestream.output.Outbox;
import io.krigestream.store.StoredJson;
import io.krigestream.targets.Tile;
import io.krigestream.tile.Brief;
import io.krigestream.tile.TileWork;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** A window's messages to its tiles, encoded ahead so that the stream thread only passes them. */
record Dispatch(List<Message> messages) {
  record Message(String key, byte[] value) {}

  /**
   * Encodes each tile's neighbourhood.
   *
   * @param wanted given a tile's key and its encoded work, whether to send it
   */
  static Dispatch of(
      FieldConfig field,
      Brief brief,
      Function<Tile, Sample> sensors,
      long waitingSince,
      BiPredicate<String, byte[]> wanted) {

    byte[] storedBrief = StoredJson.write(brief);
    List<Message> messages = new ArrayList<>();
    for (Tile tile : field.targets().tiles()) {
      String key = TileWork.key(field.name(), tile.id());
      byte[] work = TileWork.encode(storedBrief, sensors.apply(tile));
      if (wanted.test(key, work)) {
        TileWork.messages(brief, work, waitingSince)
            .forEach(part -> messages.add(new Message(key, part)));
      }
    }
    return new Dispatch(messages);
  }

  void send(Outbox outbox) {
    messages.forEach(message -> outbox.pass(message.key(), message.value()));
  }
}
