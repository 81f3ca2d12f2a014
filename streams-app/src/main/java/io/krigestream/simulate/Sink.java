package io.krigestream.simulate;

import io.krigestream.kafka.Publisher;
import io.krigestream.schemas.Json;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;

/** Where simulated records go. */
public interface Sink extends Closeable, Flushable {
  void accept(String sensor, Map<String, Object> record) throws IOException;

  /** JSON Lines if the file's name says so, and otherwise CSV under the given header. */
  static Sink file(Path file, Collection<String> header) throws IOException {
    Writer out = Files.newBufferedWriter(file);
    if (file.toString().matches("(?is).*\\.(jsonl|ndjson|json)")) {
      return new TextSink(out, record -> new String(Json.write(record), StandardCharsets.UTF_8));
    }
    out.append(CSVFormat.DEFAULT.format(header.toArray())).append('\n');
    return new TextSink(out, record -> CSVFormat.DEFAULT.format(record.values().toArray()));
  }

  /** A topic, keyed by sensor. */
  static Sink topic(Publisher publisher, String topic) {
    return new Sink() {
      @Override
      public void accept(String sensor, Map<String, Object> record) {
        publisher.send(topic, sensor, Json.write(record));
      }

      @Override
      public void flush() {
        publisher.flush();
      }

      @Override
      public void close() {
        publisher.close();
      }
    };
  }
}
