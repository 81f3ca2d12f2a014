package io.krigestream.wire;

import static io.krigestream.wire.JsonForm.INT;
import static io.krigestream.wire.JsonForm.LONG;
import static io.krigestream.wire.JsonForm.NUMBER;

import io.krigestream.settings.Tuning;
import org.jspecify.annotations.Nullable;

/** The stored forms of the settings that can change while a field runs. */
public final class TuningForms {
  static final JsonForm<Tuning.Alerts> ALERTS =
      JsonForm.object(
          (value, out) ->
              out.put("thresholds", NUMBER.list(), value.thresholds())
                  .put("raise", NUMBER, value.raise())
                  .put("clear", NUMBER, value.clear())
                  .putUnless("realisations", INT, value.realisations(), 0),
          in ->
              new Tuning.Alerts(
                  in.get("thresholds", NUMBER.list()),
                  in.get("raise", NUMBER),
                  in.get("clear", NUMBER),
                  in.get("realisations", INT, 0)));

  static final JsonForm<Tuning.Encoding> ENCODING =
      JsonForm.choice(
          Tuning.Encoding.values(),
          encoding ->
              switch (encoding) {
                case JSON -> "json";
                case BINARY -> "binary";
              });

  public static final JsonForm<Tuning> TUNING =
      JsonForm.<Tuning>object(
              (value, out) ->
                  out.put("method", MethodForms.METHOD, value.method())
                      .put("fitEvery", LONG, value.fitEvery())
                      .put("fitHistory", LONG, value.fitHistory())
                      .put("publishEvery", LONG, value.publishEvery())
                      .put("alerts", ALERTS, value.alerts())
                      .putUnless("encoding", ENCODING, value.encoding(), Tuning.Encoding.JSON),
              in ->
                  new Tuning(
                      in.get("method", MethodForms.METHOD),
                      in.get("fitEvery", LONG),
                      in.get("fitHistory", LONG),
                      in.get("publishEvery", LONG),
                      in.get("alerts", ALERTS),
                      in.get("encoding", ENCODING, Tuning.Encoding.JSON)))
          .inFormat(
              tuning ->
                  tuning.alerts().realisations() == 0 && tuning.encoding() == Tuning.Encoding.JSON
                      ? MethodForms.format(tuning.method())
                      : 2);

  private TuningForms() {}

  /** A change of settings: their encoded form, or null for a return to the file's. */
  public static byte[] encodeChange(byte @Nullable [] tuning) {
    return Encoder.versioned().putNullableBytes(tuning).toBytes();
  }

  public static byte @Nullable [] decodeChange(byte[] stored) {
    return Decoder.versioned(stored).getNullableBytes();
  }
}
