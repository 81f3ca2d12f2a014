/**
 * Paints a grid's image, one pixel a cell. Mercator stretches the north more than the south, so each
 * row is placed by itself; stretched as a whole, the image would slip against the sensors.
 */
export function paintSurface(context, { size, ratio, point }, image, grid) {
  const [west, , east, north] = grid.bounds;
  const left = point([north, west]).x;
  const cellWidth = (point([north, east]).x - left) / grid.columns;
  const first = Math.max(0, Math.floor(-left / cellWidth));
  const columns = Math.min(grid.columns, Math.ceil((size.x - left) / cellWidth)) - first;
  if (columns <= 0) return;

  // Edges on whole device pixels leave no hairlines between rows.
  const edge = (row) => Math.round(point([north - row * grid.cell, west]).y * ratio) / ratio;
  context.imageSmoothingEnabled = false;
  let top = edge(0);
  for (let row = 0; row < grid.rows && top < size.y; row++) {
    const bottom = edge(row + 1);
    if (bottom > Math.max(top, 0)) {
      const x = left + first * cellWidth;
      context.drawImage(image, first, row, columns, 1, x, top, columns * cellWidth, bottom - top);
    }
    top = bottom;
  }
}
