package io.krigestream.config;

import io.krigestream.config.yaml.Section;
import io.krigestream.config.yaml.Setting;
import io.krigestream.config.yaml.Units;
import io.krigestream.config.yaml.ValueType;
import io.krigestream.config.yaml.ValueTypes;
import io.krigestream.config.yaml.YamlValue;
import io.krigestream.kriging.space.Coordinates;
import io.krigestream.kriging.space.Grid;
import io.krigestream.settings.Tuning;
import io.krigestream.targets.Bounds;
import io.krigestream.targets.CovariateRaster;
import io.krigestream.targets.FieldSystem;
import io.krigestream.targets.Mask;
import io.krigestream.targets.PolygonFile;
import io.krigestream.targets.TargetSet.Layer;
import io.krigestream.targets.TargetSetBuilder;
import io.krigestream.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A field's {@code targets}. */
final class TargetsSection {
  private enum Support {
    POINT,
    BLOCK
  }

  /** Leaves room for a record's other keys under Kafka's default limit of 1 MB. */
  private static final int MAX_SURFACE_BYTES = 900_000;

  private static final int BYTES_PER_NUMBER = 15;
  private static final ValueType<Map<String, Path>> RASTERS =
      ValueTypes.FILE.byName(ValueTypes.TEXT, TrendSection.MAX_COVARIATES);

  private static final Setting<Path> POINTS =
      Setting.optional(
          "points",
          ValueTypes.FILE,
          "none",
          "A CSV file with the columns `id`, `lon` and `lat` (or `x` and `y`), and each covariate.");

  private static final Setting<Bounds> BOUNDS =
      Setting.required(
          "bounds",
          new ValueType<>(
              "[west, south, east, north]",
              Map.of("type", "array", "items", ValueTypes.NUMBER, "minItems", 4, "maxItems", 4),
              TargetsSection::bounds),
          "What the grid covers, from the north-western corner.");
  private static final Setting<Double> CELL =
      Setting.required(
          "cell", Units.DISTANCE, "A cell's side, in the coordinates' unit: degrees for `lonlat`.");
  private static final Setting<Path> POLYGONS =
      Setting.required(
          "file",
          ValueTypes.FILE,
          "[Polygons](gis.md#masks-and-areas): GeoJSON, a shapefile or a GeoPackage.");
  private static final Setting<String> LAYER =
      Setting.optional(
          "layer",
          ValueTypes.TEXT,
          "the only one with polygons",
          "The table of a GeoPackage, or the shapefile in a zip archive.");
  private static final Setting<Section> MASK =
      Setting.optional(
          "mask",
          Section.grownFrom(POLYGONS, LAYER),
          "none",
          "Only cells whose centres lie in a polygon are predicted. A path alone is the `file`.");
  private static final Setting<List<List<Double>>> OUTLINE =
      Setting.optional(
          "outline",
          new ValueType<>(
              "a list of corners, each [east, north]",
              Map.of(
                  "type",
                  "array",
                  "minItems",
                  3,
                  "items",
                  Map.of(
                      "type", "array", "items", ValueTypes.NUMBER, "minItems", 2, "maxItems", 2)),
              TargetsSection::corners),
          "none",
          "One polygon in the field's coordinates, in place of a `mask` file.");
  private static final Setting<Map<String, Path>> GRID_COVARIATES =
      Setting.optional(
          "covariates",
          RASTERS,
          "none",
          "A [raster](gis.md#rasters) for each covariate of the trend. Sensors and points that lack one take it from here.");
  private static final Setting<Support> SUPPORT =
      Setting.of(
          "support",
          ValueTypes.choice(Support.values()),
          "point",
          "Predicts the value at a cell's centre, or the mean over the cell.");
  private static final Setting<Integer> TILE =
      Setting.of(
          "tile",
          ValueTypes.integer(1, 1024),
          "64",
          "Cells along the side of a tile, which is one unit of work and one surface record. Results do not depend on it.");
  private static final Setting<List<Layer>> LAYERS =
      Setting.optional(
          "layers",
          ValueTypes.choice(layerNames()).list(Layer.values().length),
          "none",
          "What surfaces carry beside `value` and `variance`.");
  private static final Setting<Tuning.Encoding> ENCODING =
      Setting.of(
          "encoding",
          ValueTypes.choice(Tuning.Encoding.values()),
          "json",
          "[Binary surfaces](messages.md#binary-surfaces) hold the same numbers in a third of the bytes.");
  private static final Setting<Section> GRID =
      Setting.group(
          "grid",
          "Square cells.",
          BOUNDS,
          CELL,
          MASK,
          OUTLINE,
          GRID_COVARIATES,
          SUPPORT,
          TILE,
          LAYERS,
          ENCODING);

  private static final Setting<String> AREA_ID =
      Setting.optional(
          "id",
          ValueTypes.TEXT,
          "the property `id`, the feature's own id, or the property `name`",
          "The property that names an area. Areas with no distinct names are numbered from 1.");
  private static final Setting<Map<String, Path>> AREA_COVARIATES =
      Setting.optional(
          "covariates",
          RASTERS,
          "a property, or the grid's raster",
          "A raster for each covariate of the trend.");
  private static final Setting<Section> AREAS =
      Setting.optional(
          "areas",
          Section.shortFor(POLYGONS, LAYER, AREA_ID, AREA_COVARIATES),
          "",
          "The mean over each polygon. A path alone is the `file`.");

  static final Setting<Section> SETTING =
      Setting.required(
          "targets", Section.type(POINTS, GRID, AREAS), "Where to predict: any of the three.");

  private TargetsSection() {}

  /** Adds a field's targets to its layout. */
  static void read(Section field, TargetSetBuilder layout, Tuning.Alerts alerts) {
    Section targets = field.get(SETTING);
    if (!targets.has(POINTS) && !targets.has(GRID) && !targets.has(AREAS)) {
      throw targets.problem("needs points, a grid or areas");
    }
    if (targets.has(GRID)) {
      TargetSetBuilder.GridPlan plan = grid(targets.get(GRID), layout, alerts);
      targets.load(GRID, warn -> layout.addGrid(plan, warn));
    }
    if (targets.has(POINTS)) {
      targets.load(POINTS, warn -> layout.addPoints(targets.get(POINTS), warn));
    }
    if (targets.has(AREAS)) {
      Section areas = targets.get(AREAS);
      Map<String, CovariateRaster> rasters =
          rasters(areas, AREA_COVARIATES, layout.covariates(), layout.system());
      PolygonFile file = polygons(areas);
      String id = areas.find(AREA_ID);
      targets.load(AREAS, warn -> layout.addAreas(file, id, rasters, warn));
    }
  }

  static Tuning.Encoding encoding(Section field) {
    Section targets = field.get(SETTING);
    return targets.has(GRID) ? targets.get(GRID).get(ENCODING) : Tuning.Encoding.JSON;
  }

  private static TargetSetBuilder.GridPlan grid(
      Section section, TargetSetBuilder layout, Tuning.Alerts alerts) {
    Coordinates coordinates = layout.system().coordinates();
    Bounds bounds = section.blame(BOUNDS, () -> section.get(BOUNDS).in(coordinates));
    double cell = section.get(CELL);
    if (coordinates == Coordinates.LONLAT && section.text(CELL).matches("(?i).*m")) {
      throw section.problem(CELL, "a lonlat grid's cell is in degrees; 0.01 is about 1.1 km");
    }
    Grid grid = section.blame(CELL, () -> bounds.grid(cell, coordinates));
    Set<Layer> layers = EnumSet.noneOf(Layer.class);
    layers.addAll(Objects.requireNonNullElse(section.find(LAYERS), List.of()));
    checkRecordSize(section, grid, layers, alerts.thresholds().size());
    FieldSystem system = layout.system().withGrid(grid);
    Map<String, CovariateRaster> rasters =
        rasters(section, GRID_COVARIATES, layout.covariates(), system);
    for (String covariate : layout.covariates()) {
      if (!rasters.containsKey(covariate)) {
        throw section.problem(
            GRID_COVARIATES, "the trend needs a raster, as in {" + covariate + ": file.asc}");
      }
    }
    Mask mask = mask(section, system);
    return new TargetSetBuilder.GridPlan(
        grid, section.get(TILE), section.get(SUPPORT) == Support.BLOCK, mask, rasters, layers);
  }

  private static @Nullable Mask mask(Section grid, FieldSystem system) {
    if (grid.has(MASK)) {
      grid.refuse("give either a mask or an outline", OUTLINE);
      PolygonFile file = polygons(grid.get(MASK));
      return grid.blame(MASK, () -> Mask.read(file, system, why -> grid.warn(MASK, why)));
    }
    List<List<Double>> corners = grid.find(OUTLINE);
    return corners == null
        ? null
        : grid.blame(OUTLINE, () -> Mask.of(corners, system.coordinates()));
  }

  private static List<List<Double>> corners(YamlValue entry) {
    List<List<Double>> corners = new ArrayList<>();
    for (YamlValue corner : entry.items()) {
      if (corner.items().size() != 2) {
        throw corner.expected("[east, north], with decimal points");
      }
      corners.add(corner.items().stream().map(ValueTypes.NUMBER::read).toList());
    }
    return corners;
  }

  private static PolygonFile polygons(Section section) {
    return new PolygonFile(section.get(POLYGONS), section.find(LAYER));
  }

  private static void checkRecordSize(Section section, Grid grid, Set<Layer> layers, int levels) {
    int numbers = 2 + layers.size();
    if (layers.contains(Layer.EXCEEDANCE)) {
      if (levels == 0) {
        throw section.problem(LAYERS, "exceedance needs alerts.thresholds");
      }
      numbers += levels - 1;
    }
    int tile = section.get(TILE);
    long cells = (long) Math.min(tile, grid.columns()) * Math.min(tile, grid.rows());
    int most = MAX_SURFACE_BYTES / (numbers * BYTES_PER_NUMBER);
    if (cells > most) {
      throw section.problem(
          TILE,
          "with "
              + numbers
              + " numbers a cell, a surface record could pass "
              + MAX_SURFACE_BYTES / 1000
              + " kB, too close to Kafka's limit; use at most "
              + (int) Math.sqrt(most));
    }
  }

  private static Map<String, CovariateRaster> rasters(
      Section section,
      Setting<Map<String, Path>> setting,
      List<String> covariates,
      FieldSystem system) {
    Map<String, CovariateRaster> rasters = new LinkedHashMap<>();
    section
        .get(setting)
        .forEach(
            (name, file) -> {
              if (!covariates.contains(name)) {
                throw section.problem(setting, name + " is not among trend.covariates");
              }
              rasters.put(
                  name,
                  section.blame(
                      setting,
                      () -> CovariateRaster.read(file, system, why -> section.warn(setting, why))));
            });
    return rasters;
  }

  private static Bounds bounds(YamlValue entry) {
    List<YamlValue> items = entry.items();
    if (items.size() != 4) {
      throw entry.expected("[west, south, east, north], with decimal points");
    }
    double[] edges = items.stream().mapToDouble(ValueTypes.NUMBER::read).toArray();
    return new Bounds(edges[0], edges[1], edges[2], edges[3]);
  }

  /** Layers are named as in the surface record. */
  private static Map<String, Layer> layerNames() {
    Map<String, Layer> names = new LinkedHashMap<>();
    for (Layer layer : Layer.values()) {
      names.put(layer == Layer.PLUG_IN_VARIANCE ? "plugInVariance" : Words.of(layer), layer);
    }
    return names;
  }
}
