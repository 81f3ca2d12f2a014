// The chart of a cell, place or sensor over time.

import { Chart, extent } from '../chart.js';
import { element, note } from '../dom.js';
import { bearing, level, plain } from '../format.js';
import { windowLabel } from '../times.js';

/** A line is broken where this many of the usual steps have no window. */
const GAP = 4;

export function historyChart({ history, field, status, shown }, isSensor, chooseWindow) {
  if (history.problem) return note(`The history could not be read: ${history.problem}.`);
  if (!isAbout(history)) return note('Reading the history…');
  const circular = field.quantity === 'direction';
  const windows = (history.content ?? []).map((window) => ({
    ...window,
    time: Date.parse(window.windowStart),
    read: window.reading?.value ?? null,
  }));
  if (windows.length < 2) return note('This span has fewer than two closed windows.');
  const rows = circular ? unwrapped(windows) : windows;
  const y = axis(rows);
  const chart = new Chart({
    title: isSensor ? 'Its readings, and what its neighbours suggested' : 'Its predictions',
    height: 150,
    width: 360,
    x: [rows[0].time, rows.at(-1).time],
    y,
    yLabel: (tick) => plain(circular ? bearing(tick) : tick),
  });
  for (const run of runs(rows.filter(({ value }) => value !== null))) {
    chart.band(run.map(({ time, lower, upper }) => [time, lower, upper]));
    chart.curve(run.map(({ time, value }) => [time, value]));
  }
  status.thresholds
    .filter((limit) => limit >= y[0] && limit <= y[1])
    .forEach((limit) => chart.level(limit, 'limit'));
  for (const { time, read, reading } of rows.filter((row) => row.read !== null)) {
    const height = Math.min(y[1], Math.max(y[0], read));
    chart.dot([time, height], rows.length > 60 ? 1.6 : 2.3, `reading ${reading.role}`);
  }
  chart.label(rows[0].time, windowLabel(rows[0]), 'start');
  chart.label(rows.at(-1).time, windowLabel(rows.at(-1)), 'end');
  const now = Date.parse(shown?.windowStart);
  if (now >= chart.x[0] && now <= chart.x[1]) chart.cursor(now);
  chart.onPick((time) => chooseWindow(new Date(time).toISOString()));
  return [chart.node, key(rows, isSensor, status)];
}

/** A history of other times may stand in while the right one is read, but not one of another place. */
function isAbout({ current, parameters, wanted }) {
  const subject = ['sensor', 'target', 'lon', 'lat', 'x', 'y'];
  return current || (parameters && subject.every((name) => parameters[name] === wanted[name]));
}

function key(rows, isSensor, status) {
  const has = (...roles) => rows.some(({ reading }) => roles.includes(reading?.role));
  const item = (style, text) => element('li', {}, element('i', { class: style }), text);
  return element(
    'ul',
    { class: 'chart-key' },
    has('reporting') && item('reporting', 'Reading'),
    has('left-out', 'outlier') && item('left-out', has('left-out') ? 'Left out' : 'Outlier'),
    has('filled') && item('filled', 'Filled in'),
    item('line', `${isSensor ? 'Neighbours' : 'Prediction'}, ${level(status.level)} interval`),
  );
}

/** An error code far off the scale is drawn at the edge, where it does not flatten all else. */
function axis(rows) {
  const ends = rows.flatMap(({ lower, upper }) => [lower, upper]).filter(Number.isFinite);
  const [low, high] = extent(ends);
  const near = (read) => ends.length === 0 || Math.abs(read - (low + high) / 2) < 4 * (high - low);
  return extent([...ends, ...rows.map(({ read }) => read).filter(near)]);
}

function runs(rows) {
  const step = (index) => rows[index]?.time - rows[index - 1]?.time || 0;
  const all = [];
  rows.forEach((row, index) => {
    const usual = Math.max(step(index - 1), step(index + 1));
    if (index === 0 || (usual > 0 && step(index) > GAP * usual)) all.push([]);
    all.at(-1).push(row);
  });
  return all;
}

/** Moves each direction by whole turns, so that their line does not jump as it crosses north. */
function unwrapped(rows) {
  const turns = (from, to) => 360 * Math.round((to - from) / 360);
  let last = null;
  return rows.map((row) => {
    const { value, lower, upper, read } = row;
    if (value === null) return row;
    const shift = turns(value, last ?? value);
    last = value + shift;
    const moved = read === null ? null : read + turns(read, last);
    return { ...row, value: last, lower: lower + shift, upper: upper + shift, read: moved };
  });
}
