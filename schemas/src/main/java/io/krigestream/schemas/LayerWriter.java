package io.krigestream.schemas;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a surface's layer at 7 significant digits, as an array or into a binary body. */
final class LayerWriter extends JsonSerializer<double[]> {
  private static final int BUFFER_BYTES = 4096;

  @Override
  public void serialize(double[] layer, JsonGenerator json, SerializerProvider provider)
      throws IOException {
    if (provider.getAttribute(BinaryLayers.class) instanceof BinaryLayers body) {
      provider.defaultSerializeValue(body.add(layer), json);
      return;
    }
    if (!(json.getOutputTarget() instanceof OutputStream out)) {
      json.writeArray(layer, 0, layer.length);
      return;
    }
    // Formatting a cell costs more than predicting it, so the digits bypass the generator.
    json.writeRawValue("[");
    json.flush();
    byte[] buffer = new byte[BUFFER_BYTES + SevenDigits.ROOM];
    int end = 0;
    for (double number : layer) {
      if (end >= BUFFER_BYTES) {
        out.write(buffer, 0, end);
        end = 0;
      }
      end = SevenDigits.write(number, buffer, end);
      buffer[end++] = ',';
    }
    out.write(buffer, 0, Math.max(end - 1, 0));
    out.write(']');
  }
}
