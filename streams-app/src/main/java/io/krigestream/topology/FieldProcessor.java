package io.krigestream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.krigestream.field.Field;
import io.krigestream.kafka.Topics;
import io.krigestream.reading.Parsed.Refused;
import io.krigestream.reading.Reason;
import io.krigestream.settings.FieldConfig;
import io.krigestream.wire.FieldMessage;
import io.krigestream.wire.FieldPack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Runs the fields of one partition. A field is taken up at its first message, which the ingest
 * stage's progress reports make sure comes soon after a restart.
 */
final class FieldProcessor extends Stage {
  static final String STORE = Topics.WINDOWS;

  /** Closing a window holds its readings in memory, at about three times their stored size. */
  private static final long MAX_WINDOW_BYTES = Runtime.getRuntime().maxMemory() / 8;

  private final Resources resources;
  private final EarlyCommits commits;
  private final Map<String, Field> fields = new HashMap<>();

  FieldProcessor(Resources resources, EarlyCommits commits) {
    this.commits = commits;
    this.resources = resources;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    String name = new String(record.key(), UTF_8);
    List<FieldPack.Entry> pack = FieldPack.decode(record.value(), record.timestamp());
    Field field = fields.computeIfAbsent(name, this::takeUp);
    if (field != null) {
      field.accept(pack, context().currentSystemTimeMs());
      wake();
    } else {
      pack.forEach(entry -> acceptForAbsent(name, entry.message()));
    }
  }

  private void acceptForAbsent(String name, FieldMessage message) {
    if (message instanceof FieldMessage.Arrived arrived) {
      String why =
          "the field " + name + " is not in the configuration of the instance that holds it";
      Refused refusal = new Refused(name, Reason.UNKNOWN_FIELD, why);
      arrived.origin().reject(List.of(refusal), this);
      resources.metrics().rejected(refusal);
    } else if (message instanceof FieldMessage.Retuned retuned) {
      Field.retuneAbsent(name, store(), retuned);
    }
  }

  @Override
  boolean step(long now) {
    long before = passed();
    boolean busy = false;
    for (Field field : fields.values()) {
      busy |= field.step(now);
    }
    if (passed() > before) {
      commits.request(context());
    }
    return busy;
  }

  @Override
  void release() {
    fields.values().forEach(Field::close);
    fields.clear();
  }

  private ChangeloggedStore store() {
    return new ChangeloggedStore(context().getStateStore(STORE));
  }

  private @Nullable Field takeUp(String name) {
    for (FieldConfig field : resources.config().fields()) {
      if (field.name().equals(name)) {
        Field.Host host =
            new Field.Host(
                store(),
                resources.fieldWorkers(),
                resources.metrics().field(name),
                this,
                MAX_WINDOW_BYTES);
        return new Field(
            field,
            new Topics(resources.config()).inputs(field),
            host,
            context().currentSystemTimeMs());
      }
    }
    return null;
  }
}
