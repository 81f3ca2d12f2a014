// Takes a field's positions to Leaflet's and back.

import { plain } from '../format.js';

/** Mercator ends a little beyond this latitude. */
const POLAR = 84;

export class Projection {
  #centre;

  constructor({ coordinates, bounds }) {
    const [west, south, east, north] = bounds;
    this.lonLat = coordinates === 'lonlat';
    this.#centre = (west + east) / 2;
    if (!this.lonLat) this.crs = plane(bounds);
    else this.crs = Math.max(north, -south) > POLAR ? L.CRS.EPSG4326 : L.CRS.EPSG3857;
    this.bounds = L.latLngBounds([south, west], [north, east]);
  }

  /** Across the antimeridian, a longitude is moved by 360 to lie beside the field. */
  latLng(x, y) {
    return L.latLng(y, this.lonLat ? x - 360 * Math.round((x - this.#centre) / 360) : x);
  }

  ofPrediction({ lon, lat, x, y }) {
    return this.latLng(lon ?? x, lat ?? y);
  }

  /** A position as [x, y], to about a millionth of the field's width. */
  position({ lng, lat }) {
    return [lng, lat].map((value) => Number(value.toFixed(this.#decimals(6))));
  }

  eastLabel(x) {
    if (!this.lonLat) return plain(x);
    const lon = x - 360 * Math.round(x / 360);
    return `${plain(Math.abs(lon))}°${lon < 0 ? 'W' : 'E'}`;
  }

  northLabel(y) {
    return this.lonLat ? `${plain(Math.abs(y))}°${y < 0 ? 'S' : 'N'}` : plain(y);
  }

  /** A position, to about a thousandth of the field's width. */
  label({ lng, lat }) {
    const decimals = this.#decimals(3);
    const east = this.eastLabel(Number(lng.toFixed(decimals)));
    const north = this.northLabel(Number(lat.toFixed(decimals)));
    return this.lonLat ? `${north} ${east}` : `x ${east} · y ${north}`;
  }

  #decimals(digits) {
    const width = this.bounds.getEast() - this.bounds.getWest() || 1;
    return Math.min(15, Math.max(0, digits - Math.floor(Math.log10(width))));
  }
}

/** A plane on which the field is 256 pixels across at zoom 0, whatever its unit. */
function plane([west, south, east, north]) {
  const scale = 256 / (Math.max(east - west, north - south) || 1000);
  const transformation = new L.Transformation(scale, -west * scale, -scale, north * scale);
  return { ...L.CRS.Simple, transformation };
}
