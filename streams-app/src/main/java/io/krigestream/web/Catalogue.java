package io.krigestream.web;

import io.krigestream.schemas.Surface;
import io.krigestream.settings.Config;
import io.krigestream.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields, as the configuration describes them, and the map to draw under them. */
record Catalogue(List<Field> fields, @Nullable BaseMap baseMap) {
  /**
   * One field.
   *
   * @param zone whose calendar its windows follow
   * @param bounds west, south, east and north of all targets
   * @param places how many points and areas it has
   * @param automatic the settings that it chooses by itself
   * @param stepSeconds the nominal time from one window to the next
   */
  record Field(
      String name,
      @Nullable String unit,
      String quantity,
      String zone,
      String coordinates,
      List<Double> bounds,
      Surface.@Nullable Grid grid,
      int places,
      List<String> automatic,
      List<String> covariates,
      double stepSeconds) {}

  record BaseMap(String url, @Nullable String credit) {}

  static Catalogue of(Board board, Config.Http http) {
    String url = http.baseMap();
    return new Catalogue(
        board.fields().stream().map(Catalogue::describe).toList(),
        url == null ? null : new BaseMap(url, http.baseMapCredit()));
  }

  private static Field describe(FieldBoard field) {
    TargetLayout layout = field.layout();
    return new Field(
        field.config().name(),
        field.config().unit(),
        Words.of(field.quantity()),
        field.config().window().timeline().zoneName(),
        layout.coordinates(),
        layout.bounds(),
        layout.grid(),
        layout.places().size(),
        field.config().method().automaticSettings(),
        field.config().method().trend().covariates(),
        field.config().window().timeline().step() / 1000.0);
  }
}
