// Sensors and places, painted over the surface.

import { percent, valuesOn } from '../format.js';
import { colour } from '../scale.js';

// These sit on the surface's colours, which are the same in a light and a dark page.
const INK = '#1b2330';
const PAPER = '#fff';
const SPECK = 'rgb(27 35 48 / 55%)';
const MOST_LABELS = 60;

/** A smaller dot shows no colour, and thousands of circles would make dragging the map stutter. */
const LEAST_CIRCLE = 1.8;

/** The number that a layer shows for a prediction, if it has one. */
export function layerValue(prediction, { layer, threshold }) {
  if (prediction.value === null) return null;
  if (layer === 'value') return prediction.value;
  if (layer === 'deviation') return Math.sqrt(prediction.variance);
  return prediction.exceedance?.find((above) => above.threshold === threshold)?.probability ?? null;
}

export function sensorMarks({ readings, layer, legends }, projection) {
  return (readings?.sensor ?? []).map((sensor, index) => ({
    sensor,
    latLng: projection.latLng(readings.x[index], readings.y[index]),
    value: readings.value[index],
    outlier: readings.outlier[index],
    fill: layer === 'value' ? colour(legends.value, readings.value[index]) : PAPER,
  }));
}

export function placeMarks(scene, projection) {
  const legend = scene.legends[scene.layer];
  const format = scene.layer === 'exceedance' ? percent : valuesOn(legend);
  return (scene.predictions ?? []).map((prediction) => {
    const value = layerValue(prediction, scene);
    return {
      target: prediction.target,
      latLng: projection.ofPrediction(prediction),
      fill: value === null ? null : colour(legend, value),
      figure: value === null ? '' : format(value),
    };
  });
}

export function paintSensors(context, view, marks) {
  const visible = inView(marks, view);
  // The more dots there are, the smaller, so that they never hide the surface.
  const room = Math.sqrt((view.size.x * view.size.y) / (visible.length || 1));
  const radius = Math.min(0.28 * view.rem, Math.max(1.4, room / 14));
  const circle = ({ x, y }, size) => {
    context.beginPath();
    context.arc(x, y, size, 0, 2 * Math.PI);
  };
  for (const { mark, at } of visible) {
    if (radius < LEAST_CIRCLE) {
      context.fillStyle = SPECK;
      context.fillRect(at.x - radius / 2, at.y - radius / 2, radius, radius);
      continue;
    }
    circle(at, radius);
    context.fillStyle = mark.fill;
    if (radius > 2.5) outline(context, PAPER, 3);
    context.fill();
    outline(context, INK, Math.min(0.9, radius / 4));
  }
  for (const { at } of visible.filter(({ mark }) => mark.outlier)) {
    circle(at, radius + 0.32 * view.rem);
    outline(context, PAPER, 4.5);
    outline(context, INK, 2);
  }
}

export function paintPlaces(context, view, marks) {
  const visible = inView(marks, view);
  const labelled = visible.length <= MOST_LABELS;
  const reach = (labelled ? 0.42 : 0.3) * view.rem;
  for (const { mark, at } of visible) {
    context.beginPath();
    context.moveTo(at.x - reach, at.y);
    context.lineTo(at.x, at.y - reach);
    context.lineTo(at.x + reach, at.y);
    context.lineTo(at.x, at.y + reach);
    context.closePath();
    context.fillStyle = mark.fill ?? PAPER;
    context.fill();
    outline(context, INK, labelled ? 1.8 : 0.6);
  }
  if (labelled) paintLabels(context, view, visible);
}

/** Each label goes to the right of its place, or else to the left, above or below, or is left out. */
function paintLabels(context, { rem, size }, visible) {
  const font = (weight) =>
    `${weight} ${0.88 * rem}px ${getComputedStyle(document.body).fontFamily}`;
  const width = (text, weight) => {
    context.font = font(weight);
    return context.measureText(text).width;
  };
  const [height, padding, gap] = [1.3 * rem, 0.35 * rem, 0.65 * rem];
  const taken = visible.map(({ at }) =>
    L.bounds(at.subtract([gap / 2, gap / 2]), at.add([gap / 2, gap / 2])),
  );
  context.textBaseline = 'middle';
  for (const { mark, at } of visible) {
    const name = mark.target.length > 24 ? `${mark.target.slice(0, 23)}…` : mark.target;
    const nameWidth = width(mark.figure ? `${name}\u2002` : name, 400);
    const total = nameWidth + width(mark.figure, 700) + 2 * padding;
    const corners = [
      [gap, -height / 2],
      [-gap - total, -height / 2],
      [-total / 2, -gap - height],
      [-total / 2, gap],
    ];
    const box = corners
      .map((corner) => L.bounds(at.add(corner), at.add(corner).add([total, height])))
      .filter(({ min, max }) => min.x > 0 && max.x < size.x)
      .find((tried) => !taken.some((other) => other.intersects(tried)));
    if (!box) continue;
    taken.push(box);
    context.beginPath();
    context.roundRect(box.min.x, box.min.y, total, height, 0.25 * rem);
    context.fillStyle = 'rgb(255 255 255 / 85%)';
    context.fill();
    context.fillStyle = INK;
    context.fillText(mark.figure, box.min.x + padding + nameWidth, box.getCenter().y + 1);
    context.font = font(400);
    context.fillText(name, box.min.x + padding, box.getCenter().y + 1);
  }
}

function inView(marks, { size, point }) {
  return marks
    .map((mark) => ({ mark, at: point(mark.latLng) }))
    .filter(({ at }) => at.x >= 0 && at.y >= 0 && at.x <= size.x && at.y <= size.y);
}

function outline(context, style, width) {
  context.strokeStyle = style;
  context.lineWidth = width;
  context.stroke();
}
