// Sensors and places, painted over the surface.

import { percent, valuesOn } from '../format.js';
import { colour } from '../scale.js';
import { paintLabels } from './labels.js';

// These sit on the surface's colours, which are the same in a light and a dark page.
const INK = '#1b2330';
const PAPER = '#fff';
const SPECK = 'rgb(27 35 48 / 55%)';
const ALARM = '#c01828';
const CHOSEN = '#0a6ff0';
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

/** A mark for each reading and filled value, and on the latest map for each faulty sensor. */
export function sensorMarks({ readings, suspects, past, layer, legends }, projection) {
  const marks = new Map();
  const add = (sensor, x, y, more) =>
    marks.set(sensor, { sensor, latLng: projection.latLng(x, y), ...more });
  const { filled } = readings ?? {};
  filled?.sensor.forEach((sensor, i) => add(sensor, filled.x[i], filled.y[i], { role: 'filled' }));
  readings?.sensor.forEach((sensor, i) =>
    add(sensor, readings.x[i], readings.y[i], {
      role: readings.leftOut?.[i] ? 'left-out' : 'reporting',
      suspect: readings.outlier[i],
      fill: layer === 'value' ? colour(legends.value, readings.value[i]) : PAPER,
    }),
  );
  for (const { sensor, x, y, state } of (!past && suspects?.sensors) || []) {
    if (!state || state === 'ok') continue;
    if (!marks.has(sensor)) add(sensor, x, y, { role: 'absent' });
    marks.get(sensor).suspect = true;
  }
  return [...marks.values()];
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

/** Labels keep clear of all sensors but the specks of a crowd. `chosen` is a position to ring, or null. */
export function paintMarks(context, view, { sensors, places, chosen }) {
  const [sensorsInView, placesInView] = [inView(sensors, view), inView(places, view)];
  // The more dots there are, the smaller, so that they never hide the surface.
  const room = Math.sqrt((view.size.x * view.size.y) / (sensorsInView.length || 1));
  const radius = Math.min(0.28 * view.rem, Math.max(1.4, room / 14));
  const labelled = placesInView.length <= MOST_LABELS;
  const prominent = sensorsInView
    .filter(({ mark }) => radius >= LEAST_CIRCLE || mark.suspect)
    .map(({ at }) => at);
  if (chosen) ring(context, view.point(chosen), 1.05 * view.rem, CHOSEN, 3);
  sensorsInView.forEach(({ mark, at }) => paintSensor(context, mark, at, radius));
  if (labelled) paintLabels(context, view, placesInView, prominent);
  for (const { at } of sensorsInView.filter(({ mark }) => mark.suspect)) {
    ring(context, at, 2.1 * radius + 1, ALARM, Math.min(2, radius / 1.4));
  }
  placesInView.forEach(({ mark, at }) => paintPlace(context, mark, at, view.rem, labelled));
}

function paintSensor(context, { role, fill }, at, radius) {
  if (role === 'left-out') {
    const arm = Math.max(2, 0.95 * radius);
    context.beginPath();
    for (const side of [-1, 1]) {
      context.moveTo(at.x - arm, at.y - side * arm);
      context.lineTo(at.x + arm, at.y + side * arm);
    }
    outline(context, PAPER, radius + 0.5);
    outline(context, INK, radius / 2);
  } else if (role === 'filled') {
    context.beginPath();
    context.rect(at.x - radius, at.y - radius, 2 * radius, 2 * radius);
    outline(context, PAPER, 0.8 * radius);
    outline(context, INK, 0.3 * radius);
  } else if (role === 'reporting' && radius < LEAST_CIRCLE) {
    context.fillStyle = SPECK;
    context.fillRect(at.x - radius / 2, at.y - radius / 2, radius, radius);
  } else if (role === 'reporting') {
    circle(context, at, radius);
    context.fillStyle = fill;
    if (radius > 2.5) outline(context, PAPER, 3);
    context.fill();
    outline(context, INK, Math.min(0.9, radius / 4));
  }
}

function paintPlace(context, { fill }, at, rem, large) {
  const reach = (large ? 0.42 : 0.3) * rem;
  context.beginPath();
  context.moveTo(at.x - reach, at.y);
  context.lineTo(at.x, at.y - reach);
  context.lineTo(at.x + reach, at.y);
  context.lineTo(at.x, at.y + reach);
  context.closePath();
  if (large) outline(context, PAPER, 3.6);
  context.fillStyle = fill ?? PAPER;
  context.fill();
  outline(context, INK, large ? 1.6 : 0.6);
}

function ring(context, at, radius, style, width) {
  circle(context, at, radius);
  outline(context, PAPER, 2 * width);
  outline(context, style, width);
}

function circle(context, { x, y }, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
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
