package io.krigestream.schemas;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.util.Arrays;

/** JSON has no NaN or infinity, so they travel as null, which is read as NaN. */
final class MissingNumbers {
  private MissingNumbers() {}

  static SimpleModule module() {
    return new SimpleModule("missing-numbers")
        .addSerializer(double.class, new NumberWriter())
        .addSerializer(Double.class, new NumberWriter())
        .addSerializer(double[].class, new ArrayWriter())
        .addDeserializer(double.class, new NumberReader())
        .addDeserializer(double[].class, new ArrayReader());
  }

  private static void write(double number, JsonGenerator json) throws IOException {
    if (Double.isFinite(number)) {
      json.writeNumber(number);
    } else {
      json.writeNull();
    }
  }

  private static double read(JsonParser json) throws IOException {
    return json.hasToken(JsonToken.VALUE_NULL) ? Double.NaN : json.getDoubleValue();
  }

  private static final class NumberWriter extends JsonSerializer<Double> {
    @Override
    public void serialize(Double number, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      write(number, json);
    }
  }

  private static final class ArrayWriter extends JsonSerializer<double[]> {
    @Override
    public void serialize(double[] numbers, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      json.writeStartArray();
      for (double number : numbers) {
        write(number, json);
      }
      json.writeEndArray();
    }
  }

  private static final class NumberReader extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser json, DeserializationContext context) throws IOException {
      return read(json);
    }

    @Override
    public Double getNullValue(DeserializationContext context) {
      return Double.NaN;
    }
  }

  private static final class ArrayReader extends JsonDeserializer<double[]> {
    @Override
    public double[] deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      if (json.isExpectedStartObjectToken()
          && context.getAttribute(BinaryLayers.class) instanceof BinaryLayers body) {
        return body.get(context.readValue(json, BinaryLayers.Span.class));
      }
      if (!json.isExpectedStartArrayToken()) {
        return (double[]) context.handleUnexpectedToken(double[].class, json);
      }
      double[] numbers = new double[1024];
      int count = 0;
      while (json.nextToken() != JsonToken.END_ARRAY) {
        if (count == numbers.length) {
          numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = read(json);
      }
      return count == numbers.length ? numbers : Arrays.copyOf(numbers, count);
    }
  }
}
