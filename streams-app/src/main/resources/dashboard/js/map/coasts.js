// Land and borders from Natural Earth, for where there is no base map.

export const COASTS_CREDIT = 'Natural Earth';

/** In a view narrower than so many degrees, these coarse lines would mislead. */
const NARROWEST = 2;

let rings;

/** Every country's rings, each as { points, bounds }, or none if they cannot be had. */
export function loadCoasts() {
  rings ??= fetch('coasts/world.json')
    .then((response) => response.json())
    .then(({ features }) =>
      features
        .flatMap(({ geometry: { type, coordinates } }) =>
          type === 'Polygon' ? coordinates : coordinates.flat(),
        )
        .map((ring) => ring.map(([lon, lat]) => L.latLng(lat, lon)))
        .map((points) => ({ points, bounds: L.latLngBounds(points) })),
    )
    .catch(() => []);
  return rings;
}

export const suitsCoasts = (view) => view.getEast() - view.getWest() >= NARROWEST;

/** The rings that reach into a view, as one path in its pixels. */
export function coastPath(all, { point }, view) {
  const path = new Path2D();
  // Across the antimeridian, the view holds another turn of the globe.
  for (const turn of [-360, 0, 360]) {
    const seen = L.latLngBounds(
      [view.getSouth(), view.getWest() - turn],
      [view.getNorth(), view.getEast() - turn],
    );
    for (const { points } of all.filter(({ bounds }) => bounds.intersects(seen))) {
      points.forEach(({ lat, lng }, index) => {
        const { x, y } = point([lat, lng + turn]);
        if (index === 0) path.moveTo(x, y);
        else path.lineTo(x, y);
      });
    }
  }
  return path;
}
