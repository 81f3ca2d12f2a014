/**
 * A canvas that covers the map's view and is painted afresh when the view moves. `paint` gets the
 * context, in CSS pixels, and `{ size, ratio, rem, point }`, where `point` projects a position.
 */
export class CanvasLayer {
  #map;
  #canvas;
  #paint;
  #removed = false;

  constructor(map, pane, zIndex, paint) {
    this.#map = map;
    this.#paint = paint;
    const holder = map.createPane(pane);
    holder.style.zIndex = zIndex;
    this.#canvas = L.DomUtil.create('canvas', '', holder);
    map.on('move viewreset resize', () => this.repaint());
    map.on('unload', () => (this.#removed = true));
  }

  repaint() {
    if (this.#removed) return;
    const map = this.#map;
    const canvas = this.#canvas;
    const size = map.getSize();
    const ratio = devicePixelRatio;
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    canvas.width = Math.round(size.x * ratio);
    canvas.height = Math.round(size.y * ratio);
    canvas.style.width = `${size.x}px`;
    canvas.style.height = `${size.y}px`;
    const context = canvas.getContext('2d');
    context.scale(ratio, ratio);
    const corner = map.getPixelBounds().min;
    const point = (latLng) => map.project(latLng).subtract(corner);
    const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    this.#paint(context, { size, ratio, rem, point });
  }
}
