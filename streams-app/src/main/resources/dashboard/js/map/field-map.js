// The Leaflet map of one field.

import { byId } from '../dom.js';
import { addBackdrop } from './backdrop.js';
import { CanvasLayer } from './canvas-layer.js';
import { paintMarks, placeMarks, sensorMarks } from './marks.js';
import { Projection } from './projection.js';
import { paintSurface } from './surface.js';

const CLICK_REACH = 9;
/** Finding a sensor zooms in until about this many are in view. */
const FEW_SENSORS = 300;

export class FieldMap {
  #field;
  #projection;
  #map;
  #select;
  #layers;
  #outlines;
  #resizes;
  #surface;
  #sensors = [];
  #places = [];
  #chosen = null;
  #sought = null;
  #moved = false;
  #fitting = false;

  /**
   * `view` is [x, y, zoom], or null for the whole field, and `moved` is told of each new one.
   * `select` is told what the viewer has clicked.
   */
  constructor(field, baseMap, view, { select, moved }) {
    this.#field = field;
    this.#select = select;
    this.#projection = new Projection(field);
    this.#map = L.map('map', {
      crs: this.#projection.crs,
      minZoom: this.#projection.lonLat ? 0 : -4,
      maxZoom: 22,
      zoomSnap: 0,
      zoomAnimation: false,
      fadeAnimation: false,
      zoomControl: false,
      attributionControl: false,
      trackResize: false,
    });
    this.#fit();
    if (view) this.#map.setView([view[1], view[0]], view[2], { animate: false });
    this.#moved = view !== null;
    L.control.zoom({ position: 'topright' }).addTo(this.#map);
    this.#layers = [
      ...addBackdrop(this.#map, this.#projection, baseMap),
      new CanvasLayer(this.#map, 'surface', 300, (context, seen) => {
        if (this.#surface) paintSurface(context, seen, this.#surface.bitmap, field.grid);
      }),
      new CanvasLayer(this.#map, 'marks', 450, (context, seen) =>
        paintMarks(context, seen, {
          sensors: this.#sensors,
          places: this.#places,
          chosen: this.#chosen,
        }),
      ),
    ];
    this.#listen(moved);
  }

  draw(scene) {
    this.#surface = scene.surface;
    this.#sensors = sensorMarks(scene, this.#projection);
    this.#places = placeMarks(scene, this.#projection);
    this.#chosen = this.#positionOf(scene);
    this.#drawOutlines(scene.outlines);
    if (this.#chosen && scene.selected === this.#sought) this.#reveal(scene);
    this.#layers.forEach((layer) => layer.repaint());
  }

  /** Brings a sensor or place into view, once a scene has it as its choice. */
  find(selected) {
    this.#sought = selected;
  }

  remove() {
    this.#resizes.disconnect();
    this.#map.remove();
  }

  #fit() {
    const { bounds, lonLat } = this.#projection;
    this.#fitting = true;
    this.#map.invalidateSize({ animate: false });
    this.#map.fitBounds(this.#field.grid ? bounds : bounds.pad(0.12), {
      padding: [14, 14],
      maxZoom: bounds.getSouthWest().equals(bounds.getNorthEast()) ? 10 * Number(lonLat) : 22,
      animate: false,
    });
    this.#fitting = false;
  }

  #positionOf({ selected, sensor }) {
    if (!selected) return null;
    if (selected.at) return this.#projection.latLng(...selected.at);
    if (!sensor) {
      return this.#places.find(({ target }) => target === selected.target)?.latLng ?? null;
    }
    const mark = this.#sensors.find((each) => each.sensor === selected.sensor);
    const row = sensor.current ? sensor.content?.sensors[0] : null;
    return mark?.latLng ?? (row ? this.#projection.latLng(row.x, row.y) : null);
  }

  #reveal({ sensor, readings }) {
    const map = this.#map;
    this.#sought = null;
    // Each step of the zoom leaves a quarter of the sensors in view.
    const crowding = sensor ? (readings?.total ?? 0) / FEW_SENSORS : 0;
    const zoom = map.getBoundsZoom(this.#projection.bounds) + Math.log2(crowding) / 2;
    if (crowding > 2 && zoom > map.getZoom()) map.setView(this.#chosen, zoom, { animate: false });
    else if (!map.getBounds().contains(this.#chosen)) map.panTo(this.#chosen, { animate: false });
  }

  #listen(moved) {
    const map = this.#map;
    map.on('click', (click) => this.#click(click));
    map.on('moveend', () => {
      if (this.#fitting) return;
      this.#moved = true;
      moved([...this.#projection.position(map.getCenter()), Number(map.getZoom().toFixed(2))]);
    });
    // The field stays fitted to the view until the viewer takes over.
    this.#resizes = new ResizeObserver(() =>
      this.#moved ? map.invalidateSize({ animate: false }) : this.#fit(),
    );
    this.#resizes.observe(byId('map'));
  }

  /** With no grid to show through them, areas take the colour of their prediction. */
  #drawOutlines(outlines) {
    const filled = !this.#field.grid;
    if (!this.#outlines) {
      this.#outlines = L.geoJSON(outlines, {
        coordsToLatLng: ([x, y]) => this.#projection.latLng(x, y),
        style: { className: 'outline', fill: filled, fillOpacity: 0 },
        interactive: filled,
        bubblingMouseEvents: false,
      }).addTo(this.#map);
      this.#outlines.on('click', (click) =>
        this.#click(click, areaId(click.propagatedFrom.feature)),
      );
      if (filled && outlines.features.length > 0 && !this.#moved) {
        this.#projection.bounds.extend(this.#outlines.getBounds());
        this.#fit();
      }
    }
    if (!filled) return;
    const fills = new Map(this.#places.map(({ target, fill }) => [target, fill]));
    this.#outlines.setStyle((feature) => {
      const fillColor = fills.get(areaId(feature));
      return fillColor ? { fillColor, fillOpacity: 0.85 } : { fillOpacity: 0 };
    });
  }

  #click({ latlng, containerPoint }, area = null) {
    const mark = this.#nearest([...this.#places, ...this.#sensors], containerPoint);
    if (mark) {
      this.#select('target' in mark ? { target: mark.target } : { sensor: mark.sensor });
    } else if (area !== null) {
      this.#select({ target: area });
    } else if (this.#field.grid && this.#projection.bounds.contains(latlng)) {
      this.#select({ at: this.#projection.position(latlng) });
    } else {
      this.#select(null);
    }
  }

  #nearest(marks, point) {
    let nearest = null;
    let least = CLICK_REACH;
    for (const mark of marks) {
      const distance = this.#map.latLngToContainerPoint(mark.latLng).distanceTo(point);
      if (distance < least) [nearest, least] = [mark, distance];
    }
    return nearest;
  }
}

const areaId = (feature) => feature.properties?.id?.toString() ?? null;
