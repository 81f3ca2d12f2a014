import { ticks } from '../scale.js';

/** Paints labelled lines of equal x and y, which give bearings where there is no base map. */
export function paintGraticule(context, { size, rem, point }, view, projection) {
  const theme = getComputedStyle(document.body);
  context.strokeStyle = theme.getPropertyValue('--graticule');
  context.fillStyle = theme.getPropertyValue('--muted');
  context.font = `${0.75 * rem}px ${theme.fontFamily}`;
  const spacing = 7 * rem;
  context.beginPath();
  for (const east of ticks(view.getWest(), view.getEast(), size.x / spacing)) {
    const x = Math.round(point([view.getSouth(), east]).x) + 0.5;
    context.moveTo(x, 0);
    context.lineTo(x, size.y);
    const label = projection.eastLabel(east);
    if (x + 4 + context.measureText(label).width < size.x - 6 * rem) {
      context.fillText(label, x + 4, size.y - 5);
    }
  }
  for (const north of ticks(view.getSouth(), view.getNorth(), (1.3 * size.y) / spacing)) {
    const y = Math.round(point([north, view.getWest()]).y) + 0.5;
    context.moveTo(0, y);
    context.lineTo(size.x, y);
    if (y < size.y - 1.5 * rem) context.fillText(projection.northLabel(north), 5, y - 4);
  }
  context.stroke();
}
