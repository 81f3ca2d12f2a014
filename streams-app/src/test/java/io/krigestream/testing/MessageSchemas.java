package io.krigestream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.krigestream.schemas.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The published JSON Schemas, closed to the keys that they do not describe. */
public final class MessageSchemas {
  private MessageSchemas() {}

  /** Checks that there are records, and that each fits the schema of a message, such as "alert". */
  public static void assertFit(String message, List<?> records) throws IOException {
    JsonNode document;
    try (InputStream in = Json.class.getResourceAsStream("json/" + message + ".schema.json")) {
      document = new ObjectMapper().readTree(in);
    }
    close(document);
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(document.toString());
    assertThat(records)
        .isNotEmpty()
        .allSatisfy(
            record -> assertThat(schema.validate(record.toString(), InputFormat.JSON)).isEmpty());
  }

  private static void close(JsonNode schema) {
    if (schema instanceof ObjectNode object && object.has("properties") && object.has("type")) {
      object.put("additionalProperties", false);
    }
    schema.forEach(MessageSchemas::close);
  }
}
