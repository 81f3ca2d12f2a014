// What places a field in the world: a base map or coasts, a graticule, and a scale bar.

import { byId, element } from '../dom.js';
import { plain } from '../format.js';
import { CanvasLayer } from './canvas-layer.js';
import { COASTS_CREDIT, coastPath, loadCoasts, suitsCoasts } from './coasts.js';
import { paintGraticule } from './graticule.js';

/** A planar field does not say what its unit is, so its bar has a bare number. */
const PlanarScale = L.Control.Scale.extend({
  _updateMetric(longest) {
    const power = 10 ** Math.floor(Math.log10(longest));
    const length = power * [5, 2, 1].find((digit) => digit * power <= longest);
    this._updateScale(this._mScale, plain(length), length / longest);
  },
});

/** Returns its layers, which follow the page's colours when they are repainted. */
export function addBackdrop(map, projection, baseMap) {
  const tiled = projection.crs === L.CRS.EPSG3857 && Boolean(baseMap);
  byId('map').classList.toggle('over-base-map', tiled);
  const Scale = projection.lonLat ? L.Control.Scale : PlanarScale;
  if (projection.lonLat) {
    // Leaflet takes a credit for markup, so the text is escaped first.
    // eslint-disable-next-line no-restricted-properties
    const credit = element('span', {}, tiled ? baseMap.credit : COASTS_CREDIT).innerHTML;
    L.control.attribution({ prefix: false }).addAttribution(credit).addTo(map);
  }
  new Scale({ imperial: false, position: 'bottomright' }).addTo(map);
  if (tiled) {
    L.tileLayer(baseMap.url, { maxZoom: 22, maxNativeZoom: 18 }).addTo(map);
    return [];
  }

  let rings = [];
  const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);
  const hasCoasts = () => rings.length > 0 && suitsCoasts(map.getBounds());
  const layers = [
    new CanvasLayer(map, 'land', 150, (context, view) => {
      if (!hasCoasts()) return;
      context.fillStyle = colour('--sea');
      context.fillRect(0, 0, view.size.x, view.size.y);
      context.fillStyle = colour('--land');
      context.fill(coastPath(rings, view, map.getBounds()), 'evenodd');
    }),
    new CanvasLayer(map, 'graticule', 200, (context, view) =>
      paintGraticule(context, view, map.getBounds(), projection),
    ),
    new CanvasLayer(map, 'coasts', 350, (context, view) => {
      if (!hasCoasts()) return;
      context.strokeStyle = colour('--coast');
      context.lineJoin = 'round';
      context.stroke(coastPath(rings, view, map.getBounds()));
    }),
  ];
  if (projection.lonLat) {
    loadCoasts().then((loaded) => {
      rings = loaded;
      layers.forEach((layer) => layer.repaint());
    });
  }
  return layers;
}
