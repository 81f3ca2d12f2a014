package io.krigestream.simulate;

import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.function.Function;

/** Writes one line for each record. */
record TextSink(Writer out, Function<Map<String, Object>, String> line) implements Sink {
  @Override
  public void accept(String sensor, Map<String, Object> record) throws IOException {
    out.append(line.apply(record)).append('\n');
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
