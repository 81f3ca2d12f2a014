package io.krigestream.wire;

import static io.krigestream.wire.JsonForm.FLAG;
import static io.krigestream.wire.JsonForm.LONG;
import static io.krigestream.wire.JsonForm.TEXT;

import io.krigestream.kriging.model.Method;
import io.krigestream.kriging.model.WindowModel;
import io.krigestream.settings.Tuning;

/**
 * What a field tells all its tiles about one window. Tiles take their settings from here and not
 * from their own instance's file, so they cannot disagree.
 *
 * @param config the version of the settings
 * @param targets the fingerprint of the targets for which the neighbourhoods were chosen
 */
public record TileBrief(
    long windowStart,
    long windowEnd,
    boolean closed,
    String config,
    String modelId,
    long targets,
    Method method,
    Tuning.Alerts alerts,
    WindowModel model,
    Tuning.Encoding encoding) {
  /** The model's caveat in a window that has nothing to map. */
  public static final String ALL_WITHDRAWN = "all of the window's readings were withdrawn";

  static final JsonForm<TileBrief> FORM =
      JsonForm.object(
          (value, out) ->
              out.put("windowStart", LONG, value.windowStart())
                  .put("windowEnd", LONG, value.windowEnd())
                  .put("closed", FLAG, value.closed())
                  .put("config", TEXT, value.config())
                  .put("modelId", TEXT, value.modelId())
                  .put("targets", LONG, value.targets())
                  .put("method", MethodForms.METHOD, value.method())
                  .put("alerts", TuningForms.ALERTS, value.alerts())
                  .put("model", FitForms.WINDOW_MODEL, value.model())
                  .putUnless(
                      "encoding", TuningForms.ENCODING, value.encoding(), Tuning.Encoding.JSON),
          in ->
              new TileBrief(
                  in.get("windowStart", LONG),
                  in.get("windowEnd", LONG),
                  in.get("closed", FLAG),
                  in.get("config", TEXT),
                  in.get("modelId", TEXT),
                  in.get("targets", LONG),
                  in.get("method", MethodForms.METHOD),
                  in.get("alerts", TuningForms.ALERTS),
                  in.get("model", FitForms.WINDOW_MODEL),
                  in.get("encoding", TuningForms.ENCODING, Tuning.Encoding.JSON)));

  /** The form that the work of all the window's tiles starts with. */
  public byte[] encode() {
    return FORM.toJson(this);
  }

  /** Whether its areas get their shares above the thresholds, which live output goes without. */
  public boolean hasShares() {
    return closed && alerts.realisations() > 0;
  }

  /** The earliest format whose readers understand it. */
  int format() {
    return model.correction() == 0 && alerts.realisations() == 0 && encoding == Tuning.Encoding.JSON
        ? MethodForms.format(method)
        : 2;
  }
}
